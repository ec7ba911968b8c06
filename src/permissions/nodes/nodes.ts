/** Keys that ForgeEssentials reserves for its own bookkeeping. */
export const KEYS = {
  group: 'fe.internal.group',
  priority: 'fe.internal.group.priority',
  includes: 'fe.internal.group.includes',
  parents: 'fe.internal.group.parents',
  promotion: 'fe.internal.group.promotion',
  playerUuid: 'fe.internal.player.uuid',
  playerName: 'fe.internal.player.name',
  playerGroups: 'fe.internal.player.groups',
  playerRoles: 'fe.internal.player.roles',
  rolesImported: 'fe.internal.roles.imported',
  presets: 'fe.internal.group.presets',
  playerKnown: 'fe.internal.player.known',
  playerSeen: 'fe.internal.player.seen',
  mute: 'fe.internal.mute',
  muteReason: 'fe.internal.mute.reason',
  ban: 'fe.internal.ban',
  banReason: 'fe.internal.ban.reason',
  gameModeBefore: 'fe.internal.player.gamemode',
  prefix: 'fe.internal.prefix',
  suffix: 'fe.internal.suffix',
  spawn: 'fe.internal.spawn.location',
  spawnBed: 'fe.internal.spawn.bed',
  zoneEntry: 'fe.internal.zone.entry',
  zoneExit: 'fe.internal.zone.exit',
  zoneImported: 'fe.internal.zone.imported',
  fromLuckPerms: 'fe.internal.import.luckperms',
  fromPermissionsEx: 'fe.internal.import.permissionsex',
  zoneHidden: 'fe.internal.zone.hidden',
  zoneProtected: 'fe.internal.zone.protected',
  zoneOwner: 'fe.internal.zone.owner',
  zoneTrusted: 'fe.internal.zone.trusted',
  zoneClaimed: 'fe.internal.zone.claimed',
  plotOwner: 'fe.internal.plot.owner',
  plotOwnerName: 'fe.internal.plot.ownername',
} as const;

export const TRACK_PREFIX = 'fe.internal.track.';

export const MAX_NODE_LENGTH = 512;
export const MAX_NODE_DEPTH = 64;

export const GROUP_LIST_KEYS: ReadonlySet<string> = new Set([KEYS.playerGroups, KEYS.includes, KEYS.parents]);

const FREE_TEXT_KEYS: ReadonlySet<string> = new Set([
  KEYS.prefix,
  KEYS.suffix,
  KEYS.zoneEntry,
  KEYS.zoneExit,
  KEYS.muteReason,
  KEYS.banReason,
  KEYS.plotOwnerName,
  KEYS.playerName,
  KEYS.playerRoles,
  KEYS.presets,
  ...GROUP_LIST_KEYS,
]);

/** Keys that only record that a group or a player exists. */
export const BOOKKEEPING: ReadonlySet<string> = new Set([KEYS.group, KEYS.playerKnown, KEYS.playerSeen]);

/** The form in which nodes are compared. */
export function nodeKey(node: string): string {
  const lower = node.toLowerCase();
  return lower.includes('+') ? lower.replaceAll('+', '*') : lower;
}

/** A key's first segment. All the keys that can decide a node share it, but for `*`. */
export function rootOf(key: string): string {
  const dot = key.indexOf('.');
  return dot < 0 ? key : key.slice(0, dot);
}

export function isInternal(key: string): boolean {
  return key.startsWith('fe.internal.');
}

/** True for keys whose value is a name or a message, where `False` is just a word. */
export function holdsFreeText(key: string): boolean {
  return FREE_TEXT_KEYS.has(key) || key.startsWith(TRACK_PREFIX);
}

/** Reduces `FALSE `, or `false # not yet`, to `false`. Only free text keeps spaces at its end. */
export function canonicalValue(key: string, value: string): string {
  if (value === 'true' || value === 'false' || holdsFreeText(key)) return value;
  return /^\s*(true|false)\s*(?:(?:[#!;]|\/\/).*)?$/is.exec(value)?.[1]?.toLowerCase() ?? value.trimEnd();
}

/** Any text but `false` allows. No text at all is a slip, and must not open anything. */
export function allows(value: string): boolean {
  return value !== '' && value.toLowerCase() !== 'false';
}

export function splitList(value: string | undefined): string[] {
  if (!value) return [];
  return value
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Why a node is too large to check or store, if it is. */
export function nodeSizeProblem(node: string): string | undefined {
  if (node.length > MAX_NODE_LENGTH) return `a node has at most ${MAX_NODE_LENGTH} characters`;
  if (node.length > MAX_NODE_DEPTH && node.split('.').length > MAX_NODE_DEPTH) {
    return `a node has at most ${MAX_NODE_DEPTH} parts`;
  }
  return undefined;
}

/** Why a new rule cannot use this node, if it cannot. */
export function nodeProblem(node: string): string | undefined {
  const tooLarge = nodeSizeProblem(node);
  if (tooLarge) return tooLarge;
  if (/<.*>/.test(node)) return 'it is a template; put a real name in place of the <...> part';
  const stray = /[^\p{L}\p{N}_\-.:/*+]/u.exec(node);
  if (stray) return `a node cannot contain ${JSON.stringify(stray[0])}`;
  const parts = nodeKey(node).split('.');
  if (parts.includes('')) return 'it has an empty part';
  const misplaced = parts.some((part, i) => part.includes('*') && (part !== '*' || i < parts.length - 1));
  return misplaced ? '* only works as the whole last part, as in shop.*' : undefined;
}

/** Whether a rule on `ruleKey` applies to `key` by ForgeEssentials' wildcards alone. */
export function covers(ruleKey: string, key: string): boolean {
  if (ruleKey === key || ruleKey === '*') return true;
  const end = ruleKey.length - 2;
  return (
    (key.length === end || key[end] === '.') &&
    ruleKey.endsWith('.*') &&
    key.startsWith(ruleKey.slice(0, end))
  );
}
