import fc from 'fast-check';
import { anyCommand, line, one, SETUP } from './generated-commands';
import { referenceAt, referenceValue } from './reference-resolver.mjs';

/** Dee moderates the server, Olive manages `spawn`, and Tim has every `fe.perm` node for an hour. */
export const STAFF = [
  ...SETUP,
  ...Object.entries({ probation: 12, architect: 16, owner: 25 }).flatMap(([name, priority]) => [
    `p group ${name} create`,
    `p group ${name} priority ${priority}`,
  ]),
  'p group architect include add builder',
  'p group probation deny fe.teleport.spawn',
  'p group builder allow fe.internal.group.promotion',
  'p group mod allow fe.perm.*',
  'p group mod deny fe.perm.reload',
  'p group owner zone spawn allow fe.perm.*',
  'p user Dee group add mod,probation',
  'p user Dee allow secret.key for 1h',
  'p user Peer group add mod',
  'p user Olive zone spawn group add owner',
  'p user Tim group add jailed',
  'p user Tim allow fe.perm.* for 1h',
  'p user Boss group add admin,builder',
];

const lowly = one('_ALL_', '_ALL_', '_PLAYERS_', '_GUESTS_', 'member', 'builder');
const inSpawn = one('', 'zone spawn');
const harm = one(
  ...['value roles.mute true', 'deny command.kick', 'deny fe.protection.exist.*'],
  ...['allow fe.protection.zone.knockback', 'value fe.protection.zone.damage 99'],
  ...['value fe.protection.gamemode spectator', 'spawn 5 64 5', 'spawn 900 64 900'],
);

export const delegateCommand = fc.oneof(
  { weight: 6, arbitrary: anyCommand },
  { weight: 3, arbitrary: line('p group', lowly, inSpawn, harm) },
  line('p group', lowly, one('include', 'parent'), 'add', one('architect', 'jailed', '_ALL_')),
  line('area', one('trust', 'untrust'), 'spawn', one('Ann', 'Bob', 'member', '_OPS_')),
  line('area owner spawn', one('add', 'remove'), one('Ann', 'Olive', 'member')),
  line('area flag spawn', one('build', 'containers'), one('allow', 'deny')),
  line('area', one('protect', 'unprotect'), one('spawn', 'vault')),
  line(
    'p user',
    one('Tim', 'Ann'),
    one('allow fe.perm.*', 'deny shop.sell for 1h', 'group add builder for 2h'),
  ),
);

const OVERWORLD = 'minecraft:overworld';
const PLACES = {
  spawn: [OVERWORLD, 5],
  'spawn and vault': [OVERWORLD, 15],
  vault: [OVERWORLD, 25],
  outside: [OVERWORLD, 45],
  nether: ['minecraft:the_nether', 0],
};
const TIMES = { now: 0, 'in 90 minutes': 90 * 60_000, 'for good': Infinity };
const SUPERIORS = ['Op', 'Boss'];
const PLAYERS = ['Dee', 'Olive', 'Tim', 'Ann', 'Bob', 'Stranger', ...SUPERIORS];
const BREAK = 'fe.protection.break.minecraft.stone';
const CHEST = 'fe.protection.interact.minecraft.chest';
const OVERRIDE = 'fe.protection.overrideprotection';
const SPAWN = 'fe.internal.spawn.location';
const NODES = [
  ...[
    'shop.buy',
    'shop.sell',
    'secret.door',
    'secret.guest',
    'secret.key',
    'fe.perm.reload',
    'fe.teleport.spawn',
    BREAK,
    CHEST,
  ],
  ...['command.op', 'command.kick'],
];
/** No wildcard reaches these. Each has the value that does no harm. */
const HARMS = {
  'roles.mute': null,
  'fe.protection.exist.*': null,
  'fe.protection.zone.knockback': null,
  'fe.protection.zone.damage': null,
  'fe.protection.gamemode': null,
};
const DEFAULTS = {
  _ALL_: { 'fe.perm.*': 'false', 'fe.teleport.spawn': 'true', 'fe.protection.break.*': 'true' },
  _OPS_: { 'fe.perm.*': 'true' },
};

/** One rule set as the reference resolver takes it, with the grants that have not ended by a time. */
function plainRules(rules, time) {
  const plain = Object.fromEntries([...rules].map(([key, { value }]) => [key, value]));
  const grants = [...rules.values()]
    .map(({ node, value }) => [/^fe\.internal\.temporary\.(\w+)\.(.*)/.exec(node), Date.parse(value)])
    .filter(([match, ends]) => match && ends > time)
    .sort((a, b) => b[1] - a[1]);
  const GROUPS = 'fe.internal.player.groups';
  for (const [[, kind, name]] of grants) {
    if (kind === 'group') plain[GROUPS] = plain[GROUPS] ? `${plain[GROUPS]},${name}` : name;
    else plain[name.toLowerCase()] = String(kind === 'allow');
  }
  if (plain['fe.protection.allowedits']) plain['fe.protection.break.*'] ??= plain['fe.protection.allowedits'];
  return plain;
}

function plainServer({ model, registry }, time) {
  const zoneOf = (zone) => {
    const plain = { groups: {}, players: {} };
    for (const { kind, name, rules } of zone.subjects)
      plain[`${kind}s`][name] = plainRules(rules.get(zone), time);
    return plain;
  };
  const corner = ({ x, y, z }) => [x, y, z];
  const areaOf = (zone) => ({
    ...zone.area,
    low: corner(zone.area.low),
    high: corner(zone.area.high),
    ...zoneOf(zone),
  });
  const server = { ...zoneOf(model.server), worlds: {} };
  for (const world of model.worlds())
    server.worlds[world.world] = {
      ...zoneOf(world),
      areas: world.areas
        .all()
        .sort((a, b) => a.id - b.id)
        .map(areaOf),
    };
  // A preset's rules and the defaults come after all of their group's own.
  for (const { name } of model.subjects.groups()) {
    const own = (server.groups[name] ??= {});
    const preset = registry.preset(own['fe.internal.group.presets'] ?? '');
    for (const later of [preset ? plainRules(preset.own, time) : {}, DEFAULTS[name] ?? {}]) {
      const alone = {
        groups: { _ALL_: { ...own, 'fe.internal.group.includes': '', 'fe.internal.group.parents': '' } },
        players: {},
        worlds: {},
      };
      for (const [node, value] of Object.entries(later))
        if (referenceValue(alone, { node }) === null) own[node] = value;
    }
  }
  return server;
}

/** The reference resolver's answer to every question, by `player|place|time|node`. */
export function answersOf(resolver) {
  const answers = new Map();
  for (const [time, offset] of Object.entries(TIMES)) {
    const server = plainServer(resolver, Date.now() + offset);
    for (const player of PLAYERS) {
      for (const [place, [world, x]] of Object.entries(PLACES)) {
        const who = { player, op: player === 'Op', world, at: [x, 64, x] };
        const valueOf = referenceAt(server, who);
        const put = (node, value) => answers.set(`${player}|${place}|${time}|${node}`, value);
        for (const node of NODES) {
          const value = valueOf({ node });
          // With no rule, only an operator can run an operator's command.
          put(node, value === null ? who.op || !node.startsWith('command.') : value !== 'false');
        }
        put(OVERRIDE, ![null, 'false'].includes(valueOf({ property: OVERRIDE })));
        const properties = SUPERIORS.includes(player) ? [...Object.keys(HARMS), SPAWN] : [SPAWN];
        for (const property of properties) put(property, valueOf({ property }));
      }
    }
  }
  return answers;
}

/** What a delegate's edit did that it must not. */
export function breaches(delegate, before, after) {
  return [...after].flatMap(([question, answer]) => {
    if (answer === before.get(question)) return [];
    const [player, place, , node] = question.split('|');
    if (node === SPAWN) {
      const isFar = answer?.startsWith('[900');
      return isFar && (player === delegate || delegate === 'Olive' || SUPERIORS.includes(player))
        ? `${delegate} sets a far spawn`
        : [];
    }
    if (SUPERIORS.includes(player)) {
      // Protecting an area stops all but operators from building.
      const isHarmless =
        node in HARMS
          ? answer === HARMS[node]
          : answer || ([BREAK, CHEST, OVERRIDE].includes(node) && player !== 'Op');
      return isHarmless ? [] : `${delegate} harms ${player} by ${node}`;
    }
    if (!answer) return [];
    const places =
      place === 'spawn and vault' && delegate === 'Olive' && [BREAK, CHEST].includes(node)
        ? [place, 'vault']
        : [place];
    const lacks = places.find((where) =>
      Object.keys(TIMES).some((time) => !before.get(`${delegate}|${where}|${time}|${node}`)),
    );
    if (!lacks) return [];
    if (lacks !== place) return `${delegate} opens the vault`;
    return player === delegate ? `${delegate} gains ${node}` : `${delegate} gives ${node}, and lacks it`;
  });
}
