import type { Draft } from '../../permissions/changes/draft';
import type { HistoryEntry } from '../../permissions/changes/history';
import { isInternal, KEYS } from '../../permissions/nodes/nodes';
import type { Resolver } from '../../permissions/resolving/resolver';
import { VISITORS } from '../../permissions/subjects/audiences';
import { refOf } from '../../permissions/subjects/subjects';
import type { AreaZone, WorldZone } from '../../permissions/types';
import { hasOldProtection } from '../../permissions/zones/generated-groups';
import { isProtected } from '../../permissions/zones/protection';
import { meansAnotherZone } from '../../permissions/zones/zones';
import { freeName } from '../importer';
import { type Notes, someOf, type Weight } from '../notes';
import { PROPERTIES } from '../worldguard/properties';
import { EarlierAreas } from './earlier-areas';
import { clearOldImport } from './old-imports';
import { isDeny, OwnRules } from './own-rules';
import { AREA_SUFFIXES, type AreaPlugin, type PlannedZone } from './planned';
import { readRecord, ruleDigest } from './record';
import { type PlannedRule, updateZone } from './update';

export interface AreaImportOptions {
  readonly plugin: AreaPlugin;
  readonly world: string;
  /** Of the regions or claims that the source has there. */
  readonly ids: readonly string[];
  readonly history: readonly HistoryEntry[];
}

const PROPERTY_KEYS: ReadonlySet<string> = new Set(PROPERTIES.values());
const PROTECTED = ruleDigest(VISITORS, { node: KEYS.zoneProtected, value: 'true' });

function rulesOf({ zone }: PlannedZone): PlannedRule[] {
  return [...zone.subjects].flatMap((subject) =>
    [...(subject.rules.get(zone)?.values() ?? [])].map((rule): PlannedRule => [refOf(subject), rule]),
  );
}

export function protects(planned: PlannedZone): boolean {
  return rulesOf(planned).some(([, { node }]) => node === KEYS.zoneProtected);
}

/** Brings one world's areas into line with a plan. */
export class AreaImport {
  readonly world: WorldZone;
  readonly earlier: EarlierAreas;

  constructor(
    private readonly draft: Draft,
    private readonly resolver: Resolver,
    private readonly notes: Notes,
    private readonly options: AreaImportOptions,
  ) {
    const { plugin, world, ids, history } = options;
    this.world = draft.worldZone(world);
    this.earlier = new EarlierAreas(draft.model, this.world, plugin, history, ids);
  }

  write(plan: readonly PlannedZone[]): void {
    const { draft, resolver, earlier, world } = this;
    const updated = new Set(plan.map(({ source }) => earlier.of(source)));
    this.dealWithGone(updated);
    for (const planned of plan) this.clearIfOld(planned);
    // Every look at the store's own rules comes before the first of ours is written.
    const own = new OwnRules(
      resolver,
      world,
      world.areas.all().filter((zone) => !updated.has(zone)),
    );
    for (const [planned, rules] of plan.map((each) => [each, this.rulesToWrite(each, own)] as const)) {
      const zone = planned.shape ? (earlier.of(planned.source) ?? this.addArea(planned)) : world;
      updateZone(draft, zone, this.options.plugin, planned, rules, (...note) => this.note(planned, ...note));
    }
  }

  private note(planned: PlannedZone, weight: Weight, message: string, cause?: string): void {
    this.notes.add(weight, planned, planned.source.ids.join(' + '), message, cause);
  }

  /** An area is never deleted for a region's sake: the file may be an old one, or another world's. */
  private dealWithGone(updated: ReadonlySet<AreaZone | undefined>): void {
    const { draft, notes } = this;
    const ids = new Set(this.options.ids);
    for (const [zone, source] of this.earlier.sources) {
      if (updated.has(zone)) continue;
      const isOverlap =
        source.ids.length > 1 &&
        source.ids.filter((id) => ids.has(id)).length > (this.earlier.old.has(zone) ? 1 : 0);
      notes.add(
        isOverlap ? 'harmless' : 'looser',
        { line: 1 },
        zone.area.name,
        isOverlap
          ? 'this area for an overlap is no longer needed, and is deleted'
          : 'an earlier import made this area, and the file no longer has it. It stays, with its owners and trust, until "/area delete NAME"',
      );
      if (!isOverlap) continue;
      if (this.earlier.old.has(zone)) clearOldImport(draft, zone);
      draft.removeArea(zone);
    }
  }

  private clearIfOld(planned: PlannedZone): void {
    const zone = planned.shape ? this.earlier.of(planned.source) : this.world;
    if (!zone || !this.earlier.old.has(zone)) return;
    // The world's groups may hold a protection that was set by hand as well.
    if (zone.kind === 'world' && hasOldProtection(zone) && !protects(planned)) return;
    clearOldImport(this.draft, zone);
    this.note(
      planned,
      'changed',
      'an earlier release imported it, so its protection and its trusted are replaced by what the file says',
    );
  }

  /** Leaves out what would open something that the store has closed. */
  private rulesToWrite(planned: PlannedZone, own: OwnRules): PlannedRule[] {
    const { model } = this.draft;
    const rules = rulesOf(planned);
    const areas = own.areasIn(planned.shape);
    if (planned.shape && areas.length > 0 && rules.length > 0)
      this.note(
        planned,
        'looser',
        `meets your own ${someOf(areas.map(({ area }) => area.name))}, where the area that is asked first decides`,
        'meets',
      );
    const isProtectedByHand =
      !planned.shape &&
      (hasOldProtection(this.world) ||
        (isProtected(model, this.world) && !readRecord(model, this.world)?.digests.has(PROTECTED)));
    if (isProtectedByHand && rules.length > 0)
      this.note(
        planned,
        'stricter',
        'you have protected the world yourself, so only the denies are carried over',
      );
    const lifting = new Set<string>();
    const kept = rules.filter(([, rule]) => {
      if (isDeny(rule) || PROPERTY_KEYS.has(rule.node)) return true;
      if (isProtectedByHand) return false;
      return isInternal(rule.node) || !own.isLiftedBy(rule.node, areas) || !lifting.add(rule.node);
    });
    if (lifting.size > 0)
      this.note(
        planned,
        'stricter',
        `these are not allowed, since that would lift a deny of yours: ${someOf([...lifting])}`,
        'lifting',
      );
    return kept;
  }

  private addArea(planned: PlannedZone): AreaZone {
    const { model } = this.draft;
    const { source, shape, zone } = planned;
    const wanted = source.ids.join('_and_') + (source.piece > 0 ? `_${source.piece + 1}` : '');
    const name = freeName(
      wanted,
      AREA_SUFFIXES[this.options.plugin],
      (each) => meansAnotherZone(each) || model.areasNamed(each).length > 0,
    );
    if (source.ids.length > 1)
      this.notes.add(
        'harmless',
        planned,
        name,
        "this area is added where regions overlap, to give WorldGuard's answer there",
      );
    else if (name !== wanted)
      this.notes.add(
        'changed',
        planned,
        undefined,
        `${wanted} is called ${name}: the name is taken, or cannot be used`,
        'renamed',
      );
    const { priority } = (zone as AreaZone).area;
    return this.draft.addArea({ ...(shape as AreaZone['area']), name, priority, worldId: this.world.id });
  }
}
