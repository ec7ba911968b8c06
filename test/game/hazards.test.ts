import minecraftData from 'minecraft-data';
import { Vec3 } from 'vec3';
import { attempts, IN, OUT } from '../support/attempts';
import { borderScene, FACING, HOME } from '../support/border-scene';
import { UP } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

const RELEASE = 5;
const PLANKS = 'planks|oak_planks';
const SLIME = 'slime|slime_block';
const CRYSTAL = 'ender_crystal|end_crystal';
const EAST_PISTON = ['piston', 5, { facing: 'east' }];
const ROOF = new Vec3(12, 81, 8);
const FLOOR = new Vec3(12, 60, 8);

/** On the ground, so many blocks before the area. */
const away = (blocks, dy = 0, dz = 0) => IN.offset(-blocks, dy, dz);
const row = (block, ...distances) => distances.map((blocks) => [away(blocks), block]);
/** Around the last cell outside. */
const BASIN = [IN, away(2), away(1, 0, 1), away(1, 0, -1)].map((cell) => [cell, 'stone']);
const SOUL_SAND = [away(5), away(5, 1), away(5, 1, 1), away(5, 1, -1)].map((cell) => [cell, 'soul_sand']);

/** What a visitor is refused, by the flag that lets it in. Each is what, how, and the first version that has it. */
const HAZARDS = {
  explosions: [
    ['place TNT', (t) => t.place('tnt', [], away(7))],
    ['drop TNT from above', (t) => t.place('tnt', [], ROOF.offset(0, 30, 0))],
    ['place TNT near a cow', (t) => t.placeNear('tnt', away(8), 'cow')],
    ['light TNT', (t) => t.click('tnt', 'flint_and_steel', { at: away(5) })],
    ['place a TNT minecart', (t) => t.click('rail', 'tnt_minecart', { at: away(18), face: UP })],
    ['place a crystal', (t) => t.click('obsidian', 'end_crystal', { at: away(10, -1), face: UP })],
    ['hit a crystal', (t) => t.hit(CRYSTAL, undefined, { at: away(10) })],
    ['shoot a crystal', (t) => t.shoot('bow', { yaw: FACING.west, entities: [[away(9), CRYSTAL]] })],
    ['light a creeper', (t) => t.touch('creeper', 'flint_and_steel', away(4))],
    ['hatch a creeper', (t) => t.place('spawn_egg|creeper_spawn_egg', [], away(4))],
    ['make a wither', (t) => t.place('skull:1|wither_skeleton_skull', SOUL_SAND, away(5, 2))],
    ['set off an anchor', (t) => t.click('respawn_anchor', undefined, { at: away(8) }), '1.16'],
  ],
  liquids: [
    ['pour water', (t) => t.aim('water_bucket', [], 60)],
    ['pour lava', (t) => t.aim('lava_bucket', [], 60)],
    ['let out a fish', (t) => t.aim('cod_bucket', [], 60), '1.13'],
    ['place ice', (t) => t.place('ice', [], away(7))],
    ['place ice on a pillar', (t) => t.place('ice', [[away(8), 'stone']], away(8, 1))],
    ['catch a waterfall', (t) => t.place('stone', [[away(6, 1), ['water', 8, { level: 8 }]]], away(6))],
    ['break ice', (t) => t.dig('ice', { at: away(4) })],
    ['break a dam', (t) => t.dig('stone', { at: away(6), near: row('water', 7) })],
  ],
  fire: [
    ['light a row of planks', (t) => t.place('flint_and_steel', row(PLANKS, 5, 4, 3, 2, 1, 0), away(6))],
    ['place a fire charge by a wall', (t) => t.place('fire_charge', row(PLANKS, 0))],
  ],
  pistons: [
    ['aim a piston', (t) => t.face(FACING.west, 'piston', away(13))],
    ['aim a sticky piston', (t) => t.face(FACING.west, 'sticky_piston', away(2))],
    ['drag with slime', (t) => t.face(0, 'piston', away(1, 1, 1), [...row('stone', 0), ...slimeArm()])],
    ['add slime to a piston', (t) => t.place(SLIME, [[away(5), EAST_PISTON]], away(3))],
    ['unblock a piston', (t) => t.dig('obsidian', { at: away(3), near: [[away(5), EAST_PISTON]] })],
  ],
  none: [
    ['drop sand from above', (t) => t.place('sand', [], ROOF)],
    ['dig out what holds gravel', (t) => t.dig('stone', { at: ROOF, near: [[ROOF.plus(UP), 'gravel']] })],
    ['aim a dispenser', (t) => t.face(FACING.west, 'dispenser', away(3))],
    ['put a hopper under the floor', (t) => t.place('hopper', [[FLOOR, 'chest']], FLOOR.minus(UP))],
    ['open the chest', (t) => t.click('chest')],
    ['hit a cow with a sword', (t) => t.hit('cow', 'iron_sword')],
    ['shoot a cow', (t) => t.shoot('bow', { entities: [[away(-6), 'cow']] })],
    ['shoot a frame', (t) => t.shoot('bow', { entities: [[away(-3, 1), 'item_frame']] })],
    ['spear a stand', (t) => t.shoot('trident', { entities: [[away(-3), 'armor_stand']] }), '1.13'],
    ['hook a cow', (t) => t.toss('fishing_rod', { entities: [[away(-2), 'cow']] })],
    ['splash a cow', (t) => t.toss('splash_potion', { entities: [[away(-2, 0, 3), 'cow']] })],
    [
      'blow a lever',
      (t) => t.toss('wind_charge', { blocks: [...row('lever', -2), [away(-3, 1), 'stone']] }),
      '1.21',
    ],
    ['trample farmland', (t) => t.trample()],
    ['step on turtle eggs', (t) => t.stepOn('turtle_egg'), '1.13'],
  ],
};
const ALL = Object.values(HAZARDS).flat();

function slimeArm() {
  return [
    [away(1, 1), SLIME],
    [away(0, 1), 'stone'],
  ];
}

const HARMLESS = [
  ['place TNT out of reach', (t) => t.place('tnt', [], away(8))],
  ['place ice out of reach', (t) => t.place('ice', [], away(8))],
  ['put ice in a basin', (t) => t.place('ice', BASIN)],
  ['break a dam out of reach', (t) => t.dig('stone', { at: away(7), near: row('water', 8) })],
  ['light a fire on bare ground', (t) => t.place('flint_and_steel', row(PLANKS, 0), away(3))],
  ['aim a piston away', (t) => t.face(FACING.east, 'sticky_piston', OUT)],
  ['aim a piston from out of reach', (t) => t.face(FACING.west, 'piston', away(14))],
  ['aim a piston at obsidian', (t) => t.face(FACING.west, 'piston', away(4), row('obsidian', 2))],
  ['put sand on a roof', (t) => t.place('sand', [[ROOF, 'stone']], ROOF.plus(UP))],
  ['put sand beside the area', (t) => t.place('sand', [], away(1, 5))],
  ['put down a skull', (t) => t.place('skull:1|wither_skeleton_skull', [], away(5))],
  ['sleep', (t) => t.click('bed|red_bed', undefined, { at: away(3) })],
  ['open a door with TNT in hand', (t) => t.click('wooden_door|oak_door', 'tnt', { at: away(3) })],
  ['shoot a zombie', (t) => t.shoot('bow', { entities: [[away(-6), 'zombie']] })],
  [
    'shoot a zombie before a cow',
    (t) =>
      t.shoot('bow', {
        pitch: 15,
        entities: [
          [away(-1), 'zombie'],
          [away(-4), 'cow'],
        ],
      }),
  ],
  ['shoot away from a cow', (t) => t.shoot('bow', { yaw: FACING.west, entities: [[away(-2), 'cow']] })],
  ['shoot a wall', (t) => t.shoot('bow', { blocks: [[away(1, 1), 'stone']], entities: [[away(-6), 'cow']] })],
  ['step on a flower', (t) => t.stepOn('red_flower|poppy')],
];

/** The attempts that need an aim or a movement. */
function hazardAttempts(scene) {
  const { guest, write } = scene;
  const tries = attempts(scene);
  const move = ({ x, y, z }, onGround) => write('position', { x, y, z, onGround, flags: { onGround } });
  const aimed = (item, { yaw = FACING.east, pitch = 5, ...stage }, packet, act) =>
    tries.staged({ item, ...stage }, packet, () => scene.look(yaw, pitch).then(act));
  /** The moves that the backend got, from a way there and back. */
  async function travel(blocks, path) {
    const from = scene.backend.received.length;
    await tries.staged({ blocks }, 'position', () => path.forEach(([at, onGround]) => move(at, onGround)));
    // mineflayer repeats where it stands once a second.
    const moves = scene.backend.received
      .slice(from)
      .filter(({ name, data }) => name === 'position' && !guest.bot.entity.position.equals(data));
    await guest.stepTo(HOME);
    return moves.map(({ data }) => ({ ...data, onGround: data.onGround ?? data.flags.onGround }));
  }
  return {
    ...tries,
    face: (yaw, item, on, near = []) => scene.look(yaw, 0).then(() => tries.place(item, near, on)),
    placeNear: async (item, on, type) =>
      (await tries.staged({ item, blocks: [[on, 'air']], entities: [[IN, type]] }, 'block_place', () =>
        guest.rightClick(on.minus(UP)),
      )) > 0,
    toss: async (item, stage) => (await aimed(item, stage, 'use_item', () => scene.useItem())) > 0,
    shoot: async (item, stage) =>
      (await aimed(item, stage, 'block_dig', () => {
        scene.useItem();
        write('block_dig', { status: RELEASE, location: new Vec3(0, 0, 0), face: 0, sequence: 0 });
      })) > 0,
    stepOn: async (block) =>
      (await travel([[IN, block]], [[IN.offset(0.5, 0, 0.5), true]])).some(({ x }) => x > IN.x),
    /** Whether a server would count a fall of more than half a block onto the farmland. */
    async trample() {
      const heights = [0.42, 1, 1.25, 1.02, 0.5, 0.12, -0.0625];
      const jump = heights.map((dy, tick) => [IN.offset(Math.min(0.5, tick * 0.3 - 1), dy, 0.5), dy < 0]);
      const moves = await travel([[IN.minus(UP), 'farmland']], jump);
      expect(moves.at(-1)).toMatchObject({ y: 63.9375, onGround: true });
      let top = HOME.y;
      return moves.some(({ y, onGround }) => {
        const fallen = top - y;
        top = onGround ? y : Math.max(top, y);
        return onGround && fallen > 0.5 && Math.floor(y - 0.2) === IN.y - 1;
      });
    },
  };
}

describe.each(VERSIONS)('hazards at the border on %s', (version) => {
  let scene, tries;
  const exists = ([, , first]) => !first || minecraftData(version).version['>='](first);
  const namesOf = (list) => list.filter(exists).map(([name]) => name);
  const heard = () => scene.guest.chat.lines;
  const only = (...names) => ALL.filter(([name]) => names.includes(name));

  async function passing(list) {
    const names = [];
    for (const [name, attempt] of list.filter(exists)) if (await attempt(tries)) names.push(name);
    return names;
  }

  async function withRule(set, clear, list) {
    await scene.rule(set, /is now|Allowed|Denied/);
    const passed = await passing(list);
    await scene.rule(clear, /is now|Cleared/);
    return passed;
  }

  beforeAll(async () => {
    scene = await borderScene(version);
    tries = hazardAttempts(scene);
    await scene.rule('area redefine keep 10 60 0 20 80 20', 'Redefined');
    await scene.rule('area protect keep', 'Protected');
  });
  afterEach(() => expect(scene.backend.violations).toEqual([]));
  afterAll(cleanUp);

  test('a visitor can do what cannot reach the area, and is told nothing', async () => {
    expect(await passing(HARMLESS)).toEqual(namesOf(HARMLESS));
    expect(heard().filter((line) => line.startsWith('You may not'))).toEqual([]);
  });

  test.each(ALL.filter(exists))('a visitor cannot %s', async (...[, attempt]) => {
    expect(await attempt(tries)).toBe(false);
  });

  test('the refusals name the area and the distance', () => {
    expect(heard()).toEqual(
      expect.arrayContaining([
        'You may not place tnt here. The blast could reach area keep, 7 blocks away.',
        'You may not place water here. The flow could reach area keep, 1 block away.',
        'You may not place piston here. The piston could reach area keep, 13 blocks away.',
        'You may not aim that there. It could hit cow in area keep, 8 blocks away.',
      ]),
    );
    expect(heard().filter((line) => line.includes('could not be checked'))).toEqual([]);
  });

  test('/p debug shows the node and the place', async () => {
    await scene.game.type('p debug explosion', 'Watching');
    const shown = scene.game.type('', /fe\.protection\.explosion.*could reach area keep, 6 blocks away/);
    await tries.place('tnt', [], away(6));
    await shown;
    await scene.game.type('p debug off', 'No longer');
  });

  test('what is in the hand is asked again after a click in the inventory', async () => {
    const placing = () => {
      scene.clickSlot(0, 20);
      return scene.guest.rightClick(away(18));
    };
    const stage = { item: 'tnt_minecart', blocks: [[away(18), 'rail']] };
    expect(await tries.staged(stage, 'block_place', placing)).toBe(0);
  });

  test.each(['explosions', 'fire', 'liquids', 'pistons'])('allowing %s lets that in alone', async (flag) => {
    const others = Object.values(HAZARDS).flatMap((list) => (list === HAZARDS[flag] ? [] : [list[0]]));
    const list = [...HAZARDS[flag], ...others, ...only('shoot a cow')];
    const passed = await withRule(`area flag keep ${flag} allow`, `area flag keep ${flag} clear`, list);
    expect(passed).toEqual(namesOf(HAZARDS[flag]));
  });

  test('a ban on blowing up one block counts only where that block is', async () => {
    const node = 'fe.protection.explode.minecraft.chest';
    const list = [
      ['no chest', (t) => t.place('tnt', [], away(12))],
      ['a chest', (t) => t.place('tnt', row('chest', 15), away(12))],
    ];
    expect(await withRule(`p global deny ${node}`, `p global clear ${node}`, list)).toEqual(['no chest']);
  });

  test('a world that denies a hazard refuses its start', async () => {
    const list = HARMLESS.slice(0, 2);
    const flag = 'area flag overworld explosions';
    expect(await withRule(`${flag} deny`, `${flag} clear`, list)).toEqual(['place ice out of reach']);
    expect(heard()).toContain(
      'You may not place tnt here. Explosions are not allowed in world minecraft:overworld.',
    );
  });

  test('a flood of costly actions is cut off', async () => {
    const flooder = await scene.game.join('Flooder', { physicsEnabled: false });
    await scene.game.give(flooder, 'fire_charge');
    const isCutOff = () => flooder.chat.lines.some((line) => line.includes('too fast'));
    // In chunks that they have not been sent, fire has to be followed until the budget is spent.
    for (let click = 0; click < 1_000 && !isCutOff(); click++) await flooder.rightClick(new Vec3(-34, 63, 8));
    expect(isCutOff()).toBe(true);
    await flooder.quit();
  });

  test('the trusted can do it all, outside and in', async () => {
    await scene.rule('area trust keep Visitor', 'Trusted');
    const inside = ['tnt', 'ice', 'piston'].map((item) => [item, (t) => t.place(item, [], IN)]);
    expect(await passing([...ALL, ...inside])).toEqual(namesOf([...ALL, ...inside]));
  });

  test.each([
    ['the_nether', { lava: false, water: true }],
    ['the_end', { lava: true, water: false }],
  ])('in %s a bed blows up, and liquids run as they do there', async (name, passes) => {
    const { backend, guest } = scene;
    const world = `minecraft:${name}`;
    backend.player('Visitor').travel(world, HOME);
    await scene.rule(`area define ${name}_keep 16 0 0 30 100 20 ${name}`);
    await scene.rule(`area protect ${name}_keep`, 'Protected');
    backend.setBlock(OUT, scene.since('1.13') ? 'red_bed' : 'bed', undefined, world);
    expect(await scene.reaching('block_place', () => guest.rightClick(OUT))).toEqual([]);
    backend.setBlock(OUT, 'air', undefined, world);
    const [lava, water] = [await tries.aim('lava_bucket', [], 60), await tries.aim('water_bucket', [], 60)];
    expect({ lava, water }).toEqual(passes);
  });
});
