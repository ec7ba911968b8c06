import type { Draft } from '../../permissions/changes/draft';
import { KEYS } from '../../permissions/nodes/nodes';
import { audienceOf } from '../../permissions/subjects/audiences';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { DEFAULT_PRIORITY, GUESTS, subjectName } from '../../permissions/subjects/subjects';
import type { SubjectRef, Zone } from '../../permissions/types';
import { trackKey } from '../../permissions/subjects/tracks';
import { freeName, type Importer, LUCKPERMS_SUFFIX, type Note, playerRef, summaryOf } from '../importer';
import { Answers } from './answers';
import { closeExcess } from './excess';
import { type Export, readExport } from './export';
import { DEFAULT_GROUP, type Entry, type Holder, holderOf, type ServerNames } from './holders';
import { RuleWriter } from './rule-writer';
import { Vocabulary } from './vocabulary';

/** Above `_PLAYERS_`, and far below the groups that protect areas. */
const PRIORITIES = [2, 100_000_000] as const;

function entriesOf({ permissions, patterns, parents }: Holder): Entry[] {
  return [...permissions, ...patterns, ...parents];
}

/** Most users of an export only hold the default group, and a guest here has that. */
function isPlain(user: Holder): boolean {
  return (
    user.affixes.length === 0 &&
    entriesOf(user).length === user.parents.length &&
    user.parents.every(({ key }) => key === DEFAULT_GROUP)
  );
}

/** Stands for every player whom the import does not store. */
const GUEST: Holder = {
  ...{ uuid: 'none', label: `group ${GUESTS}`, line: 1 },
  ...{ permissions: [], patterns: [], parents: [], affixes: [] },
};

class Import {
  readonly notes: Note[] = [];
  private readonly refs = new Map<Holder, SubjectRef>([[GUEST, { kind: 'group', name: GUESTS }]]);
  private readonly vocabulary: Vocabulary;
  private readonly writer: RuleWriter;
  private readonly worlds: readonly (string | undefined)[];

  constructor(
    private readonly draft: Draft,
    private readonly resolver: Resolver,
    private readonly groups: ReadonlyMap<string, Holder>,
    private readonly users: readonly Holder[],
  ) {
    const holders = [...groups.values(), ...users];
    this.vocabulary = new Vocabulary(holders, resolver.registry.commands);
    this.writer = new RuleWriter(draft, this.vocabulary);
    this.worlds = [...new Set([undefined, ...holders.flatMap(entriesOf).map(({ world }) => world)])];
  }

  run(tracks: Export['tracks']): void {
    for (const group of this.groups.values()) this.createGroup(group);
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
      const reachesAll = [...holders].some(({ uuid }) => !uuid);
      for (const holder of reachesAll ? [...this.groups.values(), GUEST, ...this.users] : holders)
        this.compare(holder, ends);
    }
  }

  private note(line: number, message: string): void {
    this.notes.push({ line, message });
  }

  private zoneOf(world: string | undefined): Zone {
    return world ? this.draft.worldZone(world) : this.draft.model.server;
  }

  private groupName(key: string): string | undefined {
    return this.refs.get(this.groups.get(key) as Holder)?.name;
  }

  /** Never an existing group: its members would gain the imported rules, and the imported members its own. */
  private createGroup(group: Holder): void {
    const { draft } = this;
    const { server, subjects } = draft.model;
    const wanted = group.name as string;
    const isTaken = (name: string): boolean =>
      subjects.group(name) !== undefined || (name !== wanted && this.groups.has(name));
    const name = freeName(
      audienceOf({ kind: 'group', name: wanted }) ? `lp${wanted}` : wanted,
      LUCKPERMS_SUFFIX,
      isTaken,
    );
    if (name !== wanted)
      this.note(group.line, `${group.label} is called ${name}: its name is taken, or cannot be used`);
    const ref: SubjectRef = { kind: 'group', name };
    const priority = Math.min(Math.max(DEFAULT_PRIORITY + (group.weight ?? 0), PRIORITIES[0]), PRIORITIES[1]);
    this.refs.set(group, ref);
    draft.setRule(server, ref, KEYS.group, 'true');
    draft.setRule(server, ref, KEYS.priority, String(priority));
    if (wanted !== DEFAULT_GROUP) return;
    const guests = subjects.group(GUESTS);
    const hasDenies = [...(guests?.rules.values() ?? [])].some((rules) =>
      [...rules.values()].some(({ value }) => value === 'false'),
    );
    if (hasDenies)
      this.note(
        group.line,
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
      this.note(
        1,
        'nodes of plugins that this file never names stay allowed; "unset-nodes: deny" in zonewarden.yaml denies them, as LuckPerms did',
      );
  }

  private addTrack({ name: wanted, groups, line }: Export['tracks'][number]): void {
    const { model } = this.draft;
    const names = groups.flatMap((key) => this.groupName(key) ?? []);
    // With a step missing, a promotion would skip a rank.
    if (names.length < Math.max(groups.length, 1))
      return this.note(
        line,
        `track ${wanted} is left out: it is empty, or names a group that is not in the file`,
      );
    const name = freeName(
      wanted.replaceAll('.', '_'),
      LUCKPERMS_SUFFIX,
      (each) => model.value(model.everyone, trackKey(each)) !== undefined,
    );
    if (name !== wanted)
      this.note(line, `track ${wanted} is called ${name}: its name is taken, or cannot be used`);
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
      if (!name) this.note(line, `${holder.label}: group.${key} is left out: that group is not in the file`);
      else if (ends < Infinity) writer.grant(this.zoneOf(world), ref, 'group', name, ends);
      else draft.addToList(this.zoneOf(world), ref, holder.uuid ? KEYS.playerGroups : KEYS.parents, name);
    }
    // What is written later wins: the narrower node, and then the deny.
    const width = ({ key }: Entry): number => (key.endsWith('*') ? key.length : Number.MAX_SAFE_INTEGER);
    const permissions = holder.permissions.filter((entry) => entry.ends === ends);
    for (const { key, value, world, line } of permissions.sort(
      (a, b) => width(a) - width(b) || Number(b.value) - Number(a.value),
    )) {
      if (key === '*')
        this.note(
          line,
          `${holder.label}: * stands for vanilla's commands and the plugins that this file names, not for Zonewarden's own nodes`,
        );
      for (const node of vocabulary.spellOut(key).map((each) => vocabulary.translate(each))) {
        if (!value) writer.deny(this.zoneOf(world), ref, node, ends);
        else if (!writer.allow(this.zoneOf(world), ref, node, ends))
          this.note(line, `${holder.label}: ${node}=true is left out: they already have a deny for it`);
      }
    }
    if (ends === Infinity) this.addAffixes(holder, ref);
  }

  private addAffixes({ affixes, label }: Holder, ref: SubjectRef): void {
    const { model } = this.draft;
    for (const { key, text, world, line } of affixes.toSorted((a, b) => b.priority - a.priority)) {
      const zone = this.zoneOf(world);
      if (model.value(model.subjects.exact(ref), key, zone) === undefined)
        this.draft.setRule(zone, ref, key, text);
      else
        this.note(
          line,
          `${label}: "${text}" is left out: it has another ${key.split('.').at(-1)} that comes first`,
        );
    }
  }

  private compare(holder: Holder, until: number): void {
    const { resolver, writer, vocabulary } = this;
    const ref = this.refs.get(holder) as SubjectRef;
    const [only, ...more] = entriesOf(holder);
    // Someone with one plain membership has their group's answers.
    if (
      holder.uuid &&
      only &&
      only === holder.parents[0] &&
      more.length === 0 &&
      !only.isDoubtful &&
      !only.world
    )
      return;
    const actor = ref.kind === 'group' ? { groups: [subjectName(ref)] } : ref;
    for (const world of this.worlds) {
      const calculator = (): PermissionCalculator => resolver.at(actor, { world });
      const closed: string[] = [];
      closeExcess(
        new Answers(this.groups, holder, { world, until }),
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
          holder.line,
          `${holder.label} gets a deny${world ? ` in ${world}` : ''} for what LuckPerms did not grant it: ${closed.join(', ')}`,
        );
    }
  }
}

export function luckPermsImporter(text: string, file: string, serverNames: ServerNames): Importer {
  const exported = readExport(text, file);
  const notes: Note[] = [];
  const groups = new Map(
    exported.groups.map((group) => [group.name as string, holderOf(group, serverNames, notes)]),
  );
  const users = exported.users
    .map((user) => holderOf(user, serverNames, notes))
    .filter((user) => !isPlain(user));
  return {
    players: users.map(({ uuid, name }) => ({ uuid, name })),
    write(draft, resolver) {
      const work = new Import(draft, resolver, groups, users);
      work.run(exported.tracks);
      const summary = summaryOf({
        group: groups.size,
        track: exported.tracks.length,
        user: exported.users.length,
      });
      return { summary, notes: [...notes, ...work.notes] };
    },
  };
}
