// Two players claim land, share it and visit each other. The demo shows it, and Minestom is held to it.
import { strictEqual } from 'node:assert';
import { Vec3 } from 'vec3';

const [ALEXS, SAMS] = [new Vec3(60.5, 64, 8.5), new Vec3(100.5, 64, 8.5)];

/** `bring` moves a player by the server's own means. The others are the stage's ways to act and to narrate. */
export async function playNeighbours({ game, admin, alex, sam, scene, type, attempt, bring }) {
  const arrives = async (player, at) => {
    await player.isAt(at);
    await player.seesGround();
    await player.settle();
  };
  const digs = async (player, at, left) => {
    await attempt(player, 'digs the grass', at, () => player.dig(at));
    strictEqual(await game.blockAt(at), left);
  };

  scene('Two members claim land');
  await type(admin, '/p global value fe.teleport.warmup 1', 'Set');
  await type(admin, '/p global value fe.teleport.cooldown 0', 'Set');
  for (const [player, land] of [
    [alex, ALEXS],
    [sam, SAMS],
  ]) {
    await type(admin, `/p user ${player.name} group set members`, 'members');
    await bring(player, land);
    await arrives(player, land);
    await type(player, '/plot claim', `Claimed ${player.name}-1`);
    await type(player, '/sethome', 'Set your home');
  }

  scene('Sam visits Alex, and is refused until Alex trusts Sam');
  await type(sam, '/tpa Alex', 'Asked Alex');
  await type(alex, '/tpaccept', 'Accepted');
  await sam.chat.next('Teleported to Alex');
  await arrives(sam, ALEXS);
  const grass = ALEXS.floored().offset(2, -1, 0);
  await digs(sam, grass, 'grass_block');
  await sam.chat.next('Alex-1 is protected');
  await type(sam, '/plot claim', 'overlaps Alex-1');
  await type(alex, '/plot trust Sam', 'Trusted Sam');
  await digs(sam, grass, 'air');

  scene('Sam goes home, and Alex returns the visit');
  await type(sam, '/home', 'Teleported to your home');
  await arrives(sam, SAMS);
  await type(alex, '/tpa Sam', 'Asked Sam');
  await type(sam, '/tpaccept', 'Accepted');
  await alex.chat.next('Teleported to Sam');
  await arrives(alex, SAMS);
  await digs(alex, SAMS.floored().offset(2, -1, 0), 'grass_block');
  await type(alex, '/home', 'Teleported to your home');
  await arrives(alex, ALEXS);
}
