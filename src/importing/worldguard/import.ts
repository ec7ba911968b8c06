import type { Draft } from '../../permissions/changes/draft';
import type { HistoryEntry } from '../../permissions/changes/history';
import type { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/nodes/registry';
import type { Resolver } from '../../permissions/resolving/resolver';
import { audienceOf } from '../../permissions/subjects/audiences';
import { refOf, SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import type { SubjectRef } from '../../permissions/types';
import { DataError, Report } from '../../storage/problems';
import { AreaImport, protects } from '../areas/area-import';
import type { PlannedZone } from '../areas/planned';
import { readRecord } from '../areas/record';
import { GROUP_SUFFIXES, type Importer, summaryOf } from '../importer';
import { Notes } from '../notes';
import { Actions } from './actions';
import { TooIntricate } from './cells';
import { checkFlags, noteFlags } from './flag-notes';
import { isGuarded, OUTSIDER } from './flag-values';
import type { GameNames } from './game-actions';
import { People } from './people';
import { planZones } from './plan';
import { GLOBAL, type GuardedRegion, readRegions } from './regions-file';

export interface WorldGuardOptions {
  readonly world: string;
  readonly names: GameNames;
  readonly registry: Registry;
  readonly history: readonly HistoryEntry[];
}

const TOP = { line: 1 };

/** One of our own groups is never meant: `guests` would find `_GUESTS_`. */
function find({ subjects }: Model, ref: SubjectRef): SubjectRef | undefined {
  if (ref.kind === 'player') return ref;
  const group = [...Object.values(GROUP_SUFFIXES), '']
    .map((suffix) => subjects.group(ref.name + suffix))
    .find(Boolean);
  return group && !audienceOf(group) && !SYSTEM_GROUPS.has(group.name) ? refOf(group) : undefined;
}

function noteMissingGroups(model: Model, regions: readonly GuardedRegion[], notes: Notes): void {
  for (const region of regions) {
    for (const { name } of [...region.owners, ...region.members].filter((ref) => !find(model, ref)))
      notes.add(
        'stricter',
        region,
        region.id,
        `the group ${name} is left out: there is no such group. Create it or import your groups, and import this file again`,
        'no group',
      );
  }
}

function noteGeneralDifferences(
  regions: readonly GuardedRegion[],
  plan: readonly PlannedZone[],
  notes: Notes,
): void {
  const isProtecting = plan.some(protects);
  if (isProtecting) {
    notes.add(
      'looser',
      TOP,
      'everywhere',
      'outsiders may use enchanting tables, bells and lecterns unless a flag denies it',
    );
    notes.add(
      'stricter',
      TOP,
      'everywhere',
      'outsiders may not start explosions, fire, liquids or pistons that would reach in, and bats count as animals',
    );
  }
  const goesByMembership = (region: GuardedRegion): boolean =>
    isGuarded(region, OUTSIDER) || [...region.flags.keys()].some((flag) => flag.endsWith('-group'));
  if (isProtecting || regions.some(goesByMembership))
    notes.add(
      'changed',
      TOP,
      'everywhere',
      'a player who may not fight cannot be attacked either. In PvP and chat, operators go with the trusted, members or not',
    );
}

function writeRegions(
  draft: Draft,
  resolver: Resolver,
  regions: readonly GuardedRegion[],
  actions: Actions,
  { world, history }: WorldGuardOptions,
): Notes {
  const [notes, ids] = [new Notes(), regions.map(({ id }) => id)];
  const areas = new AreaImport(draft, resolver, notes, { plugin: 'worldguard', world, ids, history });
  noteFlags(regions, actions, notes);
  noteMissingGroups(draft.model, regions, notes);
  const plan = planZones(regions, {
    registry: resolver.registry,
    actions,
    people: new People((ref) => find(draft.model, ref)),
    notes,
    idOf: (source) => areas.earlier.of(source)?.id,
  });
  noteGeneralDifferences(regions, plan, notes);
  if (!ids.includes(GLOBAL) && readRecord(draft.model, areas.world))
    notes.add(
      'changed',
      TOP,
      GLOBAL,
      'the file no longer has it, and its rules stay on the world. Importing it with no flags takes them off',
    );
  areas.write(plan);
  return notes;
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
      try {
        return {
          summary: `${summaryOf({ region: regions.length })} in ${options.world}`,
          notes: [...notes, ...writeRegions(draft, resolver, regions, actions, options).all()],
        };
      } catch (error) {
        throw error instanceof TooIntricate ? DataError.at(file, error.region.line, error.message) : error;
      }
    },
  };
}
