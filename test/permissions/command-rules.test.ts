import { judgeCommand, visibility } from '../../src/permissions/command-rules';
import { Resolver } from '../../src/permissions/resolver';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { modelOf } from '../support/generated-server';

const registry = builtInRegistry();
const table = registry.commands.withAliases([['h', 'essentials:home']]);

function standpointWith(rules) {
  const guests = Object.fromEntries(
    rules.split(' ').map((rule) => [rule.replace('!', ''), String(!rule.startsWith('!'))]),
  );
  return new Resolver(
    { model: modelOf({ groups: { _GUESTS_: guests }, players: {}, worlds: {} }) },
    registry,
  ).at({});
}

test.each([
  ['a', 'gamemode creative', 'player'],
  ['command.help', 'help', 'player'],
  ['!command.tp', 'minecraft:teleport 0 0 0', 'denied'],
  ['!command.home', 'H base', 'denied'],
  ['!command.time', 'timer', 'player'],
  ['!command.time command.time.query', 'time query day', 'console'],
  ['!command.time command.time.query', 'time  set day', 'denied'],
  ['command.time.set.day', 'time set.day', 'player'],
  ['command.time.set.*', 'time *', 'player'],
  ['command.gamemode !command.gamemode.creative', 'gamemode 1', 'denied'],
  ['!*', 'help', 'denied'],
  ['!command.op', 'execute if score run say matches 1 run return run /op me', 'denied'],
  ['!command.op', 'execute @a ~ ~1 ~ detect ~ ~ ~ stone 0 op me', 'denied'],
  ['!command.summon', 'execute summon cow run say hi', 'denied'],
  ['command.execute', 'execute as Sam run op me', 'denied'],
  ['command.execute', 'execute as Sam run plugin', 'denied'],
  ['command.execute', 'execute positioned 0 0 0 run me waves', 'console'],
  ['command.execute command.say', 'execute as Sam run say hi', 'console'],
  ['command.say', 'execute as Sam run say hi', 'denied'],
  ['command.kill', 'kill @s', 'console'],
  ['command.kill', 'kill @e[type=cow]', 'denied'],
  ['command.tellraw', 'tellraw Sam {"selector":"\\u0040e"}', 'denied'],
  ['command.kill minecraft.command.selector', 'kill @e', 'console'],
  ['*', `execute${' run execute'.repeat(40)}`, 'denied'],
])('with %s, "%s" is for the %s', (rules, line, runner) => {
  const lets = (invocation) => table.levelOf(invocation) === 0;
  expect(judgeCommand(standpointWith(rules), line, { table, lets }).runner ?? 'denied').toBe(runner);
});

test('a denied command stays visible as far as an exception to it', () => {
  const standpoint = standpointWith('!command.time command.time.query');
  const forms = [['time'], ['time', 'query'], ['time', 'set'], ['help']];
  expect(forms.map((words) => visibility(standpoint, table, table.invocation(words)))).toEqual([
    'granted',
    'granted',
    'hidden',
    'unset',
  ]);
});
