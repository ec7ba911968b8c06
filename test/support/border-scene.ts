import { Vec3 } from 'vec3';
import { startGame } from './players.mjs';
import { until } from './processes.mjs';

export const HOME = new Vec3(8.5, 64, 8.5);
export const [EAST, WEST] = [new Vec3(1, 0, 0), new Vec3(-1, 0, 0)];
export const FACING = { east: -90, west: 90 };

/** A strict backend, a guest at 8 64 8, and the area "keep" from x=10 to x=20. */
export async function borderScene(version, options = {}) {
  const game = await startGame({ version, scripted: true, ...options });
  const guest = await game.join('Visitor', { physicsEnabled: false });
  const { backend } = game;
  const since = (release) => guest.bot.registry.version['>='](release);
  const write = (name, fields) => guest.bot._client.write(name, fields);
  const hands = since('26.1') ? ['main_hand', 'off_hand'] : [0, 1];
  const [hand] = hands;
  const scene = {
    ...{ game, guest, backend, since, write, hands },
    /** Runs one of our commands at the console, and lets the gateway catch up. */
    async rule(line, answer = /Defined|Allowed|Denied|Set |Cleared|groups of/) {
      await game.type(line, answer);
      await guest.settle();
    },
    /** The packets of one kind that reach the backend while something is done. */
    async reaching(name, action) {
      await guest.settle();
      const from = backend.received.length;
      guest.packets.length = 0;
      await action();
      await guest.settle();
      return backend.received
        .slice(from)
        .filter((packet) => packet.player === 'Visitor' && packet.name === name);
    },
    async hold(item) {
      backend.run('clear Visitor');
      await guest.settle();
      backend.run(`give Visitor ${item} 1`);
      guest.bot.setQuickBarSlot(0);
      await guest.holds(item);
    },
    async look(yaw, pitch) {
      scene.aim = { x: yaw, y: pitch };
      write('look', { yaw, pitch, onGround: true, flags: { onGround: true } });
    },
    useItem: (index = 0) =>
      write('use_item', { hand: hands[index], sequence: guest.nextSequence(), rotation: scene.aim }),
    /** As window 7. */
    openLectern: () =>
      backend.send('Visitor', 'open_window', {
        windowId: 7,
        inventoryType: since('1.20.3') ? 17 : 16,
        windowTitle: since('1.20.3') ? { type: 'string', value: 'Lectern' } : '"Lectern"',
      }),
    startDig: (location) =>
      write('block_dig', { status: 0, location, face: 1, sequence: guest.nextSequence() }),
    attackPacket: since('26.1') ? 'attack' : 'use_entity',
    attack: (id) => write(scene.attackPacket, { entityId: id, target: id, mouse: 1, sneaking: false }),
    touch: (id) =>
      write('use_entity', { target: id, mouse: 0, hand, location: { x: 0, y: 0, z: 0 }, sneaking: false }),
    clickSlot: (windowId, slot) =>
      write('window_click', {
        ...{
          windowId,
          slot,
          stateId: 0,
          mouseButton: 0,
          mode: 0,
          action: 1,
          changedSlots: [],
          item: scene.stack(0, 0),
        },
        cursorItem: since('1.21.5') ? undefined : scene.stack(0, 0),
      }),
    stack: (itemId, itemCount) => ({
      ...{ present: itemCount > 0, blockId: itemCount ? itemId : -1, itemId, itemCount, itemDamage: 0 },
      ...{ addedComponentCount: 0, removedComponentCount: 0, components: [], removeComponents: [] },
    }),
    /** The cells that the client was shown again. */
    restored: () => guest.received('block_change').map(({ location: { x, y, z } }) => `${x} ${y} ${z}`),
    handWasRestored: () => guest.received('set_slot').length + guest.received('window_items').length > 0,
    ordered: (pattern) =>
      until(
        backend,
        'record',
        () => backend.rconLines.find((line) => pattern.test(line)),
        () => `${pattern} in ${backend.rconLines}`,
      ),
  };
  await scene.rule('area define keep 10 0 0 20 100 20');
  return scene;
}
