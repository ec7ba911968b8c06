import RBush, { type BBox } from 'rbush';
import { type Bounds, contains } from './geometry';
import { type AreaZone, compareAreas } from './zones';

interface Footprint extends BBox {
  readonly zone: AreaZone;
}

/** The areas of one world, by position. */
export class AreaIndex {
  private readonly tree = new RBush<Footprint>();
  private readonly footprints = new Map<AreaZone, Footprint>();

  add(zone: AreaZone): void {
    const { low, high } = zone.area;
    const footprint = { minX: low.x, minY: low.z, maxX: high.x, maxY: high.z, zone };
    this.footprints.set(zone, footprint);
    this.tree.insert(footprint);
  }

  remove(zone: AreaZone): void {
    const footprint = this.footprints.get(zone);
    if (footprint) this.tree.remove(footprint);
    this.footprints.delete(zone);
  }

  all(): AreaZone[] {
    return [...this.footprints.keys()];
  }

  /** The areas whose corners reach into a box. */
  overlapping({ low, high }: Bounds): AreaZone[] {
    return this.tree
      .search({ minX: low.x, minY: low.z, maxX: high.x, maxY: high.z })
      .map(({ zone }) => zone)
      .filter(({ area }) => area.low.y <= high.y && area.high.y >= low.y);
  }

  /** The areas that contain a block, in the order that they are asked. */
  at(x: number, y: number, z: number): AreaZone[] {
    return this.tree
      .search({ minX: x, minY: z, maxX: x, maxY: z })
      .map(({ zone }) => zone)
      .filter((zone) => contains(zone.area, x, y, z))
      .sort(compareAreas);
  }
}
