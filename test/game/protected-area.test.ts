import minecraftData from 'minecraft-data';
import { attempts, IN, OUT } from '../support/attempts';
import { borderScene, EAST, FACING } from '../support/border-scene';
import { UP } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

const SIGN = 'standing_sign|oak_sign';
const FENCE = 'fence|oak_fence';
const BONE_MEAL = 'dye:15|bone_meal';
const LECTERN = ['lectern', 0, { has_book: true }];
const BELL = ['bell', 0, { attachment: 'floor', facing: 'east' }];
const SLAB = ['stone_slab', 0, { type: 'bottom' }];
const FLOWING = ['water', 2, { level: 2 }];
const SHELF = ['oak_shelf', 0, { facing: 'north', powered: true }];
/** On the area's floor, so that a hopper under it is outside. */
const FLOOR = IN.offset(2, -4, 0);
/** At 50 degrees down, the guest's aim dips into the first of these. At 40, it passes over it. */
const [LAKE_OUT, LAKE_IN] = [OUT, IN].map((cell) => cell.minus(UP));
const LAKE = [LAKE_OUT, LAKE_IN, LAKE_IN.minus(UP)].map((cell) => [cell, 'water']);

/** What, how, and the first version that has it. */
const OPEN = [
  ['use a crafting table with a block in hand', (t) => t.click('crafting_table', 'stone', { face: UP })],
  ['open an ender chest', (t) => t.click('ender_chest')],
  ['click a sign with an axe in hand', (t) => t.click(SIGN, 'iron_axe')],
  ['read a lectern with a torch in hand', (t) => t.click(LECTERN, 'torch', { face: UP }), '1.14'],
  ['ring a bell with a torch in hand', (t) => t.click(BELL, 'torch', { face: EAST }), '1.14'],
  ['trade', (t) => t.touch('villager')],
  ['trade with a bucket in hand', (t) => t.touch('villager', 'water_bucket')],
  ['fight a monster beside a cow', (t) => t.hit('zombie', 'iron_sword', { near: [[IN, 'cow']] })],
  ['name a monster', (t) => t.touch('zombie', 'name_tag')],
  ['eat a carrot facing a wall', (t) => t.useFacing('stone', 'carrot')],
  ['eat a carrot facing a crop', (t) => t.useFacing('carrots', 'carrot', { face: UP })],
  ['eat glow berries facing a wall', (t) => t.useFacing('stone', 'glow_berries'), '1.17'],
  ['eat facing a cauldron', (t) => t.useFacing('cauldron', 'bread')],
  ['eat facing an empty jukebox', (t) => t.useFacing(['jukebox', 0, { has_record: false }], 'bread')],
  ['drink facing a wall', (t) => t.useFacing('dirt', 'potion')],
  ['raise a shield with an axe in hand', (t) => t.useFacing('stone', 'iron_axe', { offHand: 'shield' })],
  ['do so facing a log', (t) => t.useFacing('oak_log', 'iron_axe', { offHand: 'shield' }), '1.21'],
  ['put a fence outside against one inside', (t) => t.click(FENCE, FENCE)],
  ['put a slab outside against one inside', (t) => t.click(SLAB, 'stone_slab', { height: 0.25 })],
  ['put a block outside against a cauldron', (t) => t.click('cauldron', 'stone')],
  ['put a hopper under an anvil', (t) => t.place('hopper', [[FLOOR, 'anvil']], FLOOR.minus(UP))],
  ['fill a bucket outside, from a lake that runs on inside', (t) => t.aim('bucket', LAKE, 50)],
  ['launch a boat on that lake', (t) => t.aim('boat|oak_boat', LAKE, 50)],
  ['dry a puddle outside', (t) => t.place('sponge', [[OUT.offset(0, 0, 1), 'water']])],
];

const BY_FLAG = {
  build: [
    ['break', (t) => t.dig('stone')],
    ['place', (t) => t.place('cobblestone', [], IN)],
    ['place TNT', (t) => t.place('tnt', [], IN)],
    ['place a silver shulker box', (t) => t.place('silver_shulker_box|light_gray_shulker_box', [], IN)],
    [
      'place from the off hand past a crafting table',
      (t) => t.click('crafting_table', 'stone', { hand: 1, face: UP }),
    ],
    ['place on top of a bell', (t) => t.click(BELL, 'torch', { face: EAST, height: 0.9 }), '1.14'],
    ['place against a sign', (t) => t.click(SIGN, 'stone', { face: UP })],
    ['double a slab from outside', (t) => t.click(SLAB, 'stone_slab', { height: 0.5 })],
    ['plant a carrot', (t) => t.click('farmland', 'carrot', { face: UP })],
    ['till', (t) => t.click('dirt', 'iron_hoe')],
    ['strip a log', (t) => t.click('oak_log', 'iron_axe'), '1.13'],
    ['make mud', (t) => t.click('dirt', 'potion'), '1.19'],
    ['carve a pumpkin', (t) => t.click('pumpkin', 'shears'), '1.13'],
    ['light TNT', (t) => t.click('tnt', 'flint_and_steel')],
    ['use bone meal', (t) => t.click('wheat', BONE_MEAL)],
    ['tie a lead to a fence', (t) => t.click(FENCE, 'lead')],
    ['change a spawner from outside', (t) => t.click('mob_spawner|spawner', 'spawn_egg|pig_spawn_egg')],
    ['pour water', (t) => t.aim('water_bucket', [], 35)],
    ['fill a bucket over the lake outside', (t) => t.aim('bucket', LAKE, 40)],
    ['fill one through running water', (t) => t.aim('bucket', [...LAKE, [LAKE_OUT, FLOWING]], 50)],
    ['write on a sign', (t) => t.write(SIGN)],
    ['dye a sign', (t) => t.click(SIGN, 'red_dye'), '1.14'],
    ['eat cake', (t) => t.click('cake')],
    ['take a potted plant', (t) => t.click('flower_pot|potted_poppy')],
    ['tune a note block', (t) => t.click('noteblock|note_block')],
    ['set a repeater', (t) => t.click('unpowered_repeater|repeater')],
    ['move the dragon egg', (t) => t.click('dragon_egg')],
    ['sleep', (t) => t.click('bed|red_bed')],
    ['empty a cauldron', (t) => t.click('cauldron', 'bucket')],
    ['pick berries', (t) => t.click(['sweet_berry_bush', 0, { age: 3 }]), '1.14'],
    ['take honey', (t) => t.click('beehive', 'glass_bottle'), '1.15'],
    ['set off an anchor', (t) => t.click('respawn_anchor'), '1.16'],
    ['put out a candle', (t) => t.click('candle'), '1.17'],
    ['strip an armour stand', (t) => t.touch('armor_stand')],
    ['break a frame', (t) => t.hit('item_frame')],
    ['board a minecart', (t) => t.touch('minecart')],
    ['spread moss from outside', (t) => t.click('moss_block', BONE_MEAL, { at: OUT }), '1.17'],
    ['dry a pond from outside', (t) => t.place('sponge', [[IN, 'water']])],
    ['make a golem from outside', (t) => t.place('pumpkin|carved_pumpkin', [[IN, 'iron_block']])],
  ],
  containers: [
    ...['chest', 'furnace', 'hopper', 'beacon', 'anvil'].map((name) => [
      `open ${name}`,
      (t) => t.click(name),
    ]),
    ['take a disc', (t) => t.click(['jukebox', 1, { has_record: true }])],
    ['cook on a campfire', (t) => t.click('campfire', 'beef'), '1.14'],
    ["take a lectern's book", (t) => t.takeBook(), '1.14'],
    ['put a book on a lectern', (t) => t.click(['lectern', 0, { has_book: false }], 'writable_book'), '1.14'],
    ['open a chest minecart', (t) => t.touch('chest_minecart')],
    ['point a hopper at a chest', (t) => t.click('chest', 'hopper', { hand: 1 })],
    ...[['jukebox'], ['composter', '1.14'], ['decorated_pot', '1.20']].map(([name, first]) => [
      `put a hopper under ${name}`,
      (t) => t.place('hopper', [[FLOOR, name]], FLOOR.minus(UP)),
      first,
    ]),
    [
      'join a copper chest of another age',
      (t) => t.place('copper_chest', [[IN, 'oxidized_copper_chest']]),
      '1.21.9',
    ],
    [
      'empty a shelf from the next one',
      (t) => t.click(SHELF, 'stick', { at: OUT, near: [[IN, SHELF]] }),
      '1.21.9',
    ],
  ],
  animals: [
    ['hit a cow', (t) => t.hit('cow')],
    ['hit a villager', (t) => t.hit('villager')],
    ['sweep a cow from outside', (t) => t.hit('pig', 'iron_sword', { at: OUT, near: [[IN, 'cow']] })],
    ['breed a cow', (t) => t.touch('cow', 'wheat')],
    ['shear a sheep', (t) => t.touch('sheep', 'shears')],
    ['ride a horse', (t) => t.touch('horse')],
    ['name a villager', (t) => t.touch('villager', 'name_tag')],
    ['bucket a fish', (t) => t.touch('cod', 'water_bucket'), '1.13'],
  ],
  switches: ['lever', 'stone_button', 'fence_gate|oak_fence_gate'].map((name) => [
    name,
    (t) => t.click(name),
  ]),
  doors: ['wooden_door|oak_door', 'trapdoor|oak_trapdoor'].map((name) => [
    name,
    (t) => t.click(name, 'stone'),
  ]),
  entry: [['walk in', (t) => t.enter()]],
};
const ALL = Object.values(BY_FLAG).flat();

describe.each(VERSIONS)('a protected area on %s', (version) => {
  let scene, tries;
  const exists = ([, , first]) => !first || minecraftData(version).version['>='](first);
  const namesOf = (...lists) => lists.flatMap((list) => list.filter(exists).map(([name]) => name));
  const refusals = () => scene.guest.chat.lines.filter((line) => line.startsWith('You may not'));

  /** The names of those that reach the backend. */
  async function passing(list) {
    const names = [];
    for (const [name, attempt] of list.filter(exists)) if (await attempt(tries)) names.push(name);
    return names;
  }

  beforeAll(async () => {
    scene = await borderScene(version);
    tries = attempts(scene);
    await scene.rule('area redefine keep 10 60 0 20 100 20', 'Redefined');
    await scene.rule('area protect keep', 'Protected');
  });
  afterEach(() => expect(scene.backend.violations).toEqual([]));
  afterAll(cleanUp);

  // First, because a refusal is not repeated within a second.
  test.each(OPEN.filter(exists))('a visitor can %s, and is told nothing', async (...[, attempt]) => {
    expect([await attempt(tries), refusals()]).toEqual([true, []]);
  });

  test("a sign's editor stays shut, with no message", async () => {
    await tries.staged({ blocks: [[IN, SIGN]] }, '', () =>
      scene.backend.send('Visitor', 'open_sign_entity', { location: IN, isFrontText: true }),
    );
    expect([scene.guest.received('open_sign_entity'), refusals()]).toEqual([[], []]);
  });

  test('a second bucket does not reach past the water that the first has taken', async () => {
    const twice = async () => {
      await scene.look(FACING.east, 50);
      scene.useItem();
      scene.useItem();
    };
    expect(await tries.staged({ item: 'bucket', blocks: LAKE }, 'use_item', twice)).toBe(1);
  });

  test('a visitor can use doors and walk in, and is told why nothing else works', async () => {
    expect(await passing(ALL)).toEqual(namesOf(BY_FLAG.doors, BY_FLAG.entry));
    expect(refusals().filter((line) => !line.endsWith(' here. Area keep is protected.'))).toEqual([]);
    for (const start of ['break stone', 'place carrots', 'place dirt', 'use chest', 'hit cow'])
      expect(refusals()).toContain(`You may not ${start} here. Area keep is protected.`);
  });

  test.each(['build', 'containers', 'animals', 'switches'])('allowing %s opens that alone', async (flag) => {
    await scene.rule(`area flag keep ${flag} allow`, 'is now');
    const passed = await passing(ALL);
    await scene.rule(`area flag keep ${flag} deny`, 'is now');
    expect(passed).toEqual(namesOf(BY_FLAG[flag], BY_FLAG.doors, BY_FLAG.entry));
  });

  test.each(['doors', 'entry'])('denying %s closes that alone', async (flag) => {
    await scene.rule(`area flag keep ${flag} deny`, 'is now');
    const passed = await passing([...BY_FLAG.doors, ...BY_FLAG.entry]);
    await scene.rule(`area flag keep ${flag} allow`, 'is now');
    expect(passed).toEqual(namesOf(BY_FLAG[flag === 'doors' ? 'entry' : 'doors']));
    if (flag === 'entry') expect(refusals()).toContain('You may not enter there. Area keep is protected.');
  });

  test("exceptions open a sign's text and a lectern's book, and not the blocks", async () => {
    const nodes = 'fe.protection.write.* fe.protection.borrow.minecraft.lectern';
    await scene.rule(`p group _AREA_VISITORS_ zone keep allow ${nodes}`);
    const blocks = [
      ['break a sign', (t) => t.dig(SIGN)],
      ['place a sign', (t) => t.place('sign|oak_sign', [], IN)],
      ['break a lectern', (t) => t.dig(LECTERN), '1.14'],
    ];
    const passed = await passing([...BY_FLAG.build, ...BY_FLAG.containers, ...blocks]);
    await scene.rule(`p group _AREA_VISITORS_ zone keep clear ${nodes}`);
    const since114 = ['dye a sign', "take a lectern's book", 'put a book on a lectern'];
    expect(passed).toEqual(['write on a sign', ...(scene.since('1.14') ? since114 : [])]);
  });

  test('the trusted can do everything but what was banned afterwards', async () => {
    for (const flag of ['doors', 'entry']) await scene.rule(`area flag keep ${flag} deny`, 'is now');
    await scene.rule('area trust keep Visitor', 'Trusted');
    await scene.rule('p global deny fe.protection.place.minecraft.tnt');
    expect(await passing([...OPEN, ...ALL])).toEqual(
      namesOf(OPEN, ALL).filter((name) => !['place TNT', 'light TNT'].includes(name)),
    );
    expect(refusals().at(-1)).toBe('You may not place tnt here.');
  });
});
