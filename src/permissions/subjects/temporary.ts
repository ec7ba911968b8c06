import { isInternal, KEYS, nodeKey, splitList } from '../nodes/nodes';
import type { Grant, GrantKind, RuleSet } from '../types';

/**
 * A temporary grant has a key of its own, whose value is when it ends. ForgeEssentials sees no grant in it, and
 * the rule that it covers is never touched.
 */
const PREFIX = 'fe.internal.temporary.';
const KINDS: readonly GrantKind[] = ['allow', 'deny', 'group'];

export function grantKey(kind: GrantKind, name: string): string {
  return `${PREFIX}${kind}.${name}`;
}

export function isGrantKey(key: string): boolean {
  return key.startsWith(PREFIX);
}

/** Down to the second, in UTC. */
export function formatEnd(ends: number): string {
  return new Date(ends).toISOString().replace(/\.\d+Z$/, 'Z');
}

/** A time with no offset is UTC, so that every machine reads the same. */
export function parseEnd(text: string): number | undefined {
  const parts = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[-+]\d\d:\d\d)?)?$/i.exec(
    text.trim(),
  );
  if (!parts) return undefined;
  const [, day = '', time = '00:00', offset = 'Z'] = parts;
  const ends = Date.parse(`${day}T${time}${offset.toUpperCase()}`);
  // Date.parse takes 30 February for a day in March.
  return Number.isNaN(ends) || !new Date(day).toISOString().startsWith(day) ? undefined : ends;
}

/** The grant that a stored rule stands for, if it is one. */
export function grantOf(node: string, value: string): Grant | undefined {
  const key = nodeKey(node);
  if (!isGrantKey(key)) return undefined;
  const kind = KINDS.find((candidate) => key.startsWith(grantKey(candidate, '')));
  const ends = parseEnd(value);
  const name = kind && node.slice(grantKey(kind, '').length);
  return kind && name && ends !== undefined ? { kind, name, ends } : undefined;
}

/** The grants in a rule set that have not ended, the last to end first. */
export function liveGrants(rules: RuleSet | undefined, now: number = Date.now()): Grant[] {
  const grants: Grant[] = [];
  for (const [key, { node, value }] of rules ?? []) {
    const grant = isGrantKey(key) && grantOf(node, value);
    if (grant && grant.ends > now) grants.push(grant);
  }
  return grants.sort((a, b) => b.ends - a.ends || a.kind.localeCompare(b.kind));
}

/** A rule set with its grants laid over it. Of two on one node, the sooner to end is on top. */
export function withGrants(stored: RuleSet, now?: number): { rules: RuleSet; until: number } {
  const rules = new Map([...stored].filter(([key]) => !isGrantKey(key)));
  const grants = liveGrants(stored, now);
  for (const grant of grants) {
    const { kind, name } = grant;
    if (kind === 'group') {
      const value = [...splitList(rules.get(KEYS.playerGroups)?.value), name].join(',');
      rules.set(KEYS.playerGroups, { node: KEYS.playerGroups, value });
    } else if (!isInternal(nodeKey(name))) {
      rules.set(nodeKey(name), { node: name, value: String(kind === 'allow'), grant });
    }
  }
  return { rules, until: grants.at(-1)?.ends ?? Infinity };
}

/** Why a rule under the prefix is no grant, if it is none. */
export function grantProblem(node: string, value: string): string | undefined {
  if (parseEnd(value) === undefined) return `"${value}" is not a time; write it as 2030-01-31T18:00:00Z`;
  if (grantOf(node, value)) return undefined;
  return `${node} must be ${PREFIX} followed by allow.NODE, deny.NODE or group.NAME`;
}
