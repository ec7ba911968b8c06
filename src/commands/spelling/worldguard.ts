import { FLAGS } from '../../../grammar/area-command';
import { PROTECTION_FLAGS } from '../../permissions/zones/flags';
import { advise, type Rewrite, rewrite } from './rewrite';

const STATES: ReadonlyMap<string, string> = new Map([
  ...['allow', 'true', 'on', 'yes'].map((word) => [word, 'allow'] as const),
  ...['deny', 'false', 'off', 'no'].map((word) => [word, 'deny'] as const),
  ...['clear', 'none', 'unset', 'reset'].map((word) => [word, 'clear'] as const),
]);

/** Our flags, by WorldGuard's that they take in. Each covers more than one of those does. */
const WIDER_FLAGS: Readonly<Record<string, readonly string[]>> = {
  build: ['block-break', 'block-place', 'vehicle-place', 'vehicle-destroy', 'block-trampling'],
  containers: ['chest-access', 'chests', 'use-anvil'],
  animals: ['damage-animals', 'ride'],
  'switches doors': ['use', 'interact'],
  explosions: ['tnt', 'explosion', 'creeper-explosion', 'other-explosion', 'ghast-fireball', 'wither-damage'],
  fire: ['fire-spread', 'lava-fire', 'lighter'],
  liquids: ['water-flow', 'lava-flow'],
  monsters: ['mob-spawning', 'mobs'],
};

const NODE_FLAGS: ReadonlyMap<string, string> = new Map([
  ['sleep', 'fe.protection.sleep'],
  ['send-chat', 'fe.chat.chat'],
  ['enderpearl', 'fe.protection.use.minecraft.ender_pearl'],
  ['chorus-fruit-teleport', 'fe.protection.use.minecraft.chorus_fruit'],
]);

function flagCommand(area: string, typedFlag: string, value: string): string {
  const flag = typedFlag.toLowerCase();
  const state = STATES.get(value.toLowerCase());
  const everyone = `p global zone ${area}`;
  const denials = (prefix: string): string[] => [
    `${everyone} deny ${value.replace(/[^\s,]+/g, (name) => prefix + name.replace(/^(\/|minecraft:)/, '')).replace(/[\s,]+/g, ' ')}`,
  ];
  if (/(^|\s)-g\s/.test(value))
    advise(
      `${PROTECTION_FLAGS.join(', ')} are for visitors, and the other flags for everyone. For one group, set a rule:`,
      `p group GROUP zone ${area} deny NODE`,
    );
  if (flag === 'greeting' || flag === 'farewell')
    return `${flag === 'greeting' ? 'entry' : 'exit'} ${area} ${value}`;
  if (/^game-?mode$/.test(flag))
    advise('A game mode is a value here:', `${everyone} value fe.protection.gamemode ${value || 'MODE'}`);
  if (value && flag === 'blocked-cmds') advise('Commands are denied by rules here:', ...denials('command.'));
  if (value && flag === 'deny-spawn')
    advise('Mobs are banned by rules here:', ...denials('fe.protection.mobspawn.'));
  if (NODE_FLAGS.has(flag))
    advise(`${flag} is a rule here:`, `${everyone} ${state ?? 'deny'} ${NODE_FLAGS.get(flag)}`);
  const wider = Object.keys(WIDER_FLAGS).find((ours) => WIDER_FLAGS[ours]?.includes(flag));
  if (wider)
    advise(
      `There is no flag ${flag}. The nearest covers more than it does: see /p help flag.`,
      ...wider.split(' ').map((ours) => `area flag ${area} ${ours} ${state ?? ''}`.trim()),
    );
  return `flag ${area} ${typedFlag} ${state ?? value}`;
}

function trustee(name: string): string {
  return /^g:/i.test(name) ? `group ${name.slice(2)}` : name;
}

/** WorldGuard takes several names, and we take one. */
function forEach(start: string, names: string): string {
  const [first = '', ...others] = names.split(/[\s,]+/).filter(Boolean);
  const write = (name: string): string => `${start} ${trustee(name)}`;
  if (others.length === 0) return write(first);
  return advise(
    'Give one name in each command:',
    ...[first, ...others.slice(0, 9)].map((name) => `area ${write(name)}`),
  );
}

const ONE_TRUSTEE = '(?!(?:user|group)\\s|-)';

/** Lines that parse as they are, and cannot mean what they would do. */
export const AREA_SLIPS: readonly Rewrite[] = [
  rewrite('((?:un)?trust \\S+|owner \\S+ (?:add|remove)) g:<word>', '$1 group $2'),
  rewrite('entry <word> (allow|deny)', (area, state) =>
    advise(
      '/area entry sets a greeting. To let visitors in or keep them out:',
      `area flag ${area} entry ${state}`,
    ),
  ),
];

/** What follows `/area`, as WorldGuard has it. */
export const WORLDGUARD: readonly Rewrite[] = [
  rewrite('(?:create|def|d|new)(?: <rest>)?', 'define $1'),
  rewrite('claim <word>', (area) =>
    advise(
      'That takes three commands here:',
      `area define ${area}`,
      `area protect ${area}`,
      `area owner ${area} add PLAYER`,
    ),
  ),
  rewrite('((?:re)?define \\S+(?: [a-z]+)?) (-?\\d+) (-?\\d+) (-?\\d+) (-?\\d+)', (start, x1, z1, x2, z2) =>
    advise('A corner is X Y Z. For the full height:', `area ${start} ${x1} -64 ${z1} ${x2} 319 ${z2}`),
  ),
  rewrite('(?:update|move) <rest>', 'redefine $1'),
  rewrite('(?:remove|rem|del) <word>', 'delete $1'),
  rewrite('(?:i|info|here)', 'info here'),
  rewrite('i <word>', 'info $1'),
  rewrite('(?:sel|s) <word>', 'select $1'),
  rewrite('flags <word>', 'flag $1'),
  rewrite('(?:setpriority|pri) <rest>', 'priority $1'),
  rewrite('(?:setparent|parent) <word>(?: \\S+)?', (area) =>
    advise(
      'Areas have no parents. Where two overlap, the one with the higher priority is asked first:',
      `area priority ${area} 1`,
    ),
  ),
  rewrite(`(?:addmember|addmem|am|trust) <word> ${ONE_TRUSTEE}<rest>`, (area, names) =>
    forEach(`trust ${area}`, names),
  ),
  rewrite(
    `(?:removemember|remmember|removemem|remmem|rm|untrust) <word> ${ONE_TRUSTEE}<rest>`,
    (area, names) => forEach(`untrust ${area}`, names),
  ),
  rewrite(`(?:addowner|ao|owner add) <word> ${ONE_TRUSTEE}<rest>`, (area, names) =>
    forEach(`owner ${area} add`, names),
  ),
  rewrite(`(?:removeowner|ro|owner remove) <word> ${ONE_TRUSTEE}<rest>`, (area, names) =>
    forEach(`owner ${area} remove`, names),
  ),
  rewrite('owner <word> (?!(?:add|remove)$)<word>', (area, name) =>
    advise('Say whether to add or remove:', `area owner ${area} add ${name}`),
  ),
  // Those are whom our protection flags are for.
  rewrite(`(?:flag|f) <word> (${PROTECTION_FLAGS.join('|')}) -g non_?members <word>`, flagCommand),
  rewrite('(?:flag|f) <word> (-g \\S+) <word> <rest>', (area, group, flag, value) =>
    flagCommand(area, flag, `${group} ${value}`),
  ),
  rewrite('(?:flag|setflag|f) <word> <word>(?: <rest>)?', flagCommand),
  rewrite(`<word> flag (${FLAGS.join('|')}) <word>`, flagCommand),
  rewrite('<word> (info|protect|unprotect|delete|show|select)', '$2 $1'),
];
