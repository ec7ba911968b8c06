import type { Draft } from '../../permissions/changes/draft';
import type { HistoryEntry } from '../../permissions/changes/history';
import { isInternal, KEYS } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import type { Resolver } from '../../permissions/resolving/resolver';
import { audienceOf, VISITORS } from '../../permissions/subjects/audiences';
import { refOf, SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import type { AreaZone, SubjectRef, WorldZone } from '../../permissions/types';
import { hasOldProtection } from '../../permissions/zones/generated-groups';
import { isProtected } from '../../permissions/zones/protection';
import { meansAnotherZone } from '../../permissions/zones/zones';
import { DataError, Report } from '../../storage/problems';
import { freeName, type Importer, LUCKPERMS_SUFFIX, summaryOf } from '../importer';
import { Actions } from './actions';
import { TooIntricate } from './cells';
import { EarlierAreas, SUFFIX } from './earlier-areas';
import { checkFlags, noteFlags } from './flag-notes';
import { isGuarded, OUTSIDER } from './flag-values';
import type { GameNames } from './game-actions';
import { Notes, someOf } from './notes';
import { clearOldImport } from './old-imports';
import { isDeny, OwnRules } from './own-rules';
import { People } from './people';
import { type PlannedZone, planZones } from './plan';
import { PROPERTIES } from './properties';
import { readRecord, ruleDigest } from './record';
import { GLOBAL, type GuardedRegion, readRegions } from './regions-file';
import { type PlannedRule, updateZone } from './update';

export interface WorldGuardOptions {
  readonly world: string;
  readonly names: GameNames;
  readonly registry: Registry;
  readonly history: readonly HistoryEntry[];
}

const PROPERTY_KEYS: ReadonlySet<string> = new Set(PROPERTIES.values());
const PROTECTED = ruleDigest(VISITORS, { node: KEYS.zoneProtected, value: 'true' });

function rulesOf({ zone }: PlannedZone): PlannedRule[] {
  return [...zone.subjects].flatMap((subject) =>
    [...(subject.rules.get(zone)?.values() ?? [])].map((rule): PlannedRule => [refOf(subject), rule]),
  );
}

function protects(planned: PlannedZone): boolean {
  return rulesOf(planned).some(([, { node }]) => node === KEYS.zoneProtected);
}

/** One run of an import against the store. */
class Import {
  readonly notes = new Notes();
  private readonly world: WorldZone;
  private readonly earlier: EarlierAreas;

  constructor(
    private readonly draft: Draft,
    private readonly resolver: Resolver,
    private readonly regions: readonly GuardedRegion[],
    { world, history }: WorldGuardOptions,
  ) {
    this.world = draft.worldZone(world);
    this.earlier = new EarlierAreas(
      draft.model,
      this.world,
      history,
      regions.map(({ id }) => id),
    );
  }

  run(actions: Actions): void {
    const { draft, resolver, regions, notes, earlier, world } = this;
    noteFlags(regions, actions, notes);
    this.noteMissingGroups();
    const people = new People((ref) => this.find(ref));
    const plan = planZones(regions, {
      registry: resolver.registry,
      actions,
      people,
      notes,
      idOf: (source) => earlier.of(source)?.id,
    });
    this.noteGeneralDifferences(plan);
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
      updateZone(draft, zone, planned, rules, (message) => this.note(planned, message));
    }
  }

  private note({ source, line }: PlannedZone, message: string): void {
    this.notes.add(line, source.ids.join(' + '), message);
  }

  /** One of our own groups is never meant: `guests` would find `_GUESTS_`. */
  private find(ref: SubjectRef): SubjectRef | undefined {
    if (ref.kind === 'player') return ref;
    const { subjects } = this.draft.model;
    const group = subjects.group(ref.name + LUCKPERMS_SUFFIX) ?? subjects.group(ref.name);
    return group && !audienceOf(group) && !SYSTEM_GROUPS.has(group.name) ? refOf(group) : undefined;
  }

  private noteMissingGroups(): void {
    for (const { id, line, owners, members } of this.regions) {
      for (const { name } of [...owners, ...members].filter((ref) => !this.find(ref)))
        this.notes.add(
          line,
          id,
          `the group ${name} is left out: there is no such group. Create it or import LuckPerms, and import this file again`,
        );
    }
  }

  private noteGeneralDifferences(plan: readonly PlannedZone[]): void {
    const note = (message: string): void => this.notes.add(1, 'everywhere', message);
    const isProtecting = plan.some(protects);
    if (isProtecting)
      note(
        'outsiders may use enchanting tables, bells and lecterns unless a flag denies it, and bats count as animals. Explosions, fire, liquids and pistons from outside are kept out, creepers too',
      );
    const goesByMembership = (region: GuardedRegion): boolean =>
      isGuarded(region, OUTSIDER) || [...region.flags.keys()].some((flag) => flag.endsWith('-group'));
    if (isProtecting || this.regions.some(goesByMembership))
      note(
        'a player who may not fight cannot be attacked either. In PvP and chat, operators go with the trusted, members or not',
      );
  }

  /** An area is never deleted for a region's sake: the file may be an old one, or another world's. */
  private dealWithGone(updated: ReadonlySet<AreaZone | undefined>): void {
    const { draft, notes } = this;
    const ids = new Set(this.regions.map(({ id }) => id));
    for (const [zone, source] of this.earlier.sources) {
      if (updated.has(zone)) continue;
      const isOverlap =
        source.ids.length > 1 &&
        source.ids.filter((id) => ids.has(id)).length > (this.earlier.old.has(zone) ? 1 : 0);
      notes.add(
        1,
        zone.area.name,
        isOverlap
          ? 'this area for an overlap is no longer needed, and is deleted'
          : 'an earlier import made this area, and the file no longer has it. It stays until "/area delete NAME"',
      );
      if (!isOverlap) continue;
      if (this.earlier.old.has(zone)) clearOldImport(draft, zone);
      draft.removeArea(zone);
    }
    if (!ids.has(GLOBAL) && readRecord(draft.model, this.world))
      notes.add(
        1,
        GLOBAL,
        'the file no longer has it, and its rules stay on the world. Importing it with no flags takes them off',
      );
  }

  private clearIfOld(planned: PlannedZone): void {
    const zone = planned.shape ? this.earlier.of(planned.source) : this.world;
    if (!zone || !this.earlier.old.has(zone)) return;
    // The world's groups may hold a protection that was set by hand as well.
    if (zone.kind === 'world' && hasOldProtection(zone) && !protects(planned)) return;
    clearOldImport(this.draft, zone);
    this.note(
      planned,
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
        `meets your own ${someOf(areas.map(({ area }) => area.name))}, where the area that is asked first decides`,
      );
    const isProtectedByHand =
      !planned.shape &&
      (hasOldProtection(this.world) ||
        (isProtected(model, this.world) && !readRecord(model, this.world)?.digests.has(PROTECTED)));
    if (isProtectedByHand && rules.length > 0)
      this.note(planned, 'you have protected the world yourself, so only the denies are carried over');
    const lifting = new Set<string>();
    const kept = rules.filter(([, rule]) => {
      if (isDeny(rule) || PROPERTY_KEYS.has(rule.node)) return true;
      if (isProtectedByHand) return false;
      return isInternal(rule.node) || !own.isLiftedBy(rule.node, areas) || !lifting.add(rule.node);
    });
    if (lifting.size > 0)
      this.note(
        planned,
        `stricter than WorldGuard: these are not allowed, since that would lift a deny of yours: ${someOf([...lifting])}`,
      );
    return kept;
  }

  private addArea(planned: PlannedZone): AreaZone {
    const { model } = this.draft;
    const { source, shape, zone, line } = planned;
    const wanted = source.ids.join('_and_') + (source.piece > 0 ? `_${source.piece + 1}` : '');
    const name = freeName(
      wanted,
      SUFFIX,
      (each) => meansAnotherZone(each) || model.areasNamed(each).length > 0,
    );
    if (source.ids.length > 1)
      this.notes.add(
        line,
        name,
        "this area is added where regions overlap, to give WorldGuard's answer there",
      );
    else if (name !== wanted)
      this.notes.add(line, `${wanted} is called ${name}`, 'the name is taken, or cannot be used');
    const { priority } = (zone as AreaZone).area;
    return this.draft.addArea({ ...(shape as AreaZone['area']), name, priority, worldId: this.world.id });
  }
}

/** Throws a DataError if any region cannot be read: one that was skipped would be left open. */
export function worldGuardImporter(text: string, file: string, options: WorldGuardOptions): Importer {
  const report = new Report(file);
  const actions = new Actions(options.names, options.registry);
  const { regions, notes } = readRegions(text, report);
  for (const region of regions) checkFlags(region, actions, report);
  report.throwIfFailed();
  return {
    players: regions
      .flatMap(({ owners, members }) => [...owners, ...members])
      .filter((ref) => ref.kind === 'player'),
    write(draft, resolver) {
      const work = new Import(draft, resolver, regions, options);
      try {
        work.run(actions);
      } catch (error) {
        throw error instanceof TooIntricate ? DataError.at(file, error.region.line, error.message) : error;
      }
      return {
        summary: `${summaryOf({ region: regions.length })} in ${options.world}`,
        notes: [...notes, ...work.notes.all()],
      };
    },
  };
}
