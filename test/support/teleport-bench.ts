import { plainText } from '../../src/commands/reply';
import { uuidOf } from './network';
import { folderWithModules, workbench } from './workbench';

export const NETHER = 'minecraft:the_nether';
export const INSTANT = ['p global value fe.teleport.warmup 0', 'p global value fe.teleport.cooldown 0'];

export function poseAt([x, y, z, world = 'minecraft:overworld']) {
  return { world, x, y, z, yaw: 0, pitch: 0 };
}

/** Players for some commands, on a stand-in for the gateway that moves them when it is told to. */
export function playersOf(commands) {
  const { services } = commands;
  const online = new Set();
  services.game = { players: () => [...online], worlds: () => [] };
  return (name, number, at = [0.5, 64, 0.5], opLevel = 0) => {
    const fire = (hook) => services.modules.forEach((module) => module[hook]?.(sender));
    const player = {
      ...{ name, actor: { uuid: uuidOf(number), name, opLevel }, pose: poseAt(at), heights: [-64, 319] },
      worldSpawn: poseAt([0.5, 64, 0.5]),
      async teleport(to) {
        player.pose = to;
        fire('moved');
        fire('placed');
      },
    };
    const sender = {
      ...{ player, fire, heard: [] },
      tell: (line) => sender.heard.push(plainText(line)),
      type: async (line) => (await commands.run(sender, line)).lines.map(plainText).join('\n'),
      at: () => [player.pose.x, player.pose.y, player.pose.z],
      walk(...to) {
        player.pose = poseAt(to);
        fire('moved');
      },
      die() {
        player.isDead = true;
        fire('hurt');
        fire('died');
        player.isDead = false;
        sender.walk(0.5, 64, 0.5);
      },
      leave() {
        online.delete(player);
        fire('left');
      },
    };
    online.add(player);
    fire('joined');
    return sender;
  };
}

export function teleportBench(dir = undefined) {
  const bench = workbench(folderWithModules(['teleport'], dir));
  return {
    ...bench,
    join: playersOf(bench.commands),
    async setUp(...lines) {
      expect(await bench.commands.runAll(bench.console, lines)).toMatchObject({ ok: true });
    },
  };
}

/** Only the clock and what waits on it, since the store and long edits need real turns. */
export function fakeClock() {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask', 'performance', 'hrtime'] });
}

export const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);
