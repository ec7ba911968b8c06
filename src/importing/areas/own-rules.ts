import { allows, nodeKey } from '../../permissions/nodes/nodes';
import { KNOCKBACK, OVERRIDE_PROTECTION } from '../../permissions/nodes/search-keys';
import type { Match } from '../../permissions/resolving/match';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import { OPS } from '../../permissions/subjects/subjects';
import type { AreaZone, Rule, Subject, WorldZone, Zone } from '../../permissions/types';
import { type Bounds, intersection } from '../../permissions/zones/geometry';
import { isProtected } from '../../permissions/zones/protection';
import { digestsOf, readRecord } from './record';

/** The index is slower than a scan for a box that is wider. */
const MAX_INDEXED_WIDTH = 4096;
/** An audience's allow of one of these lifts no ban. */
const FAMILIES = /^fe\.protection\.(break|place|write|borrow)\.\*$/;
const OVERRIDDEN =
  /^fe\.protection\.(break|place|interact|damageto|use|craft|sleep|borrow|write|handle|zone\.knockback)/;

/** For knockback, an allow is what keeps a player out. */
export function isDeny({ node, value }: Rule): boolean {
  return allows(value) === (nodeKey(node) === KNOCKBACK);
}

/** What the store denies in a world apart from the import. An imported allow is asked before all of it. */
export class OwnRules {
  private readonly areas: ReadonlySet<AreaZone>;
  private readonly imported: ReadonlySet<string> | undefined;
  private readonly calculators = new Map<Zone, PermissionCalculator[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(
    private readonly resolver: Resolver,
    private readonly world: WorldZone,
    others: readonly AreaZone[],
  ) {
    const { model } = resolver;
    const denies = (zone: Zone): boolean =>
      [...zone.subjects].some(
        (subject) => subject.kind === 'group' && [...(subject.rules.get(zone)?.values() ?? [])].some(isDeny),
      );
    this.areas = new Set(others.filter((zone) => isProtected(model, zone) || denies(zone)));
    this.imported = readRecord(model, world)?.digests;
  }

  /** The areas that are protected or deny something, and whose corners reach into a box or are anywhere. */
  areasIn(box: Bounds | undefined): AreaZone[] {
    if (box && Math.max(box.high.x - box.low.x, box.high.z - box.low.z) < MAX_INDEXED_WIDTH)
      return this.world.areas.overlapping(box).filter((zone) => this.areas.has(zone));
    return [...this.areas].filter(({ area }) => !box || intersection(area, box));
  }

  /** Whether an allow would take away a deny that holds for some group, in the world or in one of the areas. */
  isLiftedBy(node: string, areas: readonly AreaZone[]): boolean {
    if (FAMILIES.test(node)) return false;
    return [this.world, ...areas].some((zone) => {
      const id = `${zone.id} ${node}`;
      if (!this.answers.has(id)) this.answers.set(id, this.isDeniedIn(zone, nodeKey(node)));
      return this.answers.get(id);
    });
  }

  private isDeniedIn(zone: Zone, key: string): boolean {
    const { model, registry } = this.resolver;
    const calculators =
      this.calculators.get(zone) ??
      model.subjects
        .groups()
        .map(({ name }) => this.resolver.in({ groups: [name] }, model.zonesAround(zone)));
    this.calculators.set(zone, calculators);
    const denies = (calculator: PermissionCalculator, each: string): boolean => {
      // A rule on a command holds for its longer forms.
      const stems = each.startsWith('command.')
        ? registry.searchKeys(each).flatMap((wide) => [wide.replace(/\.\*$/, ''), wide])
        : undefined;
      const match = calculator
        .search(stems ?? registry.searchKeys(each), Infinity, { defaults: false })
        .find((found) => !this.isImported(found));
      return match !== undefined && isDeny(match.rule);
    };
    if (key === OVERRIDE_PROTECTION) {
      const operator = calculators.find(({ actor }) => actor.groups?.[0] === OPS) as PermissionCalculator;
      return operator
        .keysUnder('fe.protection.')
        .some((each) => OVERRIDDEN.test(each) && !FAMILIES.test(each) && denies(operator, each));
    }
    return calculators.some((calculator) =>
      [key, ...calculator.keysUnder(`${key.replace(/\.\*$/, '')}.`)].some((each) => denies(calculator, each)),
    );
  }

  private isImported({ subject, zone, rule }: Match): boolean {
    return (
      zone === this.world &&
      subject.kind === 'group' &&
      digestsOf(subject as Subject, rule).some((digest) => this.imported?.has(digest))
    );
  }
}
