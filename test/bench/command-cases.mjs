// What test/bench/command-stalls.mjs runs on `largeServer()`. Each list goes in its order.
import { WORLD } from './generate.mjs';

/** The delegate lacks one of the nodes of `fe.perm.*`, so each edit of theirs has its effect checked. */
export const SET_UP = [
  'p group staff create',
  'p group staff priority 100',
  'p group staff allow *',
  'p group staff deny fe.perm.reload',
  'p user Mod group add staff',
  'role assign Mod moderator',
  'area protect area78',
  'area trust area78 user Mod',
];

/** Area 0 covers a quarter of the world, and group0 has 10,000 rules. */
export const NAMED_JOBS = {
  denydefault: ['group0', 'group7', '_GUESTS_'].flatMap((name) => [`p group ${name} denydefault`, 'p undo']),
  '/area protect': [
    'area protect area0',
    'area protect area77',
    'area unprotect area77',
    'p undo',
    'p undo',
    'p undo',
  ],
};

/** An operator makes these edits, and then a delegate does. They leave the rules much as they were. */
export const EDITS = [
  ...['p group group0 allow shop.buy.item1', 'p undo', 'p group group0 deny mod1.*', 'p undo'],
  ...['p group group7 allow warp.to.* for 1h', 'p group group7 clear warp.to.*'],
  ...['p global allow arena.kit.item1', 'p undo', 'p user player5 allow fe.protection.break.minecraft.ston'],
  ...['p user player5 zone area9 deny build.*', 'p undo', 'p user player5 value home.limit 3'],
  ...['p group group7 prefix [seven]', 'p undo', 'p user player5 spawn 1 64 1', 'p undo'],
  ...['p user player5 group add group0', 'p undo', 'p group group49 priority 60', 'p undo'],
  ...[
    'p group group8 parent add group7',
    'p undo',
    'p group fresh create',
    'p group fresh preset inherit bench',
  ],
  ...['p group fresh preset copy bench', 'p group fresh allow fe.internal.group.promotion'],
  ...['promote player6 fresh', 'p track ladder set fresh group9', 'p user player6 promote ladder', 'p undo'],
  ...[
    'p track ladder delete',
    'p group fresh delete',
    'role assign player5 helper',
    'role remove player5 helper',
  ],
  ...['area define plot 10 0 10 40 99 40', 'area redefine plot 10 0 10 50 99 50', 'area priority plot 2'],
  ...[
    'area entry plot Hello',
    'area rename plot lot',
    'area delete lot',
    'area trust area78 user player5',
    'area untrust area78 user player5',
  ],
  ...['area trust area78 group group7', 'area untrust area78 group group7'],
  ...['area owner area78 add user player5', 'area owner area78 remove user player5'],
  ...['area flag area78 containers allow', 'area flag area78 containers clear'],
  ...['p group group7 clone twin', 'p undo', 'area protect area79'],
];

/** Too large for a delegate's effect check, which refuses them. */
export const LARGEST_EDITS = [
  'area priority area0 1',
  ...['group7', 'group0'].flatMap((name) => [`p group ${name} rename other`, `p group ${name} delete`]),
];

export const LARGE_GROUP = [
  'p group members users',
  ...['deny chat.shout', 'rename citizens', 'delete'].flatMap((edit) => [
    `p group members ${edit}`,
    'p undo',
  ]),
];

export const READS = [
  ...['users', 'groups', 'zones', 'worlds', 'perms'].map((what) => `p list ${what}`),
  ...['p group group0', 'p global', 'p user player5', 'p group group0 perms', 'p page 600', 'p global perms'],
  ...['group0', '_ALL_', '_GUESTS_'].map((name) => `p group ${name} users`),
  ...['p search *', 'p search build.break.item1', 'p log', 'p log group0', 'p log #6', 'p track'],
  ...['p test shop.buy.item1', 'p explain player5 build.break.item1', 'p describe fe.perm.test'],
  ...['p preset list', 'p preset info bench', 'role list player5', 'role reload', 'p debug', 'p debug off'],
  ...['area list', 'area info area0', 'area info here', 'area show area0', 'area select area0'],
  ...['/fewand', '/fepos1 0 0 0', '/fepos2 9 9 9', '/expand 5 up', '/expandY', '/fepoly', '/desel'],
  ...['p why player5', 'p help', 'p help area', 'p explain player5 build', 'p explain player5 /kick'],
  ...['afk', 'spawn', 'p editor', 'p save', 'p reload'],
];

export const COMPLETIONS = [
  ...[
    '',
    'p ',
    'p test ',
    'p test fe.protection.break.minecraft.',
    'p describe ',
    'p test stone',
    'p user ',
    'p user player1',
  ],
  ...['p group ', 'p group group0 allow mod1.', 'p group group0 clear ', 'area info ', 'p undo '],
];

const fill = (start, piece, length, end = '') =>
  start + piece.repeat(Math.floor((length - start.length - end.length) / piece.length)) + end;

export const GUEST_COMPLETIONS = [
  ...COMPLETIONS,
  ...[fill('p test ', 'a.', 2047), fill('p user a allow ', 'a ', 2047), fill('tp ', 'a ', 2047)],
];

/** Ours take up to 8,192 characters. Most of these are mistakes, or are refused. */
export const GUEST_COMMANDS = [
  ...['p', 'p list perms', 'p test shop.buy.item1', 'p describe fe.protection.brake.minecraft.stone'],
  ...['p help', 'p test use.stoen', 'p test fe.protection.brake.minecraft.stone'],
  ...['area list', 'area info area5000', 'p user player5 zone aera77 allow a', 'p group grup0 perms'],
  ...[fill('p user a allow ', 'a ', 8192), fill('p ', 'x', 8192), fill('p list ', 'a ', 8192)],
];

/** A packet holds up to 32,767 characters. */
export const BACKEND_COMMANDS = [
  ...[
    'help',
    'msg player5 hello',
    'tp @a 1 2 3',
    fill('say ', 'a ', 32_767),
    fill('execute ', 'run execute ', 256),
  ],
  ...[
    fill('execute ', 'as @a ', 3000, 'run say a'),
    fill('execute ', 'as @a ', 32_767),
    fill('tp ', '1', 32_767),
  ],
  ...[fill('give @s stone{a:[', '{id:a},', 32_767, '1]}'), fill('tellraw @a [', '"[1]",', 32_767, '1]')],
  ...[fill('give @s stone', '{a:', 32_767), fill('tp @e[', 'tag=a,', 32_767, 'tag=a] 1 2 3')],
  ...[fill('data get entity @s ', 'a.', 32_767, 'a'), fill('give @s stone{a:[1', ' ', 32_767, 'x')],
];

const [player, group] = [
  { kind: 'user', name: 'player5' },
  { kind: 'group', name: 'group0' },
];
const at = { world: WORLD, x: 2000, y: 64, z: 2000 };
const node = 'build.break.item1';
const grid = { world: WORLD, x: 0, y: 64, z: 0, step: 14, columns: 400, rows: 400 };
const rule = (name) => ({ edit: { kind: 'rule', who: group, value: 'deny', node: name } });

export const REQUESTS = [
  ...[['pulse'], ['groups'], ['worlds'], ['areas', { world: WORLD }], ['areasAt', { at }]],
  ...['', 'group7'].map((search) => ['players', { search }]),
  ...['', 'stone'].map((search) => ['nodes', { who: group, search, open: ['fe.*', 'mod1.*'] }]),
  ...['nodeNames', 'zones'].map((route) => [route, { search: 'a' }]),
  ['player', { who: player }],
  ['shading', { who: player, node, grid }],
  ['explain', { who: player, node, at }],
  ['history', { search: '', limit: 200 }],
  ['entry', { id: 6 }],
  ...[['stage', rule('warp.to.item2')], ['unstage'], ['stage', rule('chat.channel.item2')], ['review']],
  ['apply', { commands: ['p group group0 deny chat.channel.item2'] }],
];
