import fc from 'fast-check';
import { lintRules } from '../../src/permissions/lint';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { storeWith, workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const BREAK = 'fe.protection.break.minecraft.stone';
const CHEST = 'fe.protection.interact.minecraft.chest';
const TNT = 'fe.protection.place.minecraft.tnt';
const [IN, OUT] = [
  [5, 64, 5],
  [500, 64, 5],
];
const TOWN = 'area define town 0 0 0 99 99 99';

describe('protect', () => {
  test('no group, preset or role beats it, whenever it was made', async () => {
    const roles = { boss: { level: 1000, overrides: { permission_keys: { 'fe.*': true } } } };
    const bench = workbench(writeFiles(tempDir(), { 'config/roles.json': JSON.stringify(roles) }));
    await bench.run(TOWN, 'p group early create', `p group early allow ${BREAK}`, 'area protect town');
    await bench.run('p group late create', 'p group late priority 9999', 'p group late allow *');
    await bench.run('p group bypass create', 'p group bypass preset inherit zonewarden:admin');
    await bench.run(...['early', 'late', 'bypass'].map((name) => `p user ${name}1 group add ${name}`));
    await bench.run('role assign boss1 boss');
    for (const name of ['guest', 'early1', 'late1', 'bypass1', 'boss1'])
      expect([name, bench.has(name, BREAK, IN), bench.has(name, BREAK, OUT)]).toEqual([name, false, true]);
    expect(bench.has('Op', BREAK, IN, 1)).toBe(true);
    expect(lintRules(bench.resolver)).toEqual([]);
  });

  test("a visitor's own allow does not beat it, and a trusted player's own deny holds", async () => {
    const bench = workbench();
    await bench.run(
      TOWN,
      'p user Sam deny fe.protection.break.*',
      'area protect town',
      'area trust town Sam',
    );
    expect(await bench.run(`p user Alex zone town allow ${BREAK}`)).toContain('/area trust town user Alex');
    const seen = [bench.has('Alex', BREAK, IN), bench.has('Sam', BREAK, IN)];
    for (const line of ['trust town Alex', 'untrust town Alex', 'unprotect town']) {
      await bench.run(`area ${line}`);
      seen.push(bench.has('Alex', BREAK, IN));
    }
    expect(seen).toEqual([false, false, true, false, true]);
    expect(JSON.stringify(bench.files())).not.toMatch(/_AREA_|zone\.trusted/);
  });

  test("trust lifts a group's deny of a family, and no ban, whenever it was made", async () => {
    const bench = workbench();
    await bench.run(TOWN, 'p group vip create', 'p user Sam group add vip', 'p global deny *');
    await bench.run('area protect town', 'area trust town Alex', 'area trust town vip');
    const answers = (name) => [BREAK, CHEST, TNT, 'fe.chat.chat'].map((node) => bench.has(name, node, IN));
    await bench.run(`p global deny ${TNT}`);
    for (const name of ['Alex', 'Sam']) expect(answers(name)).toEqual([true, true, false, false]);
    await bench.run(`p global clear ${TNT}`);
    expect([...answers('Alex'), bench.has('Alex', BREAK, OUT)]).toEqual([true, true, true, false, false]);
  });

  test('a hazard is let in alike whether it was allowed before the area was protected, or after', async () => {
    for (const steps of [
      ['area flag town liquids allow', 'area protect town'],
      ['area protect town', 'area flag town liquids allow', 'area protect town'],
    ]) {
      const bench = workbench();
      expect(await bench.run(TOWN, ...steps)).toContain('Stopped at the border: explosions, fire, pistons\n');
      const answers = ['liquids', 'pistons'].map((hazard) => bench.has('Sam', `fe.protection.${hazard}`, IN));
      expect(answers).toEqual([true, false]);
    }
  });

  test('it says what is closed and what is open, and why, with no made-up group', async () => {
    const bench = workbench();
    expect(await bench.run(TOWN, 'area protect town')).toMatch(
      /Closed to visitors: build, containers, animals, switches\nOpen to visitors: doors, entry/,
    );
    await bench.run('area owner town add Kim', 'area flag town switches allow', 'area flag town pvp deny');
    expect(await bench.run('area info town')).toMatch(
      /Owners: Kim\nTrusted: _OPS_\nClosed.*animals\nOpen to visitors: switches.*\n.*pvp is denied/,
    );
    const why = await bench.run(`p explain Sam ${CHEST} zone town`);
    expect(why).toContain('town is protected, and Sam is not trusted there');
    expect(why).toMatch(/_AREA_VISITORS_\.txt:\d/);
    for (const mend of why.match(/\/area [^,\n]*/g)) {
      await bench.run(mend.slice(1));
      expect([mend, bench.has('Sam', CHEST, IN)]).toEqual([mend, true]);
      await bench.run('p undo');
    }
    const offered = bench.commands.complete(bench.console, 'p group _').suggestions;
    expect([await bench.run('p list groups'), JSON.stringify(offered)].join()).not.toContain('_AREA');
  });

  test.each(['_AREA_VISITORS_', '_PROTECTED_1', '_protected_7'])('%s makes an exception', async (name) => {
    const bench = workbench();
    const TORCH = 'fe.protection.place.minecraft.torch';
    await bench.run(TOWN, 'area protect town', `p group ${name} zone town allow ${TORCH}`);
    await bench.run(
      `p group ${name} zone town deny fe.chat.chat`,
      'p user Kim zone town group add _TRUSTED_1',
    );
    const answers = (who) => [TORCH, TNT, 'fe.chat.chat'].map((node) => bench.has(who, node, IN));
    expect([answers('Sam'), answers('Kim')]).toEqual([
      [true, false, false],
      [true, true, true],
    ]);
    await bench.run(`p group _TRUSTED_1 zone town deny ${TNT}`);
    expect(answers('Kim')).toEqual([true, false, true]);
    for (const line of [`p group ${name} allow a`, `p user Sam group add ${name}`, `p group ${name} create`])
      expect([line, (await bench.attempt(line)).ok]).toEqual([line, false]);
  });

  test('an owner manages trust and flags from anywhere, and nothing else', async () => {
    const bench = workbench();
    await bench.run(TOWN, 'area define far 500 0 0 509 99 9', 'area protect town', 'area protect far');
    await bench.run('area owner town add Kim', 'area owner town add Lee', 'p global deny fe.protection.pvp');
    const kim = bench.player('Kim', { at: OUT });
    const may = async (line) => [line, (await bench.attempt(line, kim)).ok];
    for (const line of [
      'trust town Sam',
      'flag town entry deny',
      'flag town pvp deny',
      'info town',
      'untrust town Sam',
    ])
      expect(await may(`area ${line}`)).toEqual([`area ${line}`, true]);
    for (const line of [
      ...['area trust far Sam', 'area flag far build allow', 'area flag overworld pvp deny', 'area info far'],
      ...[
        'area untrust town _OPS_',
        'area untrust town Lee',
        'area owner town add Sam',
        'area unprotect town',
      ],
      ...['area flag town pvp allow', 'area rename town city', 'area delete town', 'area priority town 9'],
      ...['p group _AREA_VISITORS_ zone town allow command.op', 'p user Sam zone town allow a'],
    ])
      expect(await may(line)).toEqual([line, false]);
    expect(['Sam', 'Lee'].map((name) => bench.has(name, 'fe.protection.zone.knockback', IN))).toEqual([
      true,
      false,
    ]);
    const offered = (line) => bench.commands.complete(kim, line).suggestions.map(({ text }) => text);
    expect(offered('area ')).toEqual(['flag', 'info', 'show', 'trust', 'untrust']);
    expect(offered('area trust t')).toEqual(['town']);
    await bench.run('area owner town remove Kim');
    expect([await may('area trust town Sam'), offered('area ')]).toEqual([
      ['area trust town Sam', false],
      [],
    ]);
  });

  test('a delegate gives no more by trust, a flag, an owner or a group than they have', async () => {
    const bench = workbench();
    await bench.run(
      TOWN,
      'area protect town',
      'p group mod create',
      'p group mod priority 30',
      'p user Dee group add mod',
    );
    await bench.run('p group mod allow fe.perm.*', 'p group mod deny fe.perm.zone.owner');
    await bench.run(
      'p group crew create',
      'area trust town crew',
      'p group council create',
      'area owner town add council',
    );
    const dee = bench.player('Dee', { at: IN });
    const lines = [
      'area trust town Sam',
      'p user Sam group add crew',
      'area flag town containers allow',
      'p user Sam group add council',
    ];
    const accepted = () => lines.map((line) => bench.commands.preview(dee, [line], () => 0).reply.ok);
    expect(accepted()).toEqual([false, false, false, false]);
    await bench.run('area trust town Dee');
    expect(accepted()).toEqual([true, true, true, false]);
    await bench.run('p group _AREA_TRUSTED_ zone town allow command.op', 'p user Dee deny command.op');
    expect(accepted()).toEqual([false, false, true, false]);
  });

  test('it can be written by hand, and a slip opens nothing', async () => {
    const bench = workbench();
    await bench.run(TOWN);
    const visitors = 'WORLD_0/town/groups/_AREA_VISITORS_.txt';
    const files = { ...bench.files(), 'WORLD_0/town/players/Kim.txt': 'fe.internal.zone.trusted=true' };
    const withFlag = (value) =>
      workbench(
        storeWith({
          ...files,
          [visitors]: `fe.internal.zone.protected=true\nfe.internal.zone.flag.containers=${value}`,
        }),
      );
    const { has, resolver } = withFlag('true');
    expect([
      has('Sam', BREAK, IN),
      has('Sam', CHEST, IN),
      has('Kim', BREAK, IN),
      has('Op', BREAK, IN, 1),
    ]).toEqual([false, true, true, true]);
    expect(lintRules(resolver)).toEqual([]);
    expect(() => withFlag('deny')).toThrow(/_AREA_VISITORS_\.txt:2: .* must be true or false, not "deny"/);
  });

  test('a renamed area takes its folder, comments and protection along, and undo brings them back', async () => {
    const bench = workbench();
    await bench.run(TOWN, 'area define far 500 0 0 509 99 9', 'area protect town', 'area owner town add Kim');
    const kims = 'WORLD_0/town/players/Kim.txt';
    bench.write({ [kims]: `# The mayor\n${bench.files()[kims]}` });
    await bench.run('p reload');
    const paths = () => Object.keys(bench.files()).sort().join();
    const before = paths();
    expect((await bench.attempt('area rename town FAR')).text).toContain('far already exists');
    expect((await bench.attempt('area rename town ../x')).text).toContain('cannot be the name');
    await bench.run('area rename town city');
    expect(paths().split(',').sort()).toEqual(before.replaceAll('/town/', '/city/').split(',').sort());
    expect(bench.files()[kims.replace('town', 'city')]).toContain('# The mayor');
    expect(await workbench(bench.dir).run('area info city')).toContain('Owners: Kim');
    await bench.run('p undo');
    expect([paths(), bench.has('Sam', BREAK, IN)]).toEqual([before, false]);
  });

  test('where protected areas overlap, the first one alone says who is trusted', async () => {
    const area = fc.constantFrom('a', 'b', 'c');
    const trustee = fc.constantFrom('Alex', 'Sam', 'vip');
    const step = fc.oneof(
      fc.tuple(fc.constantFrom('protect', 'protect', 'unprotect'), area, fc.constant('')),
      fc.tuple(fc.constantFrom('trust', 'trust', 'untrust'), area, trustee),
      fc.tuple(fc.constant('priority'), area, fc.constantFrom('0', '1', '2')),
    );
    const bench = workbench();
    await bench.run('p group vip create', 'p user Sam group add vip', 'p group vip allow fe.protection.*');
    await bench.run(
      ...['a 0 0 0 30 9 9', 'b 10 0 0 20 9 9', 'c 15 0 0 40 9 9'].map((tail) => `area define ${tail}`),
    );
    const trusted = new Map();
    for (const [verb, name, who] of fc.sample(step, { seed: 8, numRuns: 80 })) {
      await bench.attempt(`area ${verb} ${name} ${who}`);
      if (verb === 'protect' && !trusted.has(name)) trusted.set(name, new Set());
      if (verb === 'unprotect') trusted.delete(name);
      if (verb.endsWith('trust')) trusted.get(name)?.[verb === 'trust' ? 'add' : 'delete'](who);
      for (const x of [5, 12, 17, 25, 35]) {
        const zones = bench.store.model.zonesAt({ world: 'overworld', x, y: 1, z: 1 });
        const list = zones.map((zone) => trusted.get(zone.area?.name)).find(Boolean);
        expect(['Alex', 'Sam', 'guest'].map((player) => bench.has(player, BREAK, [x, 1, 1]))).toEqual(
          list ? [list.has('Alex'), list.has('Sam') || list.has('vip'), false] : [true, true, true],
        );
      }
    }
  });

  test("an area's manager trusts only those below them, there, and only with what they have", async () => {
    const bench = workbench();
    await bench.run(TOWN, 'area define far 500 0 0 509 99 9', 'area protect town', 'area protect far');
    await bench.run('p group mayor create', 'p group mayor priority 30', 'p user May group add mayor');
    await bench.run('p group mayor zone town allow fe.perm.*', 'p group mayor allow fe.perm.user.*');
    const may = async (line) => (await bench.attempt(line, bench.player('May', { at: IN }))).ok;
    expect([await may('area trust town Alex'), await may('area unprotect town')]).toEqual([false, false]);
    await bench.run('area trust town May', 'area trust far May');
    for (const line of [
      ...['area trust far Alex', 'area untrust town _OPS_', 'area trust town mayor'],
      ...['p user Alex group add _TRUSTED_1', 'p group _PROTECTED_1 zone town deny fe.chat.chat'],
    ])
      expect([line, await may(line)]).toEqual([line, false]);
    expect([await may('area trust town Alex'), await may('p user Alex prefix [A]')]).toEqual([true, true]);
    expect(bench.has('Alex', BREAK, IN)).toBe(true);
  });

  test('trust follows a group that is renamed, and undo takes back each step', async () => {
    const bench = workbench();
    await bench.run(TOWN, 'p group vip create', 'p user Sam group add vip', 'area protect town');
    await bench.run('area trust town vip', 'p group vip rename gold', 'area untrust town gold');
    const seen = [];
    for (let step = 0; step < 5; step++) {
      seen.push(bench.has('Sam', BREAK, IN));
      await bench.run('p undo');
    }
    expect(seen).toEqual([false, true, true, false, true]);
  });

  test('mistakes are named, and both players and groups are offered', async () => {
    const bench = workbench();
    await bench.run(TOWN, 'p group vip create', 'p user Vip allow a', 'p user Vera allow a');
    expect((await bench.attempt('area trust town Vera')).text).toContain('not protected');
    await bench.run('area protect town');
    expect((await bench.attempt('area trust town vip')).text).toContain('both a player and a group');
    expect((await bench.attempt('area untrust town Vera')).text).toContain('not on the list');
    await bench.run('area trust town group vip');
    expect(await bench.run('area info town')).toContain('Trusted: _OPS_, vip');
    const offered = (line) =>
      bench.commands.complete(bench.console, line).suggestions.map(({ text }) => text);
    expect(offered('area trust town ')).toEqual(expect.arrayContaining(['Vera', '_GUESTS_', 'group']));
    expect(offered('area define x po')).toEqual(['polygon']);
  });
});
