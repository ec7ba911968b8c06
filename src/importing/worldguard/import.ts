import type { Actor } from '../../permissions/subjects/actor';
import type { Draft } from '../../permissions/changes/draft';
import { covers } from '../../permissions/nodes/nodes';
import {
  BUILDING,
  buildsByOwnRule,
  hasOwnRules,
  levelOf,
  type Protectable,
  settleLevels,
  setVerdicts,
  trust,
  type Verdicts,
  wantedLevels,
} from './protection';
import { groupForEveryone, groupForPlayers, isProtectionGroup } from './protection-groups';
import type { Resolver } from '../../permissions/resolving/resolver';
import { KNOCKBACK, OVERRIDE_PROTECTION } from '../../permissions/nodes/search-keys';
import { OPS, refOf, subjectKey, subjectName } from '../../permissions/subjects/subjects';
import type { Player, SubjectRef, WorldZone, Zone } from '../../permissions/types';
import { meansAnotherZone } from '../../permissions/zones/zones';
import { Report } from '../../storage/problems';
import { freeName, type Importer, LUCKPERMS_SUFFIX, type Note, playerRef, summaryOf } from '../importer';
import { checkFlags, PROPERTIES, STANDINGS, valuesOf } from './flags';
import { FormerRules } from './former-rules';
import { type RegionSet, regionSetsOf } from './region-sets';
import { readRegions } from './regions-file';
import { type GameNames, type FlagGroup, flagGroupsFor } from './flag-groups';
import { ANYONE, asMember, membersOf, verdictsFor } from './flag-values';

/** What WorldGuard's bypass gives an operator. */
const BYPASS = [...BUILDING, 'fe.protection.interact.*', 'fe.protection.damageto.*', KNOCKBACK];

/** A region set's rules, where true always means that the player may. */
interface Plan {
  readonly regionSet: RegionSet;
  readonly everyone: Verdicts;
  readonly players: { readonly refs: readonly SubjectRef[]; readonly verdicts: Verdicts };
  readonly groups: readonly (readonly [SubjectRef, Verdicts])[];
}

function actorOf(ref: SubjectRef): Actor {
  return ref.kind === 'player' ? ref : { groups: [ref.name] };
}

/** For knockback, an allow is what keeps a player out. */
function asRules(verdicts: Verdicts): Verdicts {
  return new Map([...verdicts].map(([node, may]) => [node, node === KNOCKBACK ? !may : may]));
}

class Import {
  readonly notes: Note[] = [];
  private readonly world: WorldZone;

  constructor(
    private readonly draft: Draft,
    private readonly resolver: Resolver,
    private readonly flagGroups: readonly FlagGroup[],
    world: string,
  ) {
    this.world = draft.worldZone(world);
  }

  run(regionSets: readonly RegionSet[]): void {
    const { model } = this.draft;
    const formerZones = new Set<Zone>([model.server, this.world, ...this.world.areas.all()]);
    const withOwnRules = [...model.subjects.players()].filter((player) =>
      hasOwnRules(
        player,
        [...player.rules.keys()].filter((zone) => formerZones.has(zone)),
      ),
    );
    // Every plan is made before any is written, so that each sees the store as it was.
    const plans = regionSets.map((regionSet) => this.plan(regionSet));
    const placed = plans
      .map((plan) => ({ plan, zone: this.addZone(plan.regionSet) }))
      .filter(({ plan }) => plan.everyone.size > 0);
    const levels = wantedLevels(
      model,
      placed.map(({ zone }) => zone),
    );
    for (const { plan, zone } of placed)
      this.write(plan, zone, levelOf(zone) ?? (levels.get(zone) as number));
    settleLevels(this.draft);
    for (const { plan, zone } of placed) this.closeFor(withOwnRules, plan, zone);
  }

  private note({ name, line }: RegionSet, message: string): void {
    this.notes.push({ line, message: `${name}: ${message}` });
  }

  private find(regionSet: RegionSet, ref: SubjectRef): SubjectRef[] {
    const { model } = this.draft;
    if (ref.kind === 'player') return [playerRef(model, ref)];
    const group = model.subjects.group(ref.name + LUCKPERMS_SUFFIX) ?? model.subjects.group(ref.name);
    if (group && !isProtectionGroup(group)) return [refOf(group)];
    this.note(
      regionSet,
      `the group ${ref.name} is left out: there is no such group. Import LuckPerms first, or use /area trust`,
    );
    return [];
  }

  private plan(regionSet: RegionSet): Plan {
    const former = new FormerRules(this.resolver, this.world, regionSet);
    const keepingDenies = (actors: readonly Actor[], verdicts: Verdicts): Map<string, boolean> => {
      const denied = [...former.denials(actors, verdicts)];
      const kept = new Map(verdicts);
      for (const node of denied) {
        const isUnderAllow = [...verdicts].some(([wide, may]) => may && wide !== node && covers(wide, node));
        if (isUnderAllow) kept.set(node, false);
        else kept.delete(node);
      }
      if (denied.length > 0)
        this.note(regionSet, `existing rules deny ${denied.join(', ')} there, and go on doing so`);
      return kept;
    };
    const groups = this.draft.model.subjects.groups().filter((group) => !isProtectionGroup(group));
    const everyone = keepingDenies(groups.map(actorOf), verdictsFor(regionSet, this.flagGroups, ANYONE));
    const ofMembers = verdictsFor(regionSet, this.flagGroups, asMember(regionSet));
    const [region] = regionSet.throughout;
    if (
      region &&
      !regionSet.isOverlap &&
      String([...ofMembers]) !== String([...verdictsFor(regionSet, this.flagGroups, () => ['owner'])])
    )
      this.note(regionSet, 'owners get no more than members do');
    const members = membersOf(regionSet).flatMap((ref) => this.find(regionSet, ref));
    // Players share one set of rules, so one who may not build must not take it from the others.
    const players = members.filter((ref) => {
      if (ref.kind !== 'player') return false;
      const denied = former.denials([ref], ofMembers);
      if (!BUILDING.some((node) => denied.has(node))) return true;
      this.note(regionSet, `${subjectName(ref)} is not trusted: existing rules do not let them build there`);
      return false;
    });
    const ops: SubjectRef = { kind: 'group', name: OPS };
    const bypass = new Map(
      BYPASS.filter((node) => [...everyone].some(([other, may]) => !may && covers(node, other))).map(
        (node) => [node, true],
      ),
    );
    if ([...everyone].some(([node, may]) => !may && (BUILDING as readonly string[]).includes(node)))
      everyone.set(OVERRIDE_PROTECTION, false);
    return {
      ...{ regionSet, everyone },
      players: { refs: players, verdicts: keepingDenies(players, ofMembers) },
      groups: [
        ...members
          .filter(({ kind }) => kind === 'group')
          .map((ref) => [ref, keepingDenies([actorOf(ref)], ofMembers)] as const),
        [ops, keepingDenies([actorOf(ops)], bypass)],
      ],
    };
  }

  private addZone(regionSet: RegionSet): Protectable {
    const { draft, world } = this;
    const { model } = draft;
    const { shape, priority, isOverlap, throughout } = regionSet;
    const name = freeName(
      regionSet.name,
      '_wg',
      (each) => meansAnotherZone(each) || model.areasNamed(each).length > 0,
    );
    const zone = shape ? draft.addArea({ ...shape, name, priority, worldId: world.id }) : world;
    if (isOverlap)
      this.note(
        regionSet,
        `the area ${name} is added where two regions of one priority overlap, to ask both`,
      );
    else if (shape && name !== regionSet.name)
      this.note(regionSet, `the area is called ${name}: its name is taken, or cannot be used`);
    for (const [flag, key] of isOverlap ? [] : PROPERTIES) {
      const texts = STANDINGS.map(
        (standing) => throughout[0] && valuesOf(throughout[0], flag, standing)?.[0],
      );
      const [text] = texts;
      if (text === undefined || texts.some((other) => other !== text)) continue;
      const value = flag === 'game-mode' ? text.toLowerCase().replace(/^minecraft:/, '') : text;
      if (model.value(model.everyone, key, zone) === undefined)
        draft.setRule(zone, model.everyone, key, value);
      else this.note(regionSet, `${flag} is left out: the world has one already`);
    }
    return zone;
  }

  private write({ everyone, players, groups }: Plan, zone: Protectable, level: number): void {
    const { draft } = this;
    setVerdicts(draft, zone, groupForEveryone(draft, level), asRules(everyone));
    setVerdicts(draft, zone, groupForPlayers(draft, level), asRules(players.verdicts));
    for (const player of players.refs) trust(draft, zone, player, players.verdicts);
    for (const [group, verdicts] of groups)
      if (verdicts.size > 0) trust(draft, zone, group, asRules(verdicts));
  }

  /** A player's own allow would beat the region. */
  private closeFor(
    players: readonly Player[],
    { regionSet, everyone, players: trusted }: Plan,
    zone: Protectable,
  ): void {
    const denies = new Map(
      [...everyone].filter(([node, may]) => !may && /^fe\.protection\.(break|place|override)/.test(node)),
    );
    for (const player of denies.has(OVERRIDE_PROTECTION) ? players : []) {
      if (trusted.refs.some((ref) => subjectKey(ref) === subjectKey(player))) continue;
      if (!buildsByOwnRule(this.resolver.in(player, this.draft.model.zonesAround(zone)), player)) continue;
      setVerdicts(this.draft, zone, player, denies);
      this.note(
        regionSet,
        `${subjectName(player)} is denied by name, or their own rules would let them build there`,
      );
    }
  }
}

/** Throws a DataError if any region cannot be read: one that was skipped would be left open. */
export function worldGuardImporter(text: string, file: string, world: string, names: GameNames): Importer {
  const report = new Report(file);
  const flagGroups = flagGroupsFor(names);
  const { regions, notes } = readRegions(text, report);
  notes.push(...regions.flatMap((region) => checkFlags(region, flagGroups, report)));
  report.throwIfFailed();
  const regionSets = regionSetsOf(
    regions,
    (region) =>
      region.parent !== undefined ||
      verdictsFor({ throughout: [region], partly: [], beneath: [] }, flagGroups, ANYONE).size > 0,
  );
  return {
    players: regions
      .flatMap(({ owners, members }) => [...owners, ...members])
      .filter((ref) => ref.kind === 'player'),
    write(draft, resolver) {
      const work = new Import(draft, resolver, flagGroups, world);
      work.run(regionSets);
      return {
        summary: `${summaryOf({ region: regions.length })} in ${world}`,
        notes: [...notes, ...work.notes],
      };
    },
  };
}
