import { playNeighbours } from '../../demo/neighbours.mjs';
import { GUEST_SETUP } from '../../demo/tutorial-commands.mjs';
import { cleanUp } from '../../support/processes.mjs';
import { PEER_VERSIONS, startGuardedMinestom } from './peer.mjs';

afterEach(cleanUp);

test.each(PEER_VERSIONS)("the demo's neighbours claim, trust and visit on Minestom %s", async (version) => {
  const game = await startGuardedMinestom(version, { modules: ['plots', 'teleport'] });
  const admin = await game.join('Admin');
  for (const [line, answer] of GUEST_SETUP) await admin.type(line, answer);
  const [alex, sam] = [await game.join('Alex'), await game.join('Sam')];
  await playNeighbours({
    ...{ game, admin, alex, sam, scene: () => undefined },
    type: (player, line, answer) => player.type(line, answer),
    attempt: (_player, _what, _at, action) => action(),
    bring: (player, { x, y, z }) => game.minestom.run(`teleport ${player.name} ${x} ${y} ${z} 0 0`),
  });
  const places = [await game.minestom.ask('player Alex'), await game.minestom.ask('player Sam')];
  expect(places.map(({ at }) => at)).toEqual([
    [60.5, 64, 8.5],
    [100.5, 64, 8.5],
  ]);
  expect(game.log.lines.join('\n')).not.toMatch(/Error|Could not|disconnected/);
});
