import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type Bounds, boundsOf, type Point } from '../../permissions/zones/geometry';
import { DataError } from '../../storage/problems';
import type { Notes } from '../notes';
import { namesIn, treeOf } from '../source-file';
import type { Tree } from '../tree';

/** Each gives all that those before it give. */
export const [ACCESS, CONTAINERS, BUILD] = [1, 2, 3];

export interface Claim {
  readonly id: string;
  readonly file: string;
  readonly line: number;
  /** As Bukkit calls it. */
  readonly world: string;
  readonly bounds: Bounds;
  /** Empty for an administrators' claim, and for a subdivision. */
  readonly owner: string;
  /** By a UUID, `public` or `[a.permission]`. */
  readonly trust: ReadonlyMap<string, number>;
  readonly managers: readonly string[];
  readonly parent: string | undefined;
  readonly inheritsNothing: boolean;
}

/** No world is higher, and a claim reaches the top of its world. */
const TOP = 2031;
/** In the order that GriefPrevention reads them. Someone who is in two lists has the later. */
const LEVELS = { builders: BUILD, containers: CONTAINERS, accessors: ACCESS };
const FIELDS = [
  ...['lesser boundary corner', 'greater boundary corner', 'owner', 'managers', ...Object.keys(LEVELS)],
  ...['parent claim id', 'inheritnothing', 'claim id', 'modified date', 'is3d'],
];

function cornerOf(corner: Tree): [world: string, Point] {
  const [, world, ...numbers] =
    /^([^;]+);\s*(-?\d{1,9})\s*;\s*(-?\d{1,10})\s*;\s*(-?\d{1,9})$/.exec(corner.text()) ?? [];
  const [x = 0, y = 0, z = 0] = numbers.map(Number);
  if (!world) corner.fail(`${corner.key} must be WORLD;X;Y;Z, not "${corner.text()}"`);
  return [world.trim(), { x, y: Math.max(-TOP - 1, Math.min(y, TOP)), z }];
}

function readClaim(id: string, tree: Tree, notes: Notes): Claim {
  const fields = tree.fields();
  const needed = (name: string): Tree => fields.get(name.toLowerCase()) ?? tree.fail(`${name} is missing`);
  const [world, lesser] = cornerOf(needed('Lesser Boundary Corner'));
  const [, greater] = cornerOf(needed('Greater Boundary Corner'));
  const { low, high } = boundsOf(lesser, greater);
  const listed = (list: string): string[] =>
    (fields.get(list)?.items() ?? []).map((item) => item.text().toLowerCase()).filter(Boolean);
  for (const [key, stray] of fields)
    if (!FIELDS.includes(key))
      notes.add(
        'looser',
        stray,
        `claim_${id}`,
        `"${stray.key}" is left out: GriefPrevention itself has no such setting`,
      );
  const parent = fields.get('parent claim id')?.integer() ?? -1;
  return {
    ...{ id, world, file: tree.file, line: 1, owner: needed('Owner').text(), managers: listed('managers') },
    bounds: { low, high: fields.get('is3d')?.boolean() ? high : { ...high, y: TOP } },
    trust: new Map(
      Object.entries(LEVELS).flatMap(([list, level]) => listed(list).map((who) => [who, level] as const)),
    ),
    parent: parent < 0 ? undefined : String(parent),
    inheritsNothing: fields.get('inheritnothing')?.boolean() ?? false,
  };
}

/** Throws a DataError if any claim cannot be read: one that was skipped would be left open. */
export function readClaims(folder: string, notes: Notes): Claim[] {
  return namesIn(folder).flatMap((name) => {
    const file = join(folder, name);
    if (/^\d+$/.test(name))
      throw DataError.at(
        file,
        1,
        'this claim is in the format of an old GriefPrevention. Start the server once with a newer one, which converts it',
      );
    if (name.startsWith('_') || !name.endsWith('.yml')) return [];
    const tree = treeOf(file, notes);
    if (/^\d+\.yml$/.test(name) && tree.entries().length > 0)
      return readClaim(name.replace(/\.yml$/, ''), tree, notes);
    if (tree.entries().length > 0)
      tree.fail("a claim's file is called by its number, such as 12.yml. Rename it, or move it away");
    notes.add('looser', tree, undefined, 'this file is empty, so its claim is not protected');
    return [];
  });
}

/** Gives a switch of the config.yml beside the claims, such as `Claims.LockTrapDoors`. Undefined if it is not set. */
export function readConfig(folder: string, notes: Notes): (path: string) => boolean | undefined {
  const data = dirname(resolve(folder));
  const file = join(data, 'config.yml');
  const root = existsSync(file) ? treeOf(file, notes).fields().get('griefprevention') : undefined;
  if (!root)
    notes.add(
      'changed',
      { line: 1 },
      undefined,
      "there is no config.yml beside this folder, so GriefPrevention's default settings are assumed",
    );
  return (path) =>
    path
      .toLowerCase()
      .split('.')
      .reduce((tree: Tree | undefined, key) => tree?.fields().get(key), root)
      ?.boolean();
}
