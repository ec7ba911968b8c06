import type { Draft } from '../../permissions/changes/draft';
import { KEYS } from '../../permissions/nodes/nodes';
import { audienceOf } from '../../permissions/subjects/audiences';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { DEFAULT_PRIORITY, GUESTS, subjectName } from '../../permissions/subjects/subjects';
import type { Group, SubjectRef, Zone } from '../../permissions/types';
import { trackKey } from '../../permissions/subjects/tracks';
import { freeName, GROUP_SUFFIXES, playerRef } from '../importer';
import { Notes, someOf, type Weight } from '../notes';
import type { Answers, Dialect } from './dialect';
import { closeExcess } from './excess';
import type { Export } from './export';
import type { Entry, Holder } from './holders';
import type { Ledger } from './ledger';
import { RuleWriter } from './rule-writer';
import type { Vocabulary } from './vocabulary';

/** Above `_PLAYERS_`, and far below the groups that protect areas. */
const PRIORITIES = [2, 100_000_000] as const;

export function entriesOf({ permissions, patterns, parents }: Holder): Entry[] {
  return [...permissions, ...patterns, ...parents];
}

/** Stands for every player whom the import does not store. */
export const GUEST: Holder = {
  ...{ isUser: true, label: `group ${GUESTS}`, line: 1 },
  ...{ permissions: [], patterns: [], parents: [], affixes: [] },
};

/** A source's groups and users, sorted out. */
export interface Holders {
  readonly dialect: Dialect;
  readonly groups: ReadonlyMap<string, Holder>;
  /** Those who are more than guests. */
  readonly users: readonly Holder[];
  readonly vocabulary: Vocabulary;
}

/** Writes a source into a store that has nothing left of an earlier import but its empty groups. */
export class GroupImport {
  readonly notes = new Notes();
  private readonly refs = new Map<Holder, SubjectRef>([[GUEST, { kind: 'group', name: GUESTS }]]);
  private readonly dialect: Dialect;
  private readonly groups: Holders['groups'];
  private readonly users: Holders['users'];
  private readonly vocabulary: Vocabulary;
  private readonly writer: RuleWriter;
  private readonly worlds: readonly (string | undefined)[];

  constructor(
    private readonly draft: Draft,
    private readonly resolver: Resolver,
    private readonly ledger: Ledger,
    { dialect, groups, users, vocabulary }: Holders,
  ) {
    [this.dialect, this.groups, this.users, this.vocabulary] = [dialect, groups, users, vocabulary];
    this.writer = new RuleWriter(draft, vocabulary);
    const entries = [...groups.values(), ...users].flatMap(entriesOf);
    this.worlds = [...new Set([undefined, ...entries.map(({ world }) => world)])];
  }

  run(tracks: Export['tracks']): void {
    const earlier = this.ledger.groups();
    for (const [key, group] of this.groups) this.createGroup(group, earlier.get(key));
    this.denyWhatIsUnset();
    for (const track of tracks) this.addTrack(track);
    const byEnd = new Map<number, Set<Holder>>([
      [Infinity, new Set([...this.groups.values(), ...this.users])],
    ]);
    for (const holder of [...this.groups.values(), ...this.users])
      for (const { ends } of entriesOf(holder))
        byEnd.set(ends, (byEnd.get(ends) ?? new Set<Holder>()).add(holder));
    // From the last state back to the present, so that each state that expiry leads through is compared.
    for (const [ends, holders] of [...byEnd].sort(([a], [b]) => b - a)) {
      for (const holder of holders) this.addEntries(holder, ends);
      const reachesAll = [...holders].some(({ isUser }) => !isUser);
      for (const holder of reachesAll ? [...this.groups.values(), GUEST, ...this.users] : holders)
        this.compare(holder, ends);
    }
  }

  private note(weight: Weight, { file, label }: Holder, line: number, message: string, cause: string): void {
    this.notes.add(weight, { file, line }, label, message, cause);
  }

  private zoneOf(world: string | undefined): Zone {
    return world ? this.draft.worldZone(world) : this.draft.model.server;
  }

  private groupName(key: string): string | undefined {
    return this.refs.get(this.groups.get(key) as Holder)?.name;
  }

  /** Never a group of the store's own: its members would gain the imported rules, and the imported members its own. */
  private createGroup(group: Holder, earlier: Group | undefined): void {
    const { draft } = this;
    const { server, subjects } = draft.model;
    const wanted = group.name as string;
    const isTaken = (name: string): boolean =>
      subjects.group(name) !== undefined || (name !== wanted && this.groups.has(name));
    const usable = audienceOf({ kind: 'group', name: wanted }) ? `lp${wanted}` : wanted;
    const name = earlier?.name ?? freeName(usable, GROUP_SUFFIXES[this.dialect.plugin], isTaken);
    if (!earlier && name !== wanted)
      this.notes.add(
        'changed',
        group,
        undefined,
        `${group.label} is called ${name}: its name is taken, or cannot be used`,
        'renamed',
      );
    const ref: SubjectRef = { kind: 'group', name };
    const priority = Math.min(Math.max(DEFAULT_PRIORITY + (group.weight ?? 0), PRIORITIES[0]), PRIORITIES[1]);
    this.refs.set(group, ref);
    draft.setRule(server, ref, KEYS.group, 'true');
    draft.setRule(server, ref, KEYS.priority, String(priority));
    this.ledger.markGroup(draft, ref, wanted);
    if (!this.dialect.defaults.includes(wanted)) return;
    const guests = subjects.group(GUESTS);
    const hasDenies = [...(guests?.rules.values() ?? [])].some((rules) =>
      [...rules.values()].some(({ value }) => value === 'false'),
    );
    if (hasDenies)
      this.notes.add(
        'looser',
        group,
        undefined,
        `players who get a group are no longer guests, so the denies of ${GUESTS} stop applying to them`,
      );
    draft.addToList(server, { kind: 'group', name: GUESTS }, KEYS.parents, name);
  }

  /** In LuckPerms a node that is not set is denied, and here it is allowed. */
  private denyWhatIsUnset(): void {
    const { model } = this.draft;
    const { namespaces } = this.vocabulary;
    for (const key of namespaces)
      if (model.value(model.everyone, key) === undefined)
        this.draft.setRule(model.server, model.everyone, key, 'false');
    if (this.resolver.unsetAllows)
      this.notes.add(
        'looser',
        GUEST,
        undefined,
        `nodes of plugins that are never named here stay allowed; "unset-nodes: deny" in zonewarden.yaml denies them, as ${this.dialect.plugin} did`,
      );
  }

  private addTrack(track: Export['tracks'][number]): void {
    const { model } = this.draft;
    const { name: wanted, groups } = track;
    const note = (what: string, cause: string): void =>
      this.notes.add('changed', track, undefined, `track ${wanted} ${what}`, cause);
    const names = groups.flatMap((key) => this.groupName(key) ?? []);
    // With a step missing, a promotion would skip a rank.
    if (names.length < Math.max(groups.length, 1))
      return note('is left out: it is empty, or names a group that is not in the file', 'broken track');
    const name = freeName(
      wanted.replaceAll('.', '_'),
      GROUP_SUFFIXES[this.dialect.plugin],
      (each) => model.value(model.everyone, trackKey(each)) !== undefined,
    );
    if (name !== wanted) note(`is called ${name}: its name is taken, or cannot be used`, 'renamed');
    this.draft.setList(model.server, model.everyone, trackKey(name), names);
  }

  private addEntries(holder: Holder, ends: number): void {
    const { draft, writer, vocabulary } = this;
    const ref = this.refs.get(holder) ?? playerRef(draft.model, holder);
    this.refs.set(holder, ref);
    for (const { key, world, line } of holder.parents.filter(
      (link) => link.ends === ends && !link.isDoubtful,
    )) {
      const name = this.groupName(key);
      if (!name)
        this.note(
          'harmless',
          holder,
          line,
          `group.${key} is left out: that group is not in the file`,
          'no group',
        );
      else if (ends < Infinity) writer.grant(this.zoneOf(world), ref, 'group', name, ends);
      else draft.addToList(this.zoneOf(world), ref, holder.isUser ? KEYS.playerGroups : KEYS.parents, name);
    }
    // What is written later wins: the narrower node, and then the deny.
    const width = ({ key }: Entry): number => (key.endsWith('*') ? key.length : Number.MAX_SAFE_INTEGER);
    const permissions = holder.permissions.filter((entry) => entry.ends === ends);
    for (const { key, value, world, line } of permissions.sort(
      (a, b) => width(a) - width(b) || Number(b.value) - Number(a.value),
    )) {
      if (key === '*')
        this.note(
          'changed',
          holder,
          line,
          "* stands for vanilla's commands and the plugins that are named here, not for Zonewarden's own nodes",
          '*',
        );
      for (const node of vocabulary.spellOut(key).map((each) => vocabulary.translate(each))) {
        if (!value) writer.deny(this.zoneOf(world), ref, node, ends);
        else if (!writer.allow(this.zoneOf(world), ref, node, ends))
          this.note(
            'stricter',
            holder,
            line,
            `${node}=true is left out: they already have a deny for it`,
            'own deny',
          );
      }
    }
    if (ends === Infinity) this.addAffixes(holder, ref);
  }

  private addAffixes(holder: Holder, ref: SubjectRef): void {
    const { model } = this.draft;
    for (const { key, text, world, line } of holder.affixes.toSorted((a, b) => b.priority - a.priority)) {
      const zone = this.zoneOf(world);
      if (model.value(model.subjects.exact(ref), key, zone) === undefined)
        this.draft.setRule(zone, ref, key, text);
      else
        this.note(
          'harmless',
          holder,
          line,
          `"${text}" is left out: it has another ${key.split('.').at(-1)} that comes first`,
          'affix',
        );
    }
  }

  private compare(holder: Holder, until: number): void {
    const { resolver, writer, vocabulary } = this;
    const ref = this.refs.get(holder) as SubjectRef;
    const [only, ...more] = entriesOf(holder);
    // Someone with one plain membership has their group's answers.
    if (
      holder.isUser &&
      only &&
      only === holder.parents[0] &&
      more.length === 0 &&
      !only.isDoubtful &&
      !only.world &&
      only.ends === Infinity
    )
      return;
    const actor = ref.kind === 'group' ? { groups: [subjectName(ref)] } : ref;
    for (const world of this.worlds) {
      const calculator = (): PermissionCalculator => resolver.at(actor, { world });
      const answersOf = (each: Holder): Answers => this.dialect.answers(this.groups, each, { world, until });
      const own = answersOf(holder);
      // A player whose only groups are for one world is still a guest here, and may not have been there.
      const named = [...own.named(), ...(holder.isUser ? answersOf(GUEST).named() : [])];
      const closed: string[] = [];
      closeExcess(
        { named: () => named, of: (key) => own.of(key) },
        calculator(),
        { vocabulary, registry: resolver.registry },
        ({ zone, subject }, key) => zone !== null && !('own' in subject) && writer.wrote(zone, subject, key),
        (key) => {
          writer.deny(this.zoneOf(world), ref, key, until);
          closed.push(key);
          return calculator();
        },
      );
      if (closed.length > 0)
        this.note(
          'changed',
          holder,
          holder.line,
          `gets a deny${world ? ` in ${world}` : ''} for what ${this.dialect.plugin} did not grant it: ${someOf(closed)}`,
          'excess',
        );
    }
  }
}
