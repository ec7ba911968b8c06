import type { CommandServices } from '../commands/context';
import type { Change } from '../permissions/changes/changes';
import { contains, formatPoint, type Region } from '../permissions/zones/geometry';
import { nodesRuledIn, type Probe, type Side } from './probes';

function describe({ shape, low, high, points = [] }: Region): string {
  return [shape, formatPoint(low), formatPoint(high), ...points.flatMap(({ x, z }) => [x, z])].join();
}

/** Only a box tells by its corners, so for another shape this can be false although it holds. */
function surelyHolds(outer: Region, inner: Region): boolean {
  if (outer.shape !== 'BOX') return describe(outer) === describe(inner);
  return [inner.low, inner.high].every(({ x, y, z }) => contains(outer, x, y, z));
}

/** The questions about blocks that enter or leave an area with its new outline. Takes the model before the changes. */
export function outlineProbes(services: CommandServices, changes: readonly Change[]): Probe[] {
  const latest = new Map(
    changes.flatMap((change) => (change.op === 'area' ? [[change.id, change.area]] : [])),
  );
  return [...latest].flatMap(([id, area]) => {
    const zone = services.resolver.model.zone(id);
    if (!area || zone?.kind !== 'area') return [];
    const part = (only: Side, words: string, held: Region, other: Region): Probe[] => {
      if (surelyHolds(other, held)) return [];
      const where = `${other.shape === 'BOX' ? 'the' : 'any'} blocks ${words} ${area.name}`;
      const spot = { where, world: zone.parent.world, areas: [id], only };
      return nodesRuledIn(services, zone).map((node) => ({ spot, node }));
    };
    return [...part('after', 'added to', area, zone.area), ...part('before', 'taken from', zone.area, area)];
  });
}
