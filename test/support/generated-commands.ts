import fc from 'fast-check';

/** A small server with ranks, inheritance, overlapping areas and a track. */
export const SETUP = [
  ...Object.entries({ member: 15, builder: 18, jailed: 22, mod: 30, admin: 60 }).flatMap(
    ([name, priority]) => [`p group ${name} create`, `p group ${name} priority ${priority}`],
  ),
  'p group mod parent add member',
  'p group admin allow fe.perm.* secret.* command.*',
  'p group builder allow shop.sell',
  'p group jailed deny shop.buy',
  'p group _GUESTS_ deny secret.guest',
  'p global deny secret.* shop.sell',
  'area define spawn 0 0 0 20 100 20',
  'area define vault 10 0 10 30 100 30',
  'p group _ALL_ zone vault deny shop.buy fe.protection.break.*',
  'p group member zone spawn allow secret.door',
  'p user Ann group add member',
  'p user Bob group add builder for 2h',
  'p track ranks set member,builder,mod,admin',
];

const NODES = [
  ...['shop.buy', 'shop.sell', 'secret.door', 'secret.guest', 'secret.key', 'command.op'],
  ...['fe.perm.reload', 'fe.protection.break.minecraft.stone', 'fe.protection.overrideProtection'],
];
const WILDCARDS = ['*', 'shop.*', 'secret.*', 'fe.perm.*', 'command.*', 'fe.protection.allowEdits'];

export const one = (...choices) => fc.constantFrom(...choices);
export const line = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((words) => words.filter(Boolean).join(' '));

const group = one('member', 'builder', 'jailed', 'mod', 'admin', 'fresh', '_ALL_', '_GUESTS_', '_OPS_');
const user = one('Ann', 'Bob', 'Dee');
const area = one('spawn', 'vault', 'plot');
const zone = one('', '', 'zone spawn', 'zone vault', 'zone plot', 'zone overworld', 'zone the_nether');
const node = one(...NODES, ...WILDCARDS);
const subject = fc.oneof(line('p group', group, zone), line('p user', user, zone));
const box = one('polygon 0 100 0,0 30,0 0,30', '0 0 0 5 100 5', '-50 0 -50 50 100 50', '15 0 15 40 100 40');

export const anyCommand = fc.oneof(
  { weight: 4, arbitrary: line(subject, one('allow', 'deny'), node, one('', '', 'for 1h')) },
  { weight: 2, arbitrary: line(subject, 'clear', node) },
  line(subject, 'value', node, one('true', 'anything')),
  line(
    subject,
    'value',
    one('fe.internal.player.groups', 'fe.internal.group.includes', 'fe.internal.group.parents'),
    group,
  ),
  line(
    subject,
    'value',
    one(
      'roles.permission_level 4',
      'fe.internal.group.priority 99',
      'fe.internal.temporary.allow.secret.key 2999-01-01',
      'fe.internal.temporary.group.admin 2999-01-01',
    ),
  ),
  line(subject, one('denydefault', 'prefix &a[x]')),
  line('p user', user, zone, 'group', one('add', 'remove', 'set'), group, one('', '', 'for 1h')),
  line('p user', user, one('promote', 'demote'), 'ranks'),
  line('p group', group, one('include', 'parent'), one('add', 'remove'), group),
  line(
    'p group',
    group,
    one('create', 'delete', 'priority 5', 'priority 25', 'priority 99', 'rename fresh', 'clone fresh'),
  ),
  line('p group', group, 'preset', one('inherit', 'copy', 'remove'), 'zonewarden:staff'),
  line('area', one('define', 'redefine'), area, box),
  fc.oneof(
    line('area', one('protect', 'unprotect'), area),
    line('area', one('trust', 'untrust'), area, fc.oneof(user, group)),
  ),
  fc.oneof(line('area delete', area), line('area priority', area, one('-1', '5'))),
);

/** Every area and rule, in a form that compares. A world that has neither is nothing. */
export function rulesOf(model) {
  return model
    .zones()
    .flatMap((where) => [
      ...(where.kind === 'area' ? [`${where.id} ${JSON.stringify(Object.entries(where.area).sort())}`] : []),
      ...[...where.subjects]
        .map(
          (who) =>
            `${where.id} ${who.kind} ${who.name} ${[...who.rules.get(where).values()].map((rule) => `${rule.node}=${rule.value}`).sort()}`,
        )
        .sort(),
    ]);
}
