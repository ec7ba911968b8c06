import type { Model } from '../model';
import { splitList, TRACK_PREFIX } from '../nodes/nodes';

export interface Track {
  readonly name: string;
  /** From the lowest rank to the highest. */
  readonly groups: readonly string[];
}

/** A track is a list of groups, kept server-wide on `_ALL_`. */
export function trackKey(name: string): string {
  return TRACK_PREFIX + name;
}

export function tracksOf(model: Model): Track[] {
  return [...(model.everyone.rules.get(model.server) ?? [])]
    .filter(([key]) => key.startsWith(TRACK_PREFIX))
    .map(([, { node, value }]) => ({ name: node.slice(TRACK_PREFIX.length), groups: splitList(value) }));
}
