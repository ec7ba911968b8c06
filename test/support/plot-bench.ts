import { plainText } from '../../src/commands/reply';
import { recordJoin } from '../../src/permissions/subjects/join';
import { uuidOf } from './network';
import { onCleanUp } from './processes.mjs';
import { folderWithModules, workbench } from './workbench';

export const OVERWORLD = 'minecraft:overworld';
export const NAMES = ['Alex', 'Sam', 'Kim', 'Dee'];
const poseAt = (x, z, world = OVERWORLD) => ({ world, x, y: 64, z, yaw: 0, pitch: 0 });

/** A player who has joined, without a game. The world's spawn is at 0,0. */
export function settler(name, x = 0, z = 0) {
  const actor = { uuid: uuidOf(NAMES.indexOf(name) + 1), name };
  return { name, actor, pose: poseAt(x, z), worldSpawn: poseAt(0, 0), heights: [-64, 319] };
}

/** A workbench with plots on, and four players online at the spawn. */
export async function plotBench(...setUp) {
  const bench = workbench(folderWithModules(['plots']));
  const { services, store, commands } = bench;
  const [module] = services.modules;
  const senders = NAMES.map((name) => {
    const [heard, player] = [[], settler(name)];
    const sender = {
      ...{ player, heard, tell: (line) => heard.push(plainText(line)) },
      at(x, z, world = undefined) {
        player.pose = poseAt(x, z, world);
        return sender;
      },
      /** Gives the answer, with "No: " before a refusal. */
      async type(line) {
        const { ok, text } = await bench.attempt(line, sender);
        return ok ? text : `No: ${text}`;
      },
      may: (node, x, z) => bench.resolver.at(player.actor, poseAt(x, z)).has(`fe.protection.${node}`),
    };
    return sender;
  });
  const online = senders.map(({ player }) => player);
  services.game = { players: () => online, worlds: () => [] };
  await store.transact((draft) => online.map(({ actor }) => recordJoin(draft, actor.uuid, actor.name)));
  expect(await commands.runAll(bench.console, setUp)).toMatchObject({ ok: true });
  for (const sender of senders) module.joined(sender, false);
  const [alex, sam, kim, dee] = senders;
  return { ...bench, module, online, senders, alex, sam, kim, dee };
}

/** Lets a test move the clock on. */
export function movableClock() {
  const [now, clock] = [Date.now.bind(Date), { ahead: 0 }];
  const mock = jest.spyOn(Date, 'now').mockImplementation(() => now() + clock.ahead);
  onCleanUp(() => mock.mockRestore());
  return clock;
}
