import { type Bounds, contains, intersection, type Region, volume } from '../../permissions/zones/geometry';
import { GLOBAL, type GuardedRegion, lineage } from './regions-file';

/** What becomes one zone: a region, or the place where two of one priority overlap. */
export interface RegionSet {
  readonly name: string;
  readonly line: number;
  /** Undefined for the whole world. */
  readonly shape: Region | undefined;
  readonly priority: number;
  /** The regions that hold every block of it. */
  readonly throughout: readonly GuardedRegion[];
  /** Those that have as much say, in a part of it. */
  readonly partly: readonly GuardedRegion[];
  /** Those that WorldGuard asks after these. */
  readonly beneath: readonly GuardedRegion[];
  readonly isOverlap: boolean;
}

type Shaped = GuardedRegion & { readonly shape: Region };

/** Two polygons whose boxes share more columns than this are taken to overlap. */
const MAX_COLUMNS_TRIED = 250_000;

function overlaps(a: Region, b: Region): boolean {
  const box = intersection(a, b);
  if (!box || (!a.points && !b.points)) return box !== undefined;
  const { low, high } = box;
  if ((high.x - low.x + 1) * (high.z - low.z + 1) > MAX_COLUMNS_TRIED) return true;
  for (let x = low.x; x <= high.x; x++) {
    for (let z = low.z; z <= high.z; z++)
      if (contains(a, x, low.y, z) && contains(b, x, low.y, z)) return true;
  }
  return false;
}

function isWithin(inner: Bounds, outer: Bounds): boolean {
  return volume(intersection(inner, outer) as Bounds) === volume(inner);
}

/** The shape of what two regions share, if one area can have it. */
function sharedShape(a: Region, b: Region): Region | undefined {
  if (!a.points && !b.points) return { ...(intersection(a, b) as Bounds), shape: 'BOX' };
  return !b.points && isWithin(a, b) ? a : !a.points && isWithin(b, a) ? b : undefined;
}

/**
 * WorldGuard asks all regions of the top priority together, and here one area comes first. So each overlap gets
 * an area of its own. It is no larger than either and is listed before both, which puts it first.
 */
export function regionSetsOf(
  regions: readonly GuardedRegion[],
  hasRules: (region: GuardedRegion) => boolean,
): RegionSet[] {
  const global = regions.filter(({ id, shape }) => id === GLOBAL && !shape);
  const shaped = regions
    .filter((region): region is Shaped => region.shape !== undefined)
    .sort((a, b) => lineage(b).length - lineage(a).length);
  const speaking = shaped.filter(hasRules);
  const around = (shape: Region, priority: number, own: readonly GuardedRegion[]): Shaped[] => {
    const family = new Set(own.flatMap(lineage));
    return speaking.filter(
      (other) => other.priority <= priority && overlaps(shape, other.shape) && !family.has(other),
    );
  };
  const beneath = (shape: Region, priority: number): GuardedRegion[] => [
    ...around(shape, priority - 1, []),
    ...global.filter(hasRules),
  ];
  const overlapOf = (a: Shaped, b: Shaped): RegionSet[] => {
    const isChild = lineage(a).includes(b);
    if (a.priority !== b.priority || !overlaps(a.shape, b.shape) || (isChild && isWithin(a.shape, b.shape)))
      return [];
    const exact = sharedShape(a.shape, b.shape);
    const shape = exact ?? { ...(intersection(a.shape, b.shape) as Bounds), shape: 'BOX' };
    const throughout = !exact ? [] : isChild ? [a] : [a, b];
    const { priority, line } = a;
    const others = around(shape, priority, throughout);
    // A box around the overlap can reach out of both, into what lies beneath.
    const partly = exact ? others.filter((other) => other.priority === priority) : [...others, ...global];
    return [
      {
        name: `${a.id}_and_${b.id}`,
        line,
        shape,
        priority,
        throughout,
        partly,
        beneath: beneath(shape, priority),
        isOverlap: true,
      },
    ];
  };
  const whole = (region: GuardedRegion): RegionSet => ({
    ...{ name: region.id, line: region.line, shape: region.shape, priority: region.priority },
    ...{ throughout: [region], partly: [], isOverlap: false },
    beneath: region.shape ? beneath(region.shape, region.priority) : [],
  });
  return [
    ...speaking.flatMap((a, i) => speaking.slice(i + 1).flatMap((b) => overlapOf(a, b))),
    ...[...shaped, ...global].map(whole),
  ];
}
