import { Vec3 } from 'vec3';
import { EAST, FACING, WEST } from './border-scene';
import { UP } from './players.mjs';

/** The first column of the area "keep", and the last one before it. */
export const [IN, OUT] = [new Vec3(10, 64, 8), new Vec3(9, 64, 8)];

/** The cells that an attempt may change. */
const STAGE = Array.from({ length: 8 }, (_, dy) => 58 + dy).flatMap((y) =>
  [9, 10, 11, 12].flatMap((x) => [8, 9].map((z) => new Vec3(x, y, z))),
);
const FACES = ['0,-1,0', '0,1,0', '0,0,-1', '0,0,1', '-1,0,0', '1,0,0'];
const [MAIN_SLOT, OFF_SLOT] = [36, 45];

/**
 * Things for the guest of a border scene to try. Each sets its stage, acts, clears up, and gives whether the backend
 * got the packet. A name is `modern` or `old|modern`, and a block is a name or `[name, metadata, properties]`.
 */
export function attempts(scene) {
  const { backend, guest, since, write } = scene;
  const nameOf = (names) => names.split('|').at(since('1.13') ? -1 : 0);
  const stack = (item) => {
    const [name, metadata = 0] = nameOf(item).split(':');
    return { name, count: 1, metadata: Number(metadata) };
  };

  async function staged({ item, offHand, blocks = [], entities = [] }, packet, act) {
    const { inventory } = backend.player('Visitor');
    inventory.set(MAIN_SLOT, item && stack(item));
    inventory.set(OFF_SLOT, offHand && stack(offHand));
    const stage = [...STAGE, ...blocks.map(([at]) => at)];
    const before = stage.map((at) => backend.world().get(at));
    for (const [at, block] of blocks) {
      const [name, metadata, properties] = [block].flat();
      backend.setBlock(at, nameOf(name), since('1.13') ? properties : metadata);
    }
    const spawned = entities.map(([at, type]) => backend.spawnEntity(nameOf(type), at.offset(0.5, 0, 0.5)));
    const reached = await scene.reaching(packet, () => act(spawned[0]?.id));
    stage.forEach((at, index) => {
      const { name, properties } = backend.game.describe(before[index]);
      if (backend.world().get(at) !== before[index])
        backend.setBlock(at, name, properties.metadata ?? properties);
    });
    for (const { uuid } of spawned) backend.removeEntity(backend.entities.get(uuid));
    return reached.length;
  }

  const rightClick = ({ at = IN, face = WEST, height = 0.5, hand = 0 }) =>
    write('block_place', {
      ...{ location: at, direction: FACES.indexOf(face.toArray().join()), sequence: guest.nextSequence() },
      ...{ hand: scene.hands[hand], cursorX: 0.5, cursorY: height, cursorZ: 0.5 },
    });
  const around = (block, { at = IN, near = [] }) => [[at, block], ...near];
  const passes = async (...stage) => (await staged(...stage)) > 0;

  return {
    staged,
    dig: (block, options = {}) =>
      passes({ blocks: around(block, options) }, 'block_dig', () => scene.startDig(options.at ?? IN)),
    /** By default, on the side of a block inside that faces out. */
    click: (block, item, options = {}) =>
      passes(
        { [options.hand ? 'offHand' : 'item']: item, blocks: around(block, options) },
        'block_place',
        () => rightClick(options),
      ),
    /** On the ground just outside, or at `on`. */
    place: (item, near, on = OUT) =>
      passes({ item, blocks: [[on, 'air'], ...near] }, 'block_place', () =>
        rightClick({ at: on.minus(UP), face: UP }),
      ),
    hit: (type, item, { at = IN, near = [] } = {}) =>
      passes({ item, entities: [[at, type], ...near] }, scene.attackPacket, scene.attack),
    touch: (type, item, at = IN) => passes({ item, entities: [[at, type]] }, 'use_entity', scene.touch),
    /** Eastwards and down, from where the guest stands. */
    aim: (item, blocks, pitch) =>
      passes({ item, blocks }, 'use_item', () => scene.look(FACING.east, pitch).then(() => scene.useItem())),
    /** What a client sends when a block does not take the click: each hand tries the block, and then its item. */
    async useFacing(block, item, { offHand, face = EAST } = {}) {
      const hands = offHand ? [0, 1] : [0];
      const uses = await staged({ item, offHand, blocks: [[IN, block]] }, 'use_item', async () => {
        await scene.look(FACING.east, 0);
        for (const hand of hands) {
          rightClick({ face, hand });
          scene.useItem(hand);
        }
      });
      return uses === hands.length;
    },
    write: (sign) =>
      passes({ blocks: [[IN, sign]] }, 'update_sign', () =>
        write('update_sign', {
          location: IN,
          isFrontText: true,
          text1: 'mine',
          text2: '',
          text3: '',
          text4: '',
        }),
      ),
    takeBook: () =>
      passes({ blocks: [[IN, ['lectern', 0, { has_book: true }]]] }, 'enchant_item', async () => {
        rightClick({});
        await guest.settle();
        scene.openLectern();
        await guest.settle();
        write('enchant_item', { windowId: 7, enchantment: 3 });
        write('close_window', { windowId: 7 });
      }),
    async enter() {
      const home = guest.bot.entity.position.clone();
      const steps = await scene.reaching('position', () => guest.stepTo(IN.offset(0.5, 0, 0.5)));
      await guest.stepTo(home);
      return steps.some(({ data }) => data.x > IN.x);
    },
  };
}
