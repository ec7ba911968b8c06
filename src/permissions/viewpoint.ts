import type { Actor } from './actor';
import { AFFECTS_ALL, bitOf, DIGEST_STRIDE, digestOf } from './area-digest';
import { type CheckTables, type NodeEntry, type Profile, UNKNOWN } from './check-tables';
import { blockOf, type Place } from './geometry';
import type { Resolver } from './resolver';
import type { Standpoint } from './standpoint';
import type { AreaZone, Player, Subject, WorldZone } from './types';
import { compareAreas } from './zones';

const MAX_REMEMBERED = 512;
const MAX_STANDPOINTS = 16;
/** Scratch space. Checks never overlap, since nothing in one calls out. */
const hits: AreaZone[] = [];

/**
 * One actor's answers, for the game, the library and the editor alike. `has` takes the answer outside any area from a shared table, and then looks only for an
 * area's rule that beats it. Whatever is unusual goes to a full Standpoint.
 */
export class Viewpoint {
  private validAt = -1;
  private tables!: CheckTables;
  private actor!: Actor;
  private player: Player | undefined;
  private worldName: string | undefined;
  private world: WorldZone | undefined;
  private profile: Profile | undefined;
  private readonly profiles = new Map<WorldZone | undefined, Profile>();
  private x = 0;
  private y = 0;
  private z = 0;
  /** Answers for the block that was asked about last, from the second question there. */
  private remembered: Map<string, boolean> | undefined;
  /** By the ids of their zones. */
  private readonly standpoints = new Map<string, Standpoint>();
  private last?: Partial<Place> & { readonly standpoint: Standpoint };

  constructor(
    private readonly resolver: Resolver,
    private readonly currentActor: () => Actor,
    /** Throws for arguments that make no sense. */
    private readonly vet?: (node: string, place: Place | undefined) => void,
  ) {}

  has(node: string, place: Place | undefined): boolean {
    const x = place === undefined ? 0 : Math.floor(place.x);
    const y = place === undefined ? 0 : Math.floor(place.y);
    const z = place === undefined ? 0 : Math.floor(place.z);
    const { revision } = this.resolver;
    const isSameBlock =
      x === this.x &&
      z === this.z &&
      y === this.y &&
      place?.world === this.worldName &&
      this.validAt === revision;
    const known = isSameBlock ? this.remembered?.get(node) : undefined;
    if (known !== undefined) return known;

    this.vet?.(node, place);
    if (this.validAt !== revision) this.renew(revision);
    if (this.profile === undefined || place?.world !== this.worldName) this.enter(place?.world);
    this.x = x;
    this.y = y;
    this.z = z;
    // A validator may answer differently each time.
    if (this.resolver.validate) return this.at(place).has(node);
    const allowed = this.decide(node, x, y, z) ?? this.at(place).has(node);
    if (!isSameBlock || this.remembered?.size === MAX_REMEMBERED) this.remembered = undefined;
    else (this.remembered ??= new Map()).set(node, allowed);
    return allowed;
  }

  /** The slow twin of `has`, which can say why, and answers for properties and commands. */
  at(place: Place | undefined): Standpoint {
    const { resolver, standpoints } = this;
    const { revision } = resolver;
    if (this.validAt !== revision) this.renew(revision);
    const { world, x, y, z }: Partial<Place> = place ? { world: place.world, ...blockOf(place) } : {};
    const { last } = this;
    const isSameBlock = last && last.x === x && last.z === z && last.y === y && last.world === world;
    if (isSameBlock && !last.standpoint.hasExpired) return last.standpoint;
    const zones = resolver.model.zonesAt(place);
    const key = zones.map(({ id }) => id).join();
    const known = standpoints.get(key);
    const standpoint = known && !known.hasExpired ? known : resolver.in(this.actor, zones);
    if (standpoints.size >= MAX_STANDPOINTS && !standpoints.has(key)) standpoints.clear();
    standpoints.set(key, standpoint);
    this.last = { world, x, y, z, standpoint };
    return standpoint;
  }

  private renew(revision: number): void {
    const [tables, actor] = [this.resolver.checkTables(), this.currentActor()];
    this.validAt = revision;
    if (tables === this.tables && actor === this.actor) return;
    [this.tables, this.actor] = [tables, actor];
    this.player = this.resolver.model.subjects.player(actor);
    this.profile = this.remembered = this.last = undefined;
    this.profiles.clear();
    this.standpoints.clear();
  }

  private enter(worldName: string | undefined): void {
    this.worldName = worldName;
    this.world = worldName === undefined ? undefined : this.resolver.model.world(worldName);
    this.profile = this.profiles.get(this.world);
    if (this.profile) return;
    this.profile = this.tables.profileOf(this.actor, this.player, this.world);
    this.profiles.set(this.world, this.profile);
  }

  /** Undefined if it takes a full decision. */
  private decide(node: string, x: number, y: number, z: number): boolean | undefined {
    const profile = this.profile as Profile;
    if (profile.isIrregular) return undefined;
    const entry = this.tables.nodes.get(node) ?? this.tables.addNode(node);
    let outside = entry.id < profile.answers.length ? (profile.answers[entry.id] as number) : UNKNOWN;
    if (outside === UNKNOWN) outside = profile.learn(node, entry);
    const count = this.world === undefined ? 0 : this.world.areas.collect(x, y, z, hits);
    return count === 0 ? (outside & 1) === 1 : this.decideInAreas(entry, outside, count);
  }

  private decideInAreas(
    { keys, hashes, mask }: NodeEntry,
    outside: number,
    count: number,
  ): boolean | undefined {
    const { ranks } = this.profile as Profile;
    let allowed = (outside & 1) === 1;
    let bestRank = outside >> 1;
    let bestArea: AreaZone | undefined;
    let bestKey = 0;
    for (let hit = 0; hit < count; hit++) {
      const area = hits[hit] as AreaZone;
      if ((area.digestMask & mask) === 0) continue;
      const digest = area.digest ?? digestOf(area);
      for (let i = 0; i < digest.length; i += DIGEST_STRIDE) {
        const hash = digest[i] as number;
        const subject = digest[i + 1] as Subject;
        if (hash === AFFECTS_ALL) {
          if (subject === this.player || ranks.has(subject)) return undefined;
          continue;
        }
        const key = (bitOf(hash) & mask) === 0 ? -1 : hashes.indexOf(hash);
        const rank = key < 0 ? undefined : ranks.get(subject);
        if (rank === undefined || rank > bestRank) continue;
        // Two keys can share a hash.
        if (keys[key] !== digest[i + 2]) return undefined;
        const isBetter =
          rank < bestRank ||
          !bestArea ||
          (area === bestArea ? key < bestKey : compareAreas(area, bestArea) < 0);
        if (!isBetter) continue;
        allowed = digest[i + 3] as boolean;
        bestRank = rank;
        bestArea = area;
        bestKey = key;
      }
    }
    return allowed;
  }
}
