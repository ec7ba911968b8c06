import type { PermissionCalculator } from '../../../permissions/resolving/permission-calculator';
import type { AreaZone } from '../../../permissions/types';
import type { Bounds } from '../../../permissions/zones/geometry';
import { parseLimit, PLOT_LIMITS } from '../../../permissions/zones/plots';
import { CommandError, count, info, link } from '../../reply';

/** Whatever the property says, so that checking a claim takes a bounded time. */
const MAX_BLOCKS = 1024;

export function sidesOf({ low, high }: Bounds): [number, number] {
  return [high.x - low.x + 1, high.z - low.z + 1];
}

export function groundOf(bounds: Bounds): number {
  const [across, along] = sidesOf(bounds);
  return across * along;
}

/** What one player may claim in one place. */
export class Limits {
  constructor(
    private readonly calculator: PermissionCalculator,
    private readonly plots: readonly AreaZone[],
  ) {}

  of(limit: keyof typeof PLOT_LIMITS): number {
    const text = this.calculator.text(PLOT_LIMITS[limit]) ?? '';
    const value = parseLimit(text);
    if (value !== undefined)
      return limit === 'count' || limit === 'ground' ? value : Math.min(value, MAX_BLOCKS);
    throw new CommandError(
      `${PLOT_LIMITS[limit]} is "${text.slice(0, 40)}", which is not a whole number. An operator has to correct it.`,
    );
  }

  /** A limit that is set in a world, or in an area of it, counts that world's plots. Any other counts them all. */
  used(limit: 'count' | 'ground'): number {
    const { calculator, plots } = this;
    const kind = calculator.property(PLOT_LIMITS[limit])?.zone?.kind;
    const isLocal = kind === 'world' || kind === 'area';
    const counted = plots.filter(({ parent }) => !isLocal || calculator.zones.includes(parent));
    return limit === 'count' ? counted.length : counted.reduce((sum, { area }) => sum + groundOf(area), 0);
  }

  /** Throws unless there is room for one more plot of this size. */
  require(land: Bounds): void {
    const problem = this.problemWith(land);
    if (problem)
      throw new CommandError(problem, [info`Your limits: ${link('/plot limits', '/plot limits')}`]);
  }

  private problemWith(land: Bounds): string | undefined {
    const sides = sidesOf(land);
    const [shortest, longest] = [this.of('shortest'), this.of('longest')];
    if (this.used('count') >= this.of('count'))
      return `You may own ${count(this.of('count'), 'plot')} at most.`;
    if (sides.some((side) => side < shortest || side > longest))
      return `That is ${sides.join(' by ')} blocks, and each side has to be from ${shortest} to ${longest}.`;
    const left = Math.max(0, this.of('ground') - this.used('ground'));
    return groundOf(land) > left
      ? `That is ${groundOf(land)} blocks of ground, and you have room for ${left}.`
      : undefined;
  }
}
