// Saves round after round, each to many files at once, and prints each round when it is confirmed.
import { writeSync } from 'node:fs';
import workspaces from '../../dist/src/app/workspace.js';

const { store } = workspaces.openFiles(process.argv[2]);
for (let saves = 0; saves < 10_000; saves++) {
  const { result } = await store.transact((draft) => {
    const { model } = draft;
    const round = Number(model.value(model.subjects.group('g0'), 'round') ?? 0) + 1;
    for (const name of ['g0', 'g1', 'g2'])
      draft.setRule(model.server, { kind: 'group', name }, 'round', String(round));
    for (const area of model.areas()) draft.removeArea(area);
    const corner = { x: round, y: 0, z: 0 };
    const area = draft.addArea({
      name: `a${round}`,
      low: corner,
      high: corner,
      shape: 'BOX',
      priority: 0,
      worldId: draft.worldZone('0').id,
    });
    draft.setRule(area, { kind: 'group', name: 'g0' }, 'round', String(round));
    return round;
  });
  writeSync(1, `${result}\n`);
}
