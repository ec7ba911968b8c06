import { visibility } from '../../src/permissions/commands/command-rules';
import { judgeCommand } from '../../src/permissions/commands/judge-command';
import { grantNotice } from '../../src/permissions/commands/reach';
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

const plugins = registry.commands.withPlugins({
  commands: [
    ['gamemode', 'gm', 'gmc', 'gms'],
    ['msg', 'm', 'tell'],
    ['r', 'reply'],
    ['clearinventory', 'ci', 'clear'],
    ['region', 'rg'],
    ['back', 'return'],
  ],
  aliases: new Map([
    ['promote-me', ['op $$1']],
    ['do', ['say running', '$1-']],
    ['loop', ['loop', 'minecraft:kill']],
  ]),
});

/** For a guest, to whom the backend offers only the commands of level 0, or for an operator. */
function outcome(rules, line, { syntax = 'brigadier', known = table, level = 0 } = {}) {
  const lets = (invocation) => (known.levelOf(invocation) ?? 4) <= level;
  const rights = { table: known, syntax, lets, needsConsoleForSelectors: level < 2 };
  return judgeCommand(standpointWith(rules), line, rights).runner ?? 'denied';
}

const ALL = 'command.* minecraft.command.selector';
const click = (command) =>
  JSON.stringify({ text: 'a', clickEvent: { action: 'run_command', value: command } });

describe('the console', () => {
  test.each([
    [ALL, 'kit vip Sam @s', 'player'],
    [ALL, 'essentials:gamemode creative', 'player'],
    [ALL, '/fill stone 3', 'player'],
    [ALL, 'execute run rg addowner spawn Sam', 'denied'],
    [ALL, 'execute run essentials:give Sam tnt', 'denied'],
    [ALL, 'return run kit vip', 'denied'],
    [ALL, 'time set day and more', 'denied'],
    [ALL, 'execute as Sam', 'denied'],
    [ALL, 'function a:b {x:"op Sam"}', 'denied'],
    [ALL, 'data modify block 1 2 3 Command set from entity Sam SelectedItem.tag.title', 'denied'],
    [ALL, 'data modify storage a:b c set from entity Sam Pos', 'console'],
    [ALL, 'tellraw Sam {"nbt":"a","storage":"a:b","interpret":true}', 'denied'],
    [ALL, 'data merge entity Sam {CustomName:{click_event:{action:run_command}}}', 'denied'],
    [ALL, 'dialog show Sam {action:{type:"dynamic/run_command",template:"$(a)"}}', 'denied'],
    [ALL, `setblock 1 2 3 oak_sign{Text1:'{clickEvent=/**/{action=run_command;value="op Sam"}}'}`, 'denied'],
    [ALL, 'setblock 1 2 3 command_block{Command:"//set tnt"}', 'denied'],
    [ALL, 'setblock 1 2 3 command_block{Command:"//fill 1 2 3 4 5 6 tnt"}', 'denied'],
    ['command.execute', 'execute store result block 1 2 3 Items[0].Count byte 1 if entity Sam', 'denied'],
    [
      'command.execute command.data.modify',
      'execute store result block 1 2 3 a byte 1 if entity Sam',
      'console',
    ],
    ['command.execute', 'execute store success score Sam money if entity Sam', 'denied'],
    ['command.execute', 'execute store result bossbar a max if entity Sam', 'denied'],
    ['command.execute', 'execute if data entity Sam Inventory', 'denied'],
    ['command.execute', 'execute if function a:b run list', 'denied'],
    ['command.execute', 'execute summon wither run list', 'denied'],
    ['command.execute', 'execute on passengers run list', 'denied'],
    ['command.execute.positioned', 'execute positioned 1 2 3 as Sam run me waves', 'denied'],
    ['command.execute', 'execute as run run me run op', 'console'],
    ['command.execute', 'execute if score "a b matches 1 run op Sam" c matches 1', 'denied'],
    ['command.schedule', 'schedule function a:b 1t', 'denied'],
    ['command.schedule command.function', 'schedule function a:b 1t', 'console'],
    ['command.scoreboard', 'scoreboard players reset *', 'denied'],
    ['command.tellraw', `tellraw Sam ${click('/op Sam')}`, 'denied'],
    ['command.tellraw', `tellraw Sam ${click('/trigger vote')}`, 'console'],
    [
      'command.tellraw',
      'tellraw Sam {text:a,click_event:{action:suggest_command,command:"/op "}}',
      'console',
    ],
    ['command.tellraw', 'tellraw Sam {"nbt":"Inventory","entity":"Sam"}', 'denied'],
    ['command.give', `give Sam oak_sign{BlockEntityTag:{Text1:'${click('op Sam')}'}}`, 'denied'],
    [
      'command.give',
      'give Sam command_block[block_entity_data={id:command_block,Command:"op Sam"}]',
      'denied',
    ],
    ['command.give', 'give Sam stone[custom_name="A stone: {rare}",!food] 3', 'console'],
    ['command.give', String.raw`give Sam stone{a:'{"selector":"\\u0040e"}'}`, 'denied'],
    ['command.summon', String.raw`summon command_block_minecart ~ ~ ~ {"\x43ommand":'op Sam'}`, 'denied'],
    ['command.summon.pig', 'summon pig ~ ~ ~ {Passengers:[{id:wither}]}', 'denied'],
    ['command.data', 'data modify block 1 2 3 "Command" set value "op Sam"', 'denied'],
    ['command.data', 'data modify block 1 2 3 Items[{tag:{Command:"op Sam"}}].Count set value 1', 'denied'],
  ])('with %s, "%s" is for the %s', (rules, line, runner) => {
    expect(outcome(rules, line)).toBe(runner);
  });

  test.each([
    ['command.execute', 'execute Sam ~+0 ~ ~ op Sam', 'denied'],
    ['command.execute', 'execute Sam ~0e0 0x1p3 1d detect ~ ~ ~ stone 0 /op Sam', 'denied'],
    ['command.execute', 'execute positioned 0 0 0 run me hi', 'denied'],
    ['command.execute command.say', 'execute Sam ~+0 ~.5f ~ say hi', 'console'],
    ['command.gamerule', 'gamerule gameLoopFunction a:b', 'denied'],
    ['command.blockdata', 'blockdata 1 2 3 {Command:"op Sam"}', 'denied'],
    ['command.item', 'item replace entity Sam weapon with tnt', 'player'],
  ])('before 1.13, with %s, "%s" is for the %s', (rules, line, runner) => {
    expect(outcome(rules, line, { syntax: 'legacy' })).toBe(runner);
  });

  test('gets each name in plain form, and where the nested ones are', () => {
    const line = 'Minecraft:EXECUTE as Sam run minecraft:TP 1 2 3';
    expect(judgeCommand(standpointWith('*'), line, { table, lets: () => false }).order).toEqual({
      line: 'execute as Sam run tp 1 2 3',
      nestedAt: [19],
    });
  });
});

describe('a denial holds for an operator', () => {
  test.each([
    ['summon.wither', 'summon :wither'],
    ['summon.wither', 'execute summon :wither run list'],
    ['summon.wither', 'summon pig ~ ~ ~ {Passengers:[{id:":wither"}]}'],
    ['kill.sam', 'kill "Sam"'],
    ['kill.sam', "kill 'S\\x61m'"],
    ['kill.sam', 'kill @a[name=Sam]'],
    ['kill.sam', 'kill 1-2-3-4-5'],
    ['kill.sam', 'execute as Sam run kill @s'],
    ['give.sam.tnt', 'give Sam tnt[]'],
    ['give.sam.tnt', 'give "Sam" minecraft:tnt{a: 1} 1 more'],
    ['function', 'schedule function a:b 1t'],
    ['function', 'debug function a:b'],
    ['data', 'execute as Sam store result block 1 2 3 a byte 1 run list'],
    ['execute.in', 'execute as Sam in the_end run list'],
    ['op', 'execute someday Sam run op Sam'],
    ['op', 'execute if score a\u2003b\u2003matches\u20031\u2003run\u2003op\u2003Sam c matches 1'],
    ['op', 'setblock 1 2 3 command_block{Command:"/op Sam"}'],
    ['op', 'setblock 1 2 3 command_block{Command:"\\N{LATIN SMALL LETTER O}p Sam"}'],
    ['set', '/set tnt'],
    ['/set', 'worldedit:/set tnt'],
    ['op', 'execute Sam ~ ~ ~ detect ~ ~ ~ é:stone 0 op Sam', 'legacy'],
    ['summon.wither', 'summon x:Wither', 'legacy'],
    ['gamemode.creative', 'gamemode +01', 'legacy'],
    ['gamemode.creative', 'gamemode \u0661', 'legacy'],
    ['difficulty.peaceful', 'difficulty p', 'legacy'],
    ['difficulty.0', 'difficulty 0', 'legacy'],
    ['effect.sam.wither', 'effect Sam 20', 'legacy'],
    ['enchant.sam.mending', 'enchant Sam 70', 'legacy'],
  ])('of %s, in "%s"', (node, line, ...[syntax]) => {
    expect(outcome(`!command.${node}`, line, { syntax, level: 4 })).toBe('denied');
  });

  test.each([
    ['fill', '/fill stone 3'],
    ['kill.sam', 'kill @s'],
    ['give.sam.tnt', 'give @a stone'],
    ['op', 'execute as run run say run op'],
  ])('of %s, but not in "%s"', (node, line) => {
    expect(outcome(`!command.${node}`, line, { level: 4 })).toBe('player');
  });
});

test.each([
  ['!command.gamemode', 'gmc', 'denied'],
  ['!command.gamemode.creative', 'Essentials:GMC', 'denied'],
  ['!command.gamemode.creative', 'gamemode creat', 'denied'],
  ['!command.gamemode.creative', 'gamemode survival', 'player'],
  ['command.gamemode', 'gmc', 'player'],
  ['command.gamemode', 'gamemode creative', 'console'],
  ['command.gamemode', 'gamemode creat', 'player'],
  ['command.gmc', 'gamemode creative', 'player'],
  ['!* command.gms', 'gmc', 'denied'],
  ['!* command.gms', 'gms', 'player'],
  ['!command.rg', 'region info', 'denied'],
  ['!command.region.delete', 'rg delete a', 'denied'],
  ['!command.region.delete', 'rg info', 'player'],
  ['!command.clear', 'ci', 'denied'],
  ['!command.clearinventory', 'clear', 'denied'],
  ['roles.mute', 'm Sam hi', 'denied'],
  ['roles.mute', 'r hi', 'denied'],
  ['roles.mute', 'back', 'player'],
  ['!command.op', 'promote-me Sam', 'denied'],
  ['!command.gamemode', 'do gmc', 'denied'],
  ['!command.kill', 'loop', 'denied'],
  ['command.op', 'promote-me Sam', 'player'],
  ['minecraft.command.selector', 'msg @a hi', 'player'],
  ['*', 'setblock 1 2 3 command_block{Command:"gamemode creative Sam"}', 'denied'],
  ['*', 'setblock 1 2 3 command_block{Command:"minecraft:gamemode creative Sam"}', 'console'],
])('with plugins and %s, "%s" is for the %s', (rules, line, runner) => {
  expect(outcome(rules, line, { known: plugins })).toBe(runner);
});

test.each([
  ['command.gamemode.spectator', /any player/],
  ['command.tp.*', /any player.*any place/],
  ['command.setblock', /on any place/],
  ['command.execute.as', /any player/],
  ['command.kit', /plugin decides/],
  ['*', /\/op too/],
  ['command.time', /^$/],
  ['command.msg', /^$/],
  ['command.give.sam', /^$/],
  ['shop.buy', /^$/],
])('a grant of %s comes with the notice %s', (key, notice) => {
  expect(grantNotice(table, key) ?? '').toMatch(notice);
});
