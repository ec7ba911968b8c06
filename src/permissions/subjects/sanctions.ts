import { KEYS } from '../nodes/nodes';
import type { Rule, RuleSet } from '../types';
import { parseEnd } from './temporary';

export type SanctionKind = 'mute' | 'ban';

/** A mute or a ban. It is kept among a player's own server-wide rules, where nothing else can beat it. */
export interface Sanction {
  readonly rule: Rule;
  /** Infinity if it lasts until it is lifted. */
  readonly ends: number;
  readonly reason?: string;
}

export const FOREVER = 'forever';

/** The one in force. An end that cannot be read never comes. */
export function sanctionIn(rules: RuleSet | undefined, kind: SanctionKind): Sanction | undefined {
  const rule = rules?.get(KEYS[kind]);
  if (!rule) return undefined;
  const ends = parseEnd(rule.value) ?? Infinity;
  return ends > Date.now() ? { rule, ends, reason: rules?.get(KEYS[`${kind}Reason`])?.value } : undefined;
}

/** Why a value is not a sanction's end, if it is none. */
export function sanctionProblem(value: string): string | undefined {
  if (value.trim().toLowerCase() === FOREVER || parseEnd(value) !== undefined) return undefined;
  return `"${value}" is not a time; write it as 2030-01-31T18:00:00Z or ${FOREVER}, or remove it`;
}
