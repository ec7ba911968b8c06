import { AreaIndex } from './zones/area-index';
import type { Change, ChangeOf } from './changes/changes';
import type { Place } from './zones/geometry';
import { nodeKey } from './nodes/nodes';
import { SubjectDirectory } from './subjects/subject-directory';
import { ALL, subjectName } from './subjects/subjects';
import type {
  AreaZone,
  Group,
  MemberZone,
  PlayerRef,
  RemoteZone,
  RuleSet,
  ServerZone,
  Subject,
  SubjectRef,
  WorldZone,
  Zone,
} from './types';
import { isGrantKey, withGrants } from './subjects/temporary';
import { dimensionNumber, worldKey, worldMeant } from './zones/worlds';
import { compareAreas, SERVER_ZONE_ID } from './zones/zones';

function isSameRef(a: SubjectRef, b: SubjectRef): boolean {
  return a.name === b.name && a.kind === b.kind && (a as PlayerRef).uuid === (b as PlayerRef).uuid;
}

/** Every zone, subject and rule of one server. `apply` is the only way to change it. */
export class Model {
  readonly server: ServerZone = { kind: 'server', id: SERVER_ZONE_ID, subjects: new Set() };
  readonly subjects = new SubjectDirectory();
  readonly everyone = this.subjects.group(ALL) as Group;

  /** Counts the changes that have been applied. */
  revision = 0;

  /** On a network, this server's own zone. */
  local: MemberZone | undefined;
  /** The zones around every world, innermost first. */
  outer: readonly Zone[] = [this.server];

  /** Never goes down: the id of a deleted area is not used again. */
  maxZoneId: number = SERVER_ZONE_ID;

  private readonly zonesById = new Map<number, Zone>([[SERVER_ZONE_ID, this.server]]);
  private readonly membersByName = new Map<string, MemberZone>();
  private readonly worldsByKey = new Map<string, WorldZone>();
  private readonly areasByName = new Map<string, AreaZone[]>();

  /** For each rule set that has had a temporary grant, what is in force. Null until it is needed again. */
  private readonly timed = new WeakMap<RuleSet, { rules: RuleSet; until: number } | null>();
  /** A rule set that comes back is another object, so `applyAll` must not trust a note of one of these. */
  private readonly removed = new WeakSet<RuleSet>();

  zone(id: number): Zone | undefined {
    return this.zonesById.get(id);
  }

  zones(): Zone[] {
    return [...this.zonesById.values()].filter(({ kind }) => kind !== 'remote').sort((a, b) => a.id - b.id);
  }

  /** A server of the network, as `lobby` or `server:lobby`. */
  member(name: string): MemberZone | undefined {
    return this.membersByName.get(name.toLowerCase().replace(/^server:/, ''));
  }

  members(): MemberZone[] {
    return [...this.membersByName.values()];
  }

  remotes(): RemoteZone[] {
    return [...this.zonesById.values()].filter((zone) => zone.kind === 'remote');
  }

  /** This and the next two are for a network's store. No edit here makes or removes these zones. */
  addMember(id: number, name: string, isLocal: boolean): void {
    const zone: MemberZone = { kind: 'member', id, name, subjects: new Set() };
    this.revision++;
    this.membersByName.set(name, zone);
    this.addZone(zone);
    if (isLocal) [this.local, this.outer] = [zone, [zone, this.server]];
  }

  putRemote(id: number, name: string, parent: Zone): void {
    const known = this.zonesById.get(id);
    if (known?.kind === 'remote') known.name = name;
    else this.addZone({ kind: 'remote', id, name, parent, subjects: new Set() });
  }

  removeRemote(id: number): void {
    this.zonesById.delete(id);
  }

  world(name: string): WorldZone | undefined {
    const { worldsByKey } = this;
    return worldsByKey.get(name) ?? worldsByKey.get(worldMeant(name, (world) => worldsByKey.has(world)));
  }

  worlds(): WorldZone[] {
    return [...this.worldsByKey.values()];
  }

  areas(): AreaZone[] {
    return this.worlds().flatMap((world) => world.areas.all());
  }

  /** ForgeEssentials allows one name in several worlds. */
  areasNamed(name: string): readonly AreaZone[] {
    return this.areasByName.get(name.toLowerCase()) ?? [];
  }

  /** The zones that hold a place, innermost first. With only a world, no area applies. */
  zonesAt(place?: Partial<Place>): Zone[] {
    const world = place?.world === undefined ? undefined : this.world(place.world);
    if (!place || !world) return [...this.outer];
    const { x, y, z } = place;
    if (x === undefined || y === undefined || z === undefined) return [world, ...this.outer];
    return [...world.areas.at(Math.floor(x), Math.floor(y), Math.floor(z)), world, ...this.outer];
  }

  /** A zone and those around it. */
  zonesAround(zone: Zone): Zone[] {
    if (zone.kind === 'server') return [zone];
    if (zone.kind === 'member') return [zone, this.server];
    return [zone, ...(zone.kind === 'world' ? this.outer : this.zonesAround(zone.parent))];
  }

  /** One subject's own value for a node, with no inheritance. */
  value(subject: Subject | undefined, key: string, zone: Zone = this.server): string | undefined {
    return subject?.rules.get(zone)?.get(key)?.value;
  }

  /** One subject's own rules in a zone, with its temporary grants laid over them. */
  inForce(subject: Subject | undefined, zone: Zone): RuleSet | undefined {
    const stored = subject?.rules.get(zone);
    let known = stored && this.timed.get(stored);
    if (!stored || known === undefined) return stored;
    if (known === null || known.until <= Date.now()) this.timed.set(stored, (known = withGrants(stored)));
    return known.rules;
  }

  /** When the next of the grants ends that `inForce` has just laid over those rules. */
  inForceUntil(subject: Subject, zone: Zone): number {
    const stored = subject.rules.get(zone);
    return (stored && this.timed.get(stored)?.until) ?? Infinity;
  }

  /** A world as this store's ForgeEssentials would write it: by number, unless the store uses names. */
  spellWorld(name: string): string {
    const world = worldKey(name);
    const usesNames = this.worlds().some(
      (zone) => zone.dimId !== (dimensionNumber(zone.world) ?? zone.dimId),
    );
    return usesNames ? world : (dimensionNumber(world) ?? world);
  }

  /** Returns the change that takes this one back. */
  apply(change: Change): Change {
    this.noteChange(change);
    switch (change.op) {
      case 'rule':
        return this.applyRule(change);
      case 'rule-set':
        return this.applyRuleSet(change);
      case 'world':
        return this.applyWorld(change);
      case 'area':
        return this.applyArea(change);
      case 'identity':
        return this.applyIdentity(change);
    }
  }

  /**
   * The same as `apply` for each, and much quicker for many. `ruleSets` notes where each change went, so that it or
   * its inverse can be applied again with no search.
   */
  applyAll(changes: readonly Change[], ruleSets: (RuleSet | undefined)[] = []): void {
    let last: ChangeOf<'rule'> | undefined;
    let rules: RuleSet | undefined;
    let key = '';
    for (let i = 0; i < changes.length; i++) {
      const change = changes[i] as Change;
      if (change.op !== 'rule') {
        this.apply(change);
        last = undefined;
        continue;
      }
      if (rules && last?.zone === change.zone && isSameRef(last.subject, change.subject)) this.revision++;
      else {
        this.noteChange(change);
        const noted = ruleSets[i];
        rules = ruleSets[i] = noted && !this.removed.has(noted) ? noted : this.rulesChangedBy(change);
      }
      if (last?.node !== change.node) key = nodeKey(change.node);
      this.putRule(rules, key, change);
      last = change;
    }
  }

  private noteChange(change: Change): void {
    this.revision++;
    const zone = 'zone' in change ? this.zonesById.get(change.zone) : undefined;
    if (zone?.kind === 'area') [zone.digest, zone.digestMask] = [undefined, -1];
  }

  private applyRule(change: ChangeOf<'rule'>): Change {
    const { zone, subject, node } = change;
    const [rules, key] = [this.rulesChangedBy(change), nodeKey(node)];
    const previous = rules.get(key);
    this.putRule(rules, key, change);
    return { op: 'rule', zone, subject, node: previous?.node ?? node, value: previous?.value ?? null };
  }

  private rulesChangedBy({ subject, zone }: ChangeOf<'rule'>): RuleSet {
    const rules = this.subjects.exact(subject)?.rules.get(this.existingZone(zone));
    if (!rules) throw new Error(`${subjectName(subject)} has no rule set in zone ${zone}`);
    return rules;
  }

  private putRule(rules: RuleSet, key: string, { node, value }: ChangeOf<'rule'>): void {
    if (isGrantKey(key) || this.timed.has(rules)) this.timed.set(rules, null);
    if (value === null) rules.delete(key);
    else rules.set(key, { node, value });
  }

  private applyRuleSet(change: ChangeOf<'rule-set'>): Change {
    const zone = this.existingZone(change.zone);
    const subject = this.subjects.ensure(change.subject);
    const rules = subject.rules.get(zone);
    if (change.exists) {
      if (!rules) subject.rules.set(zone, new Map());
      zone.subjects.add(subject);
    } else {
      if (rules) this.removed.add(rules);
      subject.rules.delete(zone);
      zone.subjects.delete(subject);
      if (subject.rules.size === 0) this.subjects.remove(subject);
    }
    return { ...change, exists: rules !== undefined };
  }

  private applyWorld(change: ChangeOf<'world'>): Change {
    const { id, dimId, exists } = change;
    const world = worldKey(dimId);
    if (exists) {
      const zone: WorldZone = {
        kind: 'world',
        id,
        world,
        dimId,
        areas: new AreaIndex<AreaZone>(compareAreas),
        subjects: new Set(),
      };
      this.worldsByKey.set(world, zone);
      this.addZone(zone);
    } else {
      this.worldsByKey.delete(world);
      this.zonesById.delete(id);
    }
    return { ...change, exists: !exists };
  }

  private applyArea({ id, area }: ChangeOf<'area'>): Change {
    const existing = this.zonesById.get(id) as AreaZone | undefined;
    const inverse: Change = { op: 'area', id, area: existing?.area ?? null };
    if (existing) this.unlistArea(existing);
    if (area) {
      const parent = this.existingZone(area.worldId) as WorldZone;
      const zone = existing ?? {
        digestMask: -1,
        digest: undefined,
        kind: 'area',
        id,
        parent,
        area,
        subjects: new Set(),
      };
      zone.area = area;
      parent.areas.add(zone);
      this.areasByName.set(area.name.toLowerCase(), [...this.areasNamed(area.name), zone]);
      this.addZone(zone);
    }
    return inverse;
  }

  private applyIdentity({ from, to }: ChangeOf<'identity'>): Change {
    const player = this.subjects.exact({ kind: 'player', ...from });
    if (player?.kind !== 'player') throw new Error(`No player ${from.name ?? from.uuid}`);
    this.subjects.remove(player);
    player.uuid = to.uuid;
    player.name = to.name;
    this.subjects.add(player);
    return { op: 'identity', from: to, to: from };
  }

  private unlistArea(zone: AreaZone): void {
    zone.parent.areas.remove(zone);
    this.zonesById.delete(zone.id);
    const others = this.areasNamed(zone.area.name).filter((other) => other !== zone);
    if (others.length > 0) this.areasByName.set(zone.area.name.toLowerCase(), others);
    else this.areasByName.delete(zone.area.name.toLowerCase());
  }

  private addZone(zone: Zone): void {
    this.zonesById.set(zone.id, zone);
    this.maxZoneId = Math.max(this.maxZoneId, zone.id);
  }

  private existingZone(id: number): Zone {
    const zone = this.zonesById.get(id);
    if (!zone) throw new Error(`No zone has id ${id}`);
    return zone;
  }
}
