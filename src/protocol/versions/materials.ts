import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';

type Names = ReadonlySet<string>;
type Section = 'blocks' | 'entities' | 'items' | 'traits';

interface Pairing<List> {
  readonly items: List;
  readonly blocks: List;
  readonly steps?: number;
}

/** data/materials.yaml explains the fields. */
export interface Projectile {
  readonly speed: number;
  readonly drag: number;
  readonly gravity: number;
  readonly drawn?: boolean;
  readonly weakest?: number;
  readonly lift?: number;
  readonly fan?: number;
  readonly burst?: number;
  readonly works?: boolean;
}

/** data/materials.yaml, where each `List` is a string of names. */
interface Tables<List> extends Readonly<Record<Section, Readonly<Record<string, List>>>> {
  readonly placedBlocks: Readonly<Record<string, string>>;
  readonly projectiles: Readonly<Record<string, Projectile>>;
  readonly reactions: readonly Pairing<List>[];
  readonly consumes: readonly Pairing<List>[];
}

let loaded: Tables<Names> | undefined;

function load(): Tables<Names> {
  const path = join(dirname(require.resolve('zonewarden/package.json')), 'data', 'materials.yaml');
  const file = parse(readFileSync(path, 'utf8')) as Tables<string> & { families: Record<string, string[]> };
  const expand = (list: string): string[] =>
    list.split(' ').flatMap((entry) => {
      const family = /\{(\w+)\}/.exec(entry)?.[1];
      if (!family) return entry;
      const members = file.families[family] ?? expand(file.items[family] as string);
      return members.map((member) => entry.replace(`{${family}}`, member));
    });
  const section = (name: Section): Record<string, Names> =>
    Object.fromEntries(Object.entries(file[name]).map(([key, list]) => [key, new Set(expand(list))]));
  const pairing = ({ items, blocks, steps }: Pairing<string>): Pairing<Names> => ({
    items: new Set(expand(items)),
    blocks: new Set(expand(blocks)),
    steps,
  });
  return {
    ...{ blocks: section('blocks'), entities: section('entities') },
    ...{ items: section('items'), traits: section('traits') },
    placedBlocks: file.placedBlocks,
    projectiles: file.projectiles,
    reactions: file.reactions.map(pairing),
    consumes: file.consumes.map(pairing),
  };
}

export function materials(): Tables<Names> {
  return (loaded ??= load());
}

/** Whether a name is in any of those lists. A list that does not exist is a bug, and throws. */
export function isListed(section: Section, name: string, ...lists: readonly string[]): boolean {
  return lists.some((list) => (materials()[section][list] as Names).has(name));
}
