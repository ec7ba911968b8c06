import fc from 'fast-check';
import { Draft } from '../../src/permissions/draft';
import { rulesOf } from '../support/generated-commands';
import { answersOf, breaches, delegateCommand, STAFF } from '../support/generated-delegates';
import { SEED } from '../support/generated-server';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterAll(cleanUp);

test('by the reference resolver, no delegate gains, gives what they lack, or harms those above them', async () => {
  const bench = workbench();
  await bench.commands.runAll(bench.console, STAFF);
  const { resolver, commands } = bench;
  const rules = rulesOf(resolver.model);
  const run = fc.record({
    name: fc.constantFrom('Dee', 'Dee', 'Olive', 'Olive', 'Tim'),
    start: fc.constantFrom([], ['area protect spawn', 'area trust spawn Olive']),
    // The reference resolver knows no polygons.
    lines: fc.array(
      delegateCommand.filter((line) => !line.includes('polygon')),
      { minLength: 20, maxLength: 20 },
    ),
  });
  const found = {};
  const atStart = new Map();
  let accepted = 0;
  for (const { name, start, lines } of fc.sample(run, { seed: SEED, numRuns: 70 })) {
    const sender = bench.player(name, { at: [5, 64, 5] });
    Draft.rehearse(resolver.model, (draft) => {
      const attempt = (who, some) => {
        const { seen: changes = [] } = commands.preview(who, some, (inner) => inner.changes);
        for (const change of changes) draft.apply(change);
        return changes.length > 0;
      };
      attempt(bench.console, start);
      let before = atStart.get(start) ?? answersOf(resolver);
      atStart.set(start, before);
      for (const line of lines) {
        if (!attempt(sender, [line])) continue;
        accepted++;
        const after = answersOf(resolver);
        for (const breach of breaches(name, before, after)) found[`${breach}: ${line}`] = true;
        before = after;
      }
    });
  }
  expect(Object.keys(found).sort()).toEqual([]);
  expect(accepted).toBeGreaterThan(100);
  expect(rulesOf(resolver.model)).toEqual(rules);
});
