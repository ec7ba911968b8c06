import type { Draft } from '../permissions/changes/draft';
import type { Model } from '../permissions/model';
import type { Resolver } from '../permissions/resolving/resolver';
import { refOf } from '../permissions/subjects/subjects';
import type { PlayerIdentity, PlayerRef } from '../permissions/types';
import { VANILLA_WORLDS, worldKey } from '../permissions/zones/worlds';
import type { Note } from './notes';

export interface Outcome {
  /** Such as `3 groups, 1 track`. */
  readonly summary: string;
  readonly notes: readonly Note[];
  /** To be said after the notes. */
  readonly remark?: string;
}

/** A file that has been read and found sound. */
export interface Importer {
  /** All whom it names, for a store that loads players on demand. */
  readonly players: readonly PlayerIdentity[];
  /** Can run more than once. `resolver` must answer from the draft's model. */
  write(draft: Draft, resolver: Resolver): Outcome;
}

/** Added to the name of an imported group where the store has one of that name. */
export const GROUP_SUFFIXES = { LuckPerms: '_lp', PermissionsEx: '_pex' } as const;

export function summaryOf(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .map(([noun, amount]) => `${amount} ${noun}${amount === 1 ? '' : 's'}`)
    .join(', ');
}

export function addTo<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key) ?? [];
  list.push(item);
  lists.set(key, list);
}

/** Bukkit calls a world by its folder. Undefined for a name that could be any world. */
export function bukkitWorld(name: string, levelName: string): string | undefined {
  const level = levelName.toLowerCase();
  const lower = name.toLowerCase();
  const dimension = {
    [level]: 'overworld',
    [`${level}_nether`]: 'the_nether',
    [`${level}_the_end`]: 'the_end',
  };
  // Not by worldKey, to which the extra worlds `nether` and `world_1` would be the nether and the end.
  const world = `minecraft:${Object.hasOwn(dimension, lower) ? dimension[lower] : lower}`;
  if ([...VANILLA_WORLDS.values()].includes(world)) return world;
  return /^[\w.-]+:[\w./-]+$/.test(name) ? worldKey(name) : undefined;
}

/** A name that commands can take, and that nothing has yet. */
export function freeName(wanted: string, suffix: string, isTaken: (name: string) => boolean): string {
  const stem = wanted.replace(/[^\p{L}\p{N}_.-]|^[.-]|\.$/gu, '_').slice(0, 56) || '_';
  let name = stem;
  for (let n = 1; isTaken(name); n++) name = stem + suffix + (n === 1 ? '' : n);
  return name;
}

/** The UUID decides. A name from an old file is not taken from whoever has it now. */
export function playerRef({ subjects }: Model, { uuid, name }: PlayerIdentity): PlayerRef {
  const known = subjects.player(uuid ? { uuid } : { name });
  if (known) return refOf(known) as PlayerRef;
  return { kind: 'player', uuid, name: name && subjects.named(name).length === 0 ? name : undefined };
}
