import { Vec3 } from 'vec3';
import { cleanUp } from '../../support/processes.mjs';
import { PEER_VERSIONS, startGuardedMinestom } from './peer.mjs';

const GROUND = new Vec3(10, 63, 8);
const ABOVE = GROUND.offset(0, 1, 0);
const [SAMPLE, TNT, STONE] = [0, 2, 3];

/** Minestom cannot read its own writing of these. */
const UNWRITABLE = { '1.21.4': ['repairable'] };

/**
 * Minestom's own faults: ViaVersion reads these as we do. They stand in for any item that cannot be read, after which
 * the gateway does not know the rest of the inventory, and has to refuse stone too.
 */
const MISWRITTEN = {
  // A list of strings, where vanilla has NBT.
  recipes: /./,
  // An id, where vanilla has an id plus one.
  banner_patterns: /^1\.21\.1$/,
  // No flag before the item that is left over.
  food: /^1\.21\.1$/,
  // A name, where vanilla has a holder or a set.
  instrument: /^1\.21\.1$/,
  provides_banner_patterns: /^26\.1/,
  // No flags before the sounds.
  blocks_attacks: /^1\.21\.5$/,
  // A flag for "an id or a name" that is missing, or that vanilla has dropped. Before 1.21.5, a song's id lacks the one.
  'chicken/variant': /^1\.21\.(5|8|11)$/,
  'zombie_nautilus/variant': /^1\.21\.11$/,
  damage_type: /^1\.21\.11$/,
  jukebox_playable: /^(1\.21\.[145]$|26\.)/,
  // No type of entity.
  bees: /^(1\.21\.11$|26\.1)/,
  // Their samples hold items with one of the above. From 26.1, a container also lacks the flag before each item.
  container: /^(1\.21\.11$|26\.)/,
  ...{ bundle_contents: /^1\.21\.11$/, charged_projectiles: /^1\.21\.11$/, use_remainder: /^1\.21\.11$/ },
};

describe.each(PEER_VERSIONS)('every item component that Minestom writes on %s', (version) => {
  let game, player, counts, components;

  beforeAll(async () => {
    game = await startGuardedMinestom(version);
    counts = await game.minestom.ask('components');
    components = Object.keys(counts).filter((name) => counts[name] > 0);
    await game.type('p global deny fe.protection.place.minecraft.tnt', 'Denied');
    player = await game.join('Visitor');
  });

  afterAll(cleanUp);

  async function place(slot) {
    player.select(slot);
    await player.rightClick(GROUND);
    const placed = await game.blockAt(ABOVE);
    if (placed !== 'air') await game.setBlock(ABOVE, 'air', player);
    return placed;
  }

  async function kit(component) {
    const samples = await game.minestom.ask(`kit Visitor ${component}`);
    await player.settle();
    return samples;
  }

  test('has samples', () => {
    expect(Object.keys(counts).filter((name) => counts[name] === 0)).toEqual(UNWRITABLE[version] ?? []);
    expect(components.length).toBeGreaterThan(45);
  });

  test('lets no banned item past, stops no other, and goes back to the client as it came', async () => {
    const miswritten = components.filter((name) => MISWRITTEN[name]?.test(version));
    const found = { bannedPlaced: [], allowedRefused: [], changed: [] };
    for (const component of components) {
      const [{ byServer }] = await kit(component);
      player.raw.length = 0;
      if ((await place(SAMPLE)) !== 'air') found.bannedPlaced.push(component);
      const resent = player.raw
        .filter(({ name }) => name === 'set_slot')
        .map(({ body }) => body.toString('hex'));
      // After the packet's id, the window, its state and the slot.
      const isExact = resent.length === 1 && resent[0].slice(10) === byServer;
      if (!isExact && !miswritten.includes(component)) found.changed.push(component);
      if ((await place(TNT)) !== 'air') found.bannedPlaced.push(component);
      if ((await place(STONE)) !== 'stone') found.allowedRefused.push(component);
    }
    expect(found).toEqual({ bannedPlaced: [], allowedRefused: miswritten, changed: [] });
  });

  test('kicks no one who moves it', async () => {
    const client = player.bot._client;
    const withItem = (packet, fields, emptyLength, hex) => {
      const body = client.serializer.createPacketBuffer({ name: packet, params: fields });
      client.writeRaw(Buffer.concat([body.subarray(0, -emptyLength), Buffer.from(hex, 'hex')]));
    };
    const sendsHashes = player.bot.registry.version['>=']('1.21.5');
    const [nothing, click] = [
      { itemCount: 0 },
      { windowId: 0, stateId: 0, slot: -1, mouseButton: 0, mode: 0 },
    ];
    for (const component of components) {
      for (const { byClient } of await game.minestom.ask(`kit Visitor ${component}`)) {
        withItem('set_creative_slot', { slot: 9, item: nothing }, 1, byClient);
        if (!sendsHashes)
          withItem('window_click', { ...click, changedSlots: [], cursorItem: nothing }, 1, byClient);
      }
      await player.settle().catch((error) => Promise.reject(new Error(`${component}: ${error.message}`)));
    }
    expect(game.log.lines.join('\n')).not.toMatch(/Error|disconnected/);
  });

  test('after a click, the hand is known again, though Minestom ignores a click on no slot', async () => {
    await kit('custom_name');
    const swap = { windowId: 0, stateId: 0, slot: 36 + TNT, mouseButton: STONE, mode: 2, changedSlots: [] };
    const cursorItem = player.bot.registry.version['>=']('1.21.5') ? undefined : { itemCount: 0 };
    player.bot._client.write('window_click', { ...swap, cursorItem });
    expect([await place(STONE), await place(TNT)]).toEqual(['air', 'stone']);
  });
});
