// `npm run demo`: an operator and a guest play the tutorial on a throwaway server, and then two neighbours move in.
import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { playNeighbours } from './neighbours.mjs';
import { GUEST_SETUP } from './tutorial-commands.mjs';

const [grass, lever] = [new Vec3(10, 63, 8), new Vec3(8, 64, 10)];

const scene = (title) => console.log(`\n== ${title}`);

async function enter(game, name) {
  const player = await game.join(name);
  await player.settle();
  player.bot.on('message', (message) => {
    console.log(`  ${name} sees:  ${process.stdout.isTTY ? message.toAnsi() : message}`);
  });
  return player;
}

async function type(player, line, answer) {
  console.log(`${player.name} types: ${line}`);
  await player.type(line, answer);
  await player.settle();
}

async function attempt(game, player, what, at, action) {
  console.log(`${player.name} ${what}`);
  await action();
  console.log(`  The world has: ${await game.stateAt(at)}`);
}

try {
  scene('A new server, with Admin as its operator');
  const game = await startGame();
  const admin = await enter(game, 'Admin');
  for (const [line, answer] of GUEST_SETUP) await type(admin, line, answer);
  await game.setBlock(lever, 'lever 1');

  scene('A guest can pull a lever, but cannot dig');
  const guest = await enter(game, 'Guest');
  await type(guest, 'Hello!', 'Hello!');
  await attempt(game, guest, 'digs the grass', grass, () => guest.dig(grass));
  await attempt(game, guest, 'pulls the lever', lever, () => guest.rightClick(lever));
  await type(admin, '/p explain Guest fe.protection.break.minecraft.grass_block', 'In these zones');

  scene('As a member, the same player can');
  await type(admin, '/p user Guest group set members', 'members');
  await type(guest, 'Thank you!', 'Thank you!');
  await attempt(game, guest, 'digs the grass', grass, () => guest.dig(grass));

  await guest.quit();
  const [alex, sam] = [await enter(game, 'Alex'), await enter(game, 'Sam')];
  await playNeighbours({
    ...{ game, admin, alex, sam, scene, type },
    attempt: (...parts) => attempt(game, ...parts),
    bring: (player, { x, y, z }) => type(admin, `/tp ${player.name} ${x} ${y} ${z}`),
  });
} finally {
  await cleanUp();
}
