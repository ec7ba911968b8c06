import type { PermissionHolder } from '../../permissions/resolving/match';
import { KEYS, nodeKey, rootOf } from '../../permissions/nodes/nodes';
import type { Resolver } from '../../permissions/resolving/resolver';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import { modernKeys, OVERRIDE_PROTECTION } from '../../permissions/nodes/search-keys';
import { ALL, OPS } from '../../permissions/subjects/subjects';
import { protectionSamples } from '../../permissions/zones/protection';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import { nodesWithDefaults } from '../deny-by-default';
import { batches, forEach, runAtOnce, type Steps } from '../../permissions/steps';
import type { Query } from './answers';
import { type Edit, tooLarge } from './edit';
import { AUDIENCES, type Inheritance } from './inheritance';
import { AreaMap, type Footprint, overlap, overlapsOf, type Place } from './places';
import { type Entries, type Entry, PROTECTION_ENTRY, RuleIndex } from './rule-index';

/** An edit that takes more steps than this to check is refused. */
const MAX_STEPS = 30_000;
/** So many tests for overlap take as long as one question. */
const PAIRS_A_STEP = 200;
const KEYS_A_STEP = 200;
/** Beside the edited one: the area whose rule it beats, and one where the delegate is denied. */
const AREAS_TOGETHER = 2;
/** These say how a name or a message looks. */
const COSMETIC: ReadonlySet<string> = new Set([ROLE_KEYS.nameDecoration, ROLE_KEYS.chatType]);

export interface Question extends Query {
  readonly place: Place;
  /** The area that the edit is about, if this place was found from one. */
  readonly edited?: Footprint;
  /** Now, as undefined, and the end of each temporary grant that has a say. */
  readonly times: readonly (number | undefined)[];
}

/** The keys that an edit touches for one actor, in one zone. */
interface Touch {
  readonly keys: Set<string>;
  /** Those among them that hold text. */
  readonly texts: Set<string>;
}

type ByZone = ReadonlyMap<number, Entry>;

function zonesNamed(first: number, memberships: ReadonlySet<number>, tables: readonly ByZone[]): Set<number> {
  const ids = new Set([first, ...memberships]);
  for (const table of tables) for (const id of table.keys()) ids.add(id);
  return ids;
}

/**
 * Finds the questions whose answer an edit can have changed for someone. They follow from the rules that it touches,
 * and of the zones that have the same rules on a node, one stands for all. Made and used after the edit.
 */
export class Questions {
  private readonly map: AreaMap;
  private readonly index: RuleIndex;
  private readonly meanings = new Map<string, string[]>();
  private readonly zoneSets = new Map<number | string, ReadonlySet<number>>();
  private readonly commandKeys = new WeakMap<readonly Entries[], readonly string[]>();
  private readonly defaults: readonly string[];
  private readonly defaultRoots: readonly string[];
  private steps = 0;

  /** The delegate's rules matter too: where they differ, so may what the delegate can give. */
  constructor(
    private readonly resolver: Resolver,
    private readonly edit: Edit,
    private readonly delegate: readonly Inheritance[],
  ) {
    this.defaults = [...nodesWithDefaults(resolver.registry).map(nodeKey), 'command.*'];
    this.defaultRoots = [...new Set(this.defaults.map(rootOf))];
    this.map = new AreaMap(resolver.model, edit);
    this.index = new RuleIndex(resolver.model, resolver.registry, edit);
  }

  /** Gives undefined where it has worked a while and found nothing to ask. */
  *about(who: Inheritance): Iterable<Question | undefined> {
    const both = [who, ...this.delegate];
    const parties = [...new Map(both.flatMap((each) => [...each.parties])).values()];
    const memberships = new Set(both.flatMap(({ zones }) => [...zones]));
    const groupEnds = both.flatMap(({ ends }) => [...ends]);
    this.spend(who.zones.size);
    for (const [zone, touch] of yield* this.touches(who)) {
      const footprints = this.map.footprints(zone);
      for (const edited of footprints.length > 0 ? footprints : [undefined]) {
        const entries: Entries[] = [];
        for (const party of parties) {
          yield;
          entries.push(...(yield* this.entriesNear(party, edited)));
        }
        yield;
        const byKey = new Map<string, ByZone[]>();
        for (const [query, namedIn] of yield* this.queries(touch, parties, entries)) {
          yield;
          const tables: ByZone[] = [];
          for (const key of this.keysDeciding(query, entries)) {
            let found = byKey.get(key);
            if (!found)
              byKey.set(key, (found = entries.map((each) => each.get(key)).filter((table) => !!table)));
            if (found.length > 0) tables.push(...found);
          }
          const places = edited
            ? this.placesOver(edited, tables, memberships)
            : this.placesWithin(zone, tables, memberships, namedIn);
          for (const place of places) {
            const times = this.timesIn(place, tables, groupEnds);
            this.spend(times.length);
            yield { node: query.node, isProperty: query.isProperty, place, edited, times };
          }
        }
      }
    }
  }

  private spend(steps: number): void {
    if ((this.steps += steps) > MAX_STEPS) throw tooLarge();
  }

  /** By zone: the edited rules, all the rules of a subject whose priority changes, and all in an area that does. */
  private *touches(who: Inheritance): Steps<Map<number, Touch>> {
    const touches = new Map<number, Touch>();
    const add = (zone: number, key: string, isText = false): void => {
      if (key === PROTECTION_ENTRY) return this.keysOfProtection(zone).forEach((each) => add(zone, ...each));
      const touch = touches.get(zone) ?? { keys: new Set(), texts: new Set() };
      touches.set(zone, touch);
      touch.keys.add(key);
      if (isText) touch.texts.add(key);
    };
    const addAll = (entries: Entries, where: (zone: number, entry: Entry) => number | false): Steps =>
      forEach(entries, ([key, byZone]) => {
        for (const [zone, entry] of byZone) {
          const at = where(zone, entry);
          if (at !== false) add(at, key, entry.isText);
        }
      });
    for (const [key, party] of who.parties) {
      const edited = this.edit.subjects.get(key)?.rules.map(({ zone }) => zone) ?? [];
      for (const id of new Set([...edited, ...this.edit.areas.keys()])) {
        yield;
        const entries = yield* this.index.entries(
          party,
          this.remember(id, () => [id]),
        );
        yield* addAll(
          entries,
          (zone, { isEdited }) => zone === id && (isEdited || this.edit.areas.has(id)) && id,
        );
      }
    }
    const everywhere = who.movedIn(SERVER_ZONE_ID);
    for (const party of everywhere) this.index.requireSamples(party);
    for (const id of who.zones) {
      const footprints = this.map.footprints(id);
      // A membership goes where its area goes.
      const moved = this.edit.areas.has(id) ? [...who.parties.values()] : who.movedIn(id);
      for (const party of moved) {
        yield;
        const hasPatterns = 'own' in party && (party.nodePatterns?.length ?? 0) > 0;
        // The registry's defaults are rules of these two.
        if (hasPatterns || party.name === ALL || party.name === OPS) add(id, '*');
        if (footprints.length === 0) yield* addAll(yield* this.index.entries(party), (zone) => zone);
        else if (!everywhere.includes(party))
          for (const footprint of footprints)
            for (const entries of yield* this.entriesNear(party, footprint)) yield* addAll(entries, () => id);
      }
    }
    return touches;
  }

  /** What a zone's protection can decide: the nodes of each flag, and those that its audiences have rules on. */
  private keysOfProtection(zone: number): [key: string, isText?: boolean][] {
    const zones = this.remember(zone, () => [zone]);
    const ruled = AUDIENCES.flatMap((audience) => [...runAtOnce(this.index.entries(audience, zones))]);
    return [
      ...[...protectionSamples(this.resolver.registry), KEYS.zoneOwner].map((key): [string] => [key]),
      ...ruled
        .filter(([key]) => key !== PROTECTION_ENTRY)
        .map(([key, byZone]): [string, boolean?] => [key, byZone.get(zone)?.isText]),
    ];
  }

  /** The rules around the areas come apart from those in them, as they are many, and the same for each area. */
  private *entriesNear(party: PermissionHolder, footprint: Footprint | undefined): Steps<Entries[]> {
    if (!footprint || 'own' in party) return [yield* this.index.entries(party)];
    const { worldId } = footprint.area;
    const around = this.remember(`around ${worldId}`, () => [
      worldId,
      ...this.resolver.model.outer.map(({ id }) => id),
    ]);
    const areas = yield* this.map.overlapping(footprint);
    const both = [yield* this.index.entries(party, around), yield* this.index.entries(party, areas)];
    return both.filter(({ size }) => size > 0);
  }

  /** The index knows a set of zones by its identity. */
  private remember(key: number | string, ids: () => number[]): ReadonlySet<number> {
    const zones = this.zoneSets.get(key) ?? new Set(ids());
    this.zoneSets.set(key, zones);
    return zones;
  }

  /**
   * The touched keys, and the nodes under them that have a rule or a default of their own. A node that only some
   * areas name comes with those areas: elsewhere, its wildcard answers for it.
   */
  private *queries(
    { keys, texts }: Touch,
    parties: readonly PermissionHolder[],
    entries: readonly Entries[],
  ): Steps<[Query, namedIn: ReadonlySet<number> | undefined][]> {
    const { registry } = this.resolver;
    const isProperty = (key: string): boolean => key === KEYS.spawn || registry.get(key)?.property === true;
    const nodes = new Map<string, Set<number> | undefined>();
    const touched: string[] = [];
    for (const some of batches([...keys], KEYS_A_STEP)) {
      yield;
      for (const key of some) if (!isProperty(key)) touched.push(...this.meaningsOf(key));
    }
    for (const node of touched) nodes.set(node, undefined);

    const reachesAll = keys.has('*') || keys.has(ROLE_KEYS.permissionLevel);
    // An alias is another name for the same command.
    const reachesCommands = touched.some((node) => node.startsWith('command.'));
    const roots = reachesAll ? undefined : new Set([...keys].map(rootOf));
    const isReached = (node: string): boolean =>
      reachesAll ||
      (reachesCommands && node.startsWith('command.')) ||
      (keys.has(OVERRIDE_PROTECTION) && node.startsWith('fe.protection.')) ||
      registry.searchKeys(node).some((key) => keys.has(key));
    // A role's pattern, such as `*.admin`, can match under any wildcard.
    const patterns = parties.flatMap((party) => ('own' in party && party.nodePatterns) || []);
    const matched = [
      ...touched,
      ...(reachesAll && patterns.length > 0 ? entries.flatMap((each) => [...each.keys()]) : []),
    ]
      .filter((node) => patterns.length > 0 && node.endsWith('*'))
      .flatMap((node) =>
        patterns.flatMap(({ segments }) =>
          segments.map((_, i) => node.slice(0, -1) + segments.slice(i).join('.')),
        ),
      );
    const defaults = !roots || this.defaultRoots.some((root) => roots.has(root)) ? this.defaults : [];
    for (const node of [...defaults, ...matched]) if (isReached(node)) nodes.set(node, undefined);

    let read = 0;
    for (const [key, byZone] of entries.flatMap((each) => this.index.under(each, roots))) {
      if (read++ % KEYS_A_STEP === 0) yield;
      if (key === PROTECTION_ENTRY) continue;
      for (const node of this.meaningsOf(key)) {
        if (!isReached(node) || isProperty(node) || (nodes.has(node) && !nodes.get(node))) continue;
        const zones = [...(nodes.get(node) ?? []), ...byZone.keys()];
        nodes.set(node, zones.every((id) => this.map.footprints(id).length > 0) ? new Set(zones) : undefined);
      }
    }
    yield;
    const properties = [...keys].filter((key) => (isProperty(key) || texts.has(key)) && !COSMETIC.has(key));
    return [
      ...[...nodes].map(([node, zones]): [Query, typeof zones] => [{ node, isProperty: false }, zones]),
      ...properties.map((node): [Query, undefined] => [{ node, isProperty: true }, undefined]),
    ];
  }

  /** The nodes that a key stands for: itself, unless it is an older spelling. */
  private meaningsOf(key: string): string[] {
    let nodes = this.meanings.get(key);
    if (!nodes) {
      nodes = [...modernKeys(key), ...this.resolver.registry.oldNames.successorsOf(key)].map(nodeKey);
      this.meanings.set(key, nodes);
    }
    return nodes;
  }

  private keysDeciding({ node, isProperty }: Query, entries: readonly Entries[]): string[] {
    if (isProperty) return [node === KEYS.zoneOwner ? PROTECTION_ENTRY : node];
    const keys = [...this.resolver.registry.searchKeys(node), ROLE_KEYS.permissionLevel];
    if (node.startsWith('fe.protection.')) return [...keys, OVERRIDE_PROTECTION, PROTECTION_ENTRY];
    if (!node.startsWith('command.')) return keys;
    const commands =
      this.commandKeys.get(entries) ??
      entries
        .flatMap((each) => this.index.under(each, ['command']).map(([key]) => key))
        .filter((key) => key.startsWith('command.'));
    this.commandKeys.set(entries, commands);
    return [...new Set([...keys, ...commands, ROLE_KEYS.mute])];
  }

  private placesOver(
    edited: Footprint,
    tables: readonly ByZone[],
    memberships: ReadonlySet<number>,
  ): Place[] {
    const others: Footprint[] = [];
    for (const id of zonesNamed(edited.id, memberships, tables))
      for (const other of this.map.footprints(id))
        if (other !== edited && overlap(edited, other)) others.push(other);
    this.spend(others.length ** 2 / PAIRS_A_STEP);
    return overlapsOf(edited, others, AREAS_TOGETHER);
  }

  /** A zone that is wider than an area, and each zone inside it where the answer may be another. */
  private placesWithin(
    wide: number,
    tables: readonly ByZone[],
    memberships: ReadonlySet<number>,
    namedIn: ReadonlySet<number> | undefined,
  ): Place[] {
    const { model } = this.resolver;
    const isInside = (id: number): boolean =>
      id === wide || model.zonesAround(model.zone(id) ?? model.server).some((zone) => zone.id === wide);
    const held = [...memberships].flatMap((id) => this.map.footprints(id));
    const places = new Map<string, Place>();
    for (const id of namedIn ?? zonesNamed(wide, memberships, tables)) {
      const footprints = this.map.footprints(id);
      if (footprints.length === 0 && isInside(id)) places.set(String(id), { outer: id, areas: [] });
      for (const footprint of footprints.filter(({ area }) => isInside(area.worldId))) {
        const others = held.filter((other) => other !== footprint && overlap(footprint, other));
        for (const place of overlapsOf(footprint, others, 1)) {
          const isPlain = place.areas.length === 1 && !memberships.has(id) && !footprint.only;
          const parts = isPlain
            ? tables.map((table) => table.get(id)?.text)
            : place.areas.map((each) => `#${each.id}${each.only}`);
          places.set(`${place.outer} ${parts.join()}`, place);
        }
      }
    }
    return [...places.values()];
  }

  private timesIn(
    { outer, areas }: Place,
    tables: readonly ByZone[],
    groupEnds: readonly number[],
  ): (number | undefined)[] {
    const { model } = this.resolver;
    const zones = [...areas, { id: outer }, ...model.zonesAround(model.zone(outer) ?? model.server)];
    const ends = new Set(groupEnds);
    for (const table of tables)
      for (const { id } of zones) for (const end of table.get(id)?.ends ?? []) ends.add(end);
    return [undefined, ...[...ends].filter((end) => end > Date.now())];
  }
}
