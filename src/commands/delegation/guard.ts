import type { Actor } from '../../permissions/actor';
import type { Change } from '../../permissions/changes';
import { KEYS, nodeKey, TRACK_PREFIX } from '../../permissions/nodes';
import { GUESTS, type Rule, subjectKey, subjectName, type SubjectRef } from '../../permissions/subjects';
import { SERVER_ZONE_ID, type Zone, zoneName } from '../../permissions/zones';
import type { Context } from '../context';
import { CommandError } from '../reply';
import { Holdings } from './holdings';
import { lackFor } from './objections';
import { MANAGING_NODES, rankOf, rankToBeat } from './ranks';
import { groupsLinked, guestStakes, type Stake, stakesOf } from './stakes';

/** One rule as an edit finds or leaves it, with what it is on the other side. */
interface Side {
  readonly subject: SubjectRef;
  readonly zone: Zone;
  readonly rule: Rule;
  readonly other: string | null;
}

/** What the model shows on one side of an edit. Zones are by id, as undoing a deletion makes new objects. */
interface Survey {
  readonly ranks: { subject: SubjectRef; zone: number; rank: number }[];
  readonly stakes: (Omit<Stake, 'zone'> & { zone: number })[];
  /** The players who are guests, with or without their temporary groups. */
  readonly guests: Set<string>;
}

/** Settings that have a command with a node of its own, which `value` must not get round. */
function nodeForSetting({ kind }: SubjectRef, key: string): string | undefined {
  const family = kind === 'group' ? 'fe.perm.group' : 'fe.perm.user';
  if (key === KEYS.prefix || key === KEYS.suffix) return `${family}.fix`;
  if (key === KEYS.spawn || key === KEYS.spawnBed) return `${family}.spawn`;
  return key.startsWith(TRACK_PREFIX) ? 'fe.perm.track.edit' : undefined;
}

function refusal(reason: string): CommandError {
  return new CommandError(`You may not do that: ${reason}.`);
}

function inZone(zone: Zone): string {
  return zone.kind === 'server' ? '' : ` in ${zoneName(zone)}`;
}

/**
 * Holds a delegate to what they have. It judges the changes that a command has made, not the command, so there is no
 * route round it. `start` is the index of that command's first change in the draft.
 */
export class DelegationGuard {
  private readonly changes: readonly Change[];
  private readonly inverses: readonly Change[];

  constructor(
    private readonly context: Context,
    private readonly actor: Actor,
    private readonly start: number,
  ) {
    this.changes = context.draft.changes.slice(start);
    this.inverses = context.draft.inverses.slice(start);
  }

  /** Throws a CommandError. `authorize` throws one if the command's own node is lacking in a zone. */
  check(authorize: (zone: Zone) => void): void {
    const { draft, resolver } = this.context;
    const after = this.survey(this.changes, this.inverses);
    const managersAfter = this.managers();
    const outerIds = new Map(
      [...after.ranks, ...after.stakes].map(({ zone }) => [zone, this.zonesAround(zone).map(({ id }) => id)]),
    );
    draft.asBefore(this.start, () => {
      // A zone that the command makes is judged as the one around it.
      const zoneOf = (id: number): Zone =>
        [id, ...(outerIds.get(id) ?? [])].map((each) => resolver.model.zone(each)).find(Boolean) ??
        resolver.model.server;
      const before = this.survey(this.inverses, this.changes);
      for (const id of this.zonesManaged()) authorize(zoneOf(id));
      for (const { subject, zone, rank } of [...before.ranks, ...after.ranks])
        this.checkRank(subject, zoneOf(zone), rank);

      const holdings = new Holdings(resolver, this.actor);
      const stakesIn = ({ stakes, guests }: Survey, otherSide: Survey): Stake[] => [
        ...stakes.map((stake) => ({ ...stake, zone: zoneOf(stake.zone) })),
        ...([...guests].some((key) => !otherSide.guests.has(key)) ? guestStakes(resolver) : []),
      ];
      for (const stake of stakesIn(after, before)) this.checkStake(holdings, stake, true);
      for (const stake of stakesIn(before, after)) this.checkStake(holdings, stake, false);
      this.checkSettings(zoneOf);
      this.checkLockOut(managersAfter);
    });
  }

  private zonesAround(id: number): Zone[] {
    const { model } = this.context;
    return model.zonesAround(model.zone(id) ?? model.server);
  }

  /** Where an area lies is its world's business, or its manager could stretch it over everything. */
  private zonesManaged(): Set<number> {
    return new Set(
      this.changes.flatMap((change) => {
        if (change.op === 'area') return change.area?.worldId ?? change.id;
        return 'zone' in change ? change.zone : change.op === 'world' ? [] : SERVER_ZONE_ID;
      }),
    );
  }

  /** Moving an area, or changing its priority, puts all its rules at stake throughout its world. */
  private sides(change: Change, opposite: Change): Side[] {
    const { model } = this.context;
    if (change.op === 'area' && opposite.op === 'area' && change.area && opposite.area) {
      const area = model.zone(change.id);
      if (area?.kind !== 'area') return [];
      return [...model.subjects.inZone(area)].flatMap((subject) =>
        [...(subject.rules.get(area)?.values() ?? [])].map((rule) => ({
          subject,
          zone: area.parent,
          rule,
          other: null,
        })),
      );
    }
    if (change.op !== 'rule' || opposite.op !== 'rule') return [];
    const { subject, node } = change;
    // A group with no priority line has the default one.
    const value = change.value ?? (nodeKey(node) === KEYS.priority ? '' : null);
    const zone = model.zone(change.zone) ?? model.server;
    return value === null ? [] : [{ subject, zone, rule: { node, value }, other: opposite.value }];
  }

  private survey(changes: readonly Change[], opposites: readonly Change[]): Survey {
    const { host, resolver, model } = this.context;
    const sides = changes.flatMap((change, index) => this.sides(change, opposites[index] as Change));
    const touched = [
      ...changes.flatMap((change) =>
        'subject' in change ? { subject: change.subject, zone: model.zone(change.zone) } : [],
      ),
      ...sides.flatMap(({ subject, zone, rule, other }) =>
        [subject, ...groupsLinked(rule, other).map((name) => ({ kind: 'group' as const, name }))].map(
          (each) => ({ subject: each, zone }),
        ),
      ),
    ];
    const ranks = new Map<string, Survey['ranks'][number]>();
    const guests = new Set<string>();
    for (const { subject, zone } of touched) {
      const key = `${subjectKey(subject)} ${zone?.id}`;
      if (!zone || ranks.has(key)) continue;
      ranks.set(key, { subject, zone: zone.id, rank: rankToBeat(host, subject, zone) });
      for (const lasting of subject.kind === 'player' ? [false, true] : [])
        if (resolver.at({ ...subject, lasting }).subjects.some(({ name }) => name === GUESTS))
          guests.add(`${key} ${lasting}`);
    }
    const stakes = sides.flatMap(({ subject, zone, rule, other }) =>
      stakesOf(resolver, subject, zone, rule, other),
    );
    return {
      ranks: [...ranks.values()],
      stakes: stakes.map((stake) => ({ ...stake, zone: stake.zone.id })),
      guests,
    };
  }

  private checkRank(subject: SubjectRef, zone: Zone, rank: number): void {
    const own = rankOf(this.context.resolver, this.actor, zone);
    if (rank < own) return;
    const how = rank === Infinity ? 'have full rights' : `rank ${rank}, and you rank ${own}${inZone(zone)}`;
    throw refusal(
      `you can change only those who rank below you. Before or after this, ${subjectName(subject)} would ${how}`,
    );
  }

  private checkStake(holdings: Holdings, stake: Stake, comes: boolean): void {
    const lack = lackFor(holdings, this.context.resolver.registry, stake, comes);
    if (lack === undefined) return;
    const through = stake.through ? `, through ${stake.through}` : '';
    const everywhere = stake.zone.kind === 'server' ? ' everywhere' : ` throughout ${zoneName(stake.zone)}`;
    throw refusal(
      `it would ${comes ? 'grant' : 'lift'} ${stake.key}=${stake.value}${through}, and you do not have ${lack} for good${everywhere}`,
    );
  }

  private checkSettings(zoneOf: (id: number) => Zone): void {
    const { resolver, model } = this.context;
    for (const change of this.changes) {
      if (change.op !== 'rule') continue;
      const node = nodeForSetting(change.subject, nodeKey(change.node));
      if (node && !resolver.in(this.actor, model.zonesAround(zoneOf(change.zone))).has(node))
        throw refusal(`changing ${change.node} takes ${node}`);
    }
  }

  /** For each group and each zone that the command touches, the managing nodes that its members have. */
  private managers(): Map<string, string[]> {
    const { resolver, model } = this.context;
    const found = new Map<string, string[]>();
    for (const id of this.zonesManaged()) {
      for (const { name } of model.subjects.groups()) {
        for (const opLevel of [0, 4]) {
          const standpoint = resolver.in({ groups: [name], opLevel }, this.zonesAround(id));
          found.set(
            JSON.stringify([name, id, opLevel]),
            MANAGING_NODES.filter((node) => standpoint.has(node)),
          );
        }
      }
    }
    return found;
  }

  /** A higher group can inherit from a lower one, and must not be shut out by way of it. */
  private checkLockOut(after: ReadonlyMap<string, string[]>): void {
    const { resolver, model, host } = this.context;
    for (const [key, nodes] of this.managers()) {
      const lost = nodes.find((node) => after.get(key)?.includes(node) === false);
      const [name, id, opLevel] = JSON.parse(key) as [string, number, number];
      const zone = model.zone(id);
      if (
        lost &&
        zone &&
        (opLevel > 0 || rankToBeat(host, { kind: 'group', name }, zone) >= rankOf(resolver, this.actor, zone))
      )
        throw refusal(`${opLevel > 0 ? 'operators' : 'those'} in ${name} would lose ${lost}`);
    }
  }
}
