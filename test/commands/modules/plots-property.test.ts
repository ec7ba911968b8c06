import fc from 'fast-check';
import { intersection } from '../../../src/permissions/zones/geometry';
import { SEED } from '../../support/generated-server';
import { movableClock, NAMES, OVERWORLD, plotBench } from '../../support/plot-bench';
import { cleanUp } from '../../support/processes.mjs';

afterAll(cleanUp);

const SET_UP = [
  ...['p group _GUESTS_ deny fe.protection.break.* fe.protection.interact.*', 'p group member create'],
  ...['p group novice create', 'p group novice deny fe.protection.interact.*', 'p user Kim group add novice'],
  ...[
    'p user Alex group add member',
    'p user Sam group add member',
    'p group _ALL_ deny fe.protection.explosion',
  ],
  ...[
    'p group _ALL_ value fe.economy.plot.limit.count 2',
    'p group _ALL_ value fe.economy.plot.limit.size 600',
  ],
  ...['area define vault 60 -50 60 61 -49 61', 'p group _ALL_ zone vault deny fe.protection.place.*'],
  ...[
    'area define town 90 -64 30 130 319 70',
    'area protect town',
    'area trust town member',
    'area trust town Kim',
  ],
  'area flag town entry deny',
];
const KNOCKBACK = 'fe.protection.zone.knockback';
const NODES = [
  ...[
    'break.minecraft.stone',
    'place.minecraft.stone',
    'interact.minecraft.chest',
    'interact.minecraft.oak_door',
  ],
  ...['explosion', 'pvp', 'damageby.*', 'mobspawn.zombie', 'zone.knockback'],
].map((node) => `fe.protection.${node}`);
/** A plot changes these in neither direction. */
const UNTOUCHED = /pvp|damageby|mobspawn/;
const SPOTS = [0, 50, 58, 66, 84, 100, 120].flatMap((x) =>
  [0, 56, 100].map((z) => ({ world: OVERWORLD, x, y: 64, z })),
);
const CLOSED = [
  { world: OVERWORLD, x: 60, y: -50, z: 60 },
  ...SPOTS.filter(({ x, z }) => x + z === 0 || (x >= 100 && z === 56)),
];

const words = (...parts) =>
  fc.tuple(...parts.map((part) => fc.constantFrom(...[part].flat()))).map((all) => all.join(' '));
const FLAGS = ['build', 'containers', 'entry', 'entry', 'pvp', 'invincible', 'monsters', 'explosions'];
const step = fc.record({
  who: fc.nat(3),
  // Mostly they stay where they are, which is often their plot.
  goesTo: fc.option(fc.constantFrom(...SPOTS), { freq: 2 }),
  // Someone who comes to stand beside them after their first line.
  caller: fc.option(fc.nat(3), { freq: 2 }),
  // Most claims fail, by a limit or for the land, so each visit starts with one.
  claim: words('plot claim', [2, 5, 9]),
  lines: fc.array(
    fc.oneof(
      words('plot delete'),
      words('plot expand', [1, 4, 9], ['', 'east', 'west']),
      words('plot', ['trust', 'trust', 'untrust'], [...NAMES, '_ALL_', '_OPS_']),
      words(['plot flag', 'plot flag', 'area flag HERE'], FLAGS, ['allow', 'deny']),
      words('plot give', NAMES),
      words('plot flag entry deny'),
      words(['plot delete', 'plot delete Alex-1', 'plot rename town', 'p undo', 'area trust HERE Dee']),
    ),
    { minLength: 3, maxLength: 3 },
  ),
});

test('whatever players do with plots, no one gains a right, closed land stays as it is, and limits hold', async () => {
  const clock = movableClock();
  const found = new Set();
  const done = new Set();
  for (const steps of fc.sample(fc.array(step, { minLength: 50, maxLength: 50 }), {
    seed: SEED,
    numRuns: 5,
  })) {
    const { senders, resolver } = await plotBench(...SET_UP);
    const answersAt = (place) =>
      senders.flatMap(({ player }) => {
        const calculator = resolver.at(player.actor, place);
        return NODES.map((node) => [player.name, node, calculator.has(node) !== (node === KNOCKBACK)]);
      });
    const atStart = new Map([...SPOTS, ...CLOSED].map((place) => [place, answersAt(place)]));
    const check = (line) => {
      for (const [place, before] of atStart)
        answersAt(place).forEach(([name, node, may], index) => {
          if (may === before[index][2]) return;
          if (may || UNTOUCHED.test(node) || CLOSED.includes(place)) found.add(`${name}, ${node}: ${line}`);
        });
      const plots = resolver.model.areas().filter(({ area }) => area.name.includes('-'));
      if (plots.some((a) => plots.some((b) => a !== b && intersection(a.area, b.area))))
        found.add(`overlap: ${line}`);
      for (const name of NAMES) {
        const own = plots.filter(({ area }) => area.name.startsWith(name)).map(({ area }) => area);
        const ground = own.reduce(
          (sum, { low, high }) => sum + (high.x - low.x + 1) * (high.z - low.z + 1),
          0,
        );
        if (own.length > (name === 'Dee' ? 0 : 2) || ground > 600) found.add(`over a limit: ${line}`);
      }
    };
    const keptOut = () =>
      senders.filter(({ player }) => resolver.at(player.actor, player.pose).has(KNOCKBACK));
    const type = async (sender, line) => {
      clock.ahead += 16_000;
      const before = keptOut();
      if ((await sender.type(line)).startsWith('No: ')) return;
      done.add(line.split(' ', 2).join(' '));
      check(line);
      if (keptOut().some((each) => !before.includes(each))) found.add(`ejects: ${line}`);
    };
    for (const { who, goesTo, caller, claim, lines } of steps) {
      const sender = goesTo ? senders[who].at(goesTo.x, goesTo.z) : senders[who];
      for (const [index, line] of [claim, ...lines].entries()) {
        if (index === 1) senders[caller]?.at(sender.player.pose.x, sender.player.pose.z);
        await type(sender, line.replace('HERE', String(resolver.model.zonesAt(sender.player.pose)[0].id)));
        for (const other of senders)
          for (const offer of other.heard
            .splice(0)
            .join('\n')
            .match(/plot accept \S+/g) ?? [])
            await type(other, offer);
      }
    }
  }
  expect([...found].sort()).toEqual([]);
  const verbs = ['claim', 'expand', 'trust', 'flag', 'give', 'accept', 'rename', 'delete'];
  expect([...done]).toEqual(expect.arrayContaining(verbs.map((verb) => `plot ${verb}`)));
});
