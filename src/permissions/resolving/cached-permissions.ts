import type { Actor } from '../subjects/actor';
import { bitOf, DIGEST_STRIDE, digestOf, flagBits, FOR_AUDIENCES, PROTECTS } from './area-digest';
import { type PermissionCache, type NodeEntry, type WorldAnswers, UNKNOWN } from './permission-cache';
import { blockOf, type Place } from '../zones/geometry';
import type { Resolver } from './resolver';
import type { PermissionCalculator } from './permission-calculator';
import type { AreaZone, Player, Subject, WorldZone } from '../types';
import { compareAreas } from '../zones/zones';

const MAX_REMEMBERED = 512;
const MAX_CALCULATORS = 16;
const ENTRY = flagBits(['entry']);
/** Scratch space. Checks never overlap, since nothing in one calls out. */
const hits: AreaZone[] = [];

/**
 * One actor's answers, for the game, the library and the editor alike. `has` takes the answer outside any area from a shared table, and then looks only for an
 * area's rule that beats it. Whatever is unusual goes to a full PermissionCalculator.
 */
export class CachedPermissions {
  private validAt = -1;
  private cache!: PermissionCache;
  private actor!: Actor;
  private player: Player | undefined;
  private worldName: string | undefined;
  private world: WorldZone | undefined;
  private worldAnswers: WorldAnswers | undefined;
  private readonly byWorld = new Map<WorldZone | undefined, WorldAnswers>();
  private x = 0;
  private y = 0;
  private z = 0;
  /** Answers for the block that was asked about last, from the second question there. */
  private remembered: Map<string, boolean> | undefined;
  /** By the ids of their zones. */
  private readonly calculators = new Map<string, PermissionCalculator>();
  private last?: Partial<Place> & { readonly calculator: PermissionCalculator };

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
    if (this.worldAnswers === undefined || place?.world !== this.worldName) this.enter(place?.world);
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
  at(place: Place | undefined): PermissionCalculator {
    const { resolver, calculators } = this;
    const { revision } = resolver;
    if (this.validAt !== revision) this.renew(revision);
    const { world, x, y, z }: Partial<Place> = place ? { world: place.world, ...blockOf(place) } : {};
    const { last } = this;
    const isSameBlock = last && last.x === x && last.z === z && last.y === y && last.world === world;
    if (isSameBlock && !last.calculator.hasExpired) return last.calculator;
    const zones = resolver.model.zonesAt(place);
    const key = zones.map(({ id }) => id).join();
    const known = calculators.get(key);
    const calculator = known && !known.hasExpired ? known : resolver.in(this.actor, zones);
    if (calculators.size >= MAX_CALCULATORS && !calculators.has(key)) calculators.clear();
    calculators.set(key, calculator);
    this.last = { world, x, y, z, calculator };
    return calculator;
  }

  private renew(revision: number): void {
    const [cache, actor] = [this.resolver.sharedCache(), this.currentActor()];
    this.validAt = revision;
    if (cache === this.cache && actor === this.actor) return;
    [this.cache, this.actor] = [cache, actor];
    this.player = this.resolver.model.subjects.player(actor);
    this.worldAnswers = this.remembered = this.last = undefined;
    this.byWorld.clear();
    this.calculators.clear();
  }

  private enter(worldName: string | undefined): void {
    this.worldName = worldName;
    this.world = worldName === undefined ? undefined : this.resolver.model.world(worldName);
    this.worldAnswers = this.byWorld.get(this.world);
    if (this.worldAnswers) return;
    this.worldAnswers = this.cache.worldAnswersOf(this.actor, this.player, this.world);
    this.byWorld.set(this.world, this.worldAnswers);
  }

  /** Undefined if it takes a full decision. */
  private decide(node: string, x: number, y: number, z: number): boolean | undefined {
    const worldAnswers = this.worldAnswers as WorldAnswers;
    if (worldAnswers.isIrregular) return undefined;
    const entry = this.cache.nodes.get(node) ?? this.cache.addNode(node);
    let outside =
      entry.id < worldAnswers.answers.length ? (worldAnswers.answers[entry.id] as number) : UNKNOWN;
    if (outside === UNKNOWN) outside = worldAnswers.learn(node, entry);
    const count = this.world === undefined ? 0 : this.world.areas.collect(x, y, z, hits);
    return count === 0 ? (outside & 1) === 1 : this.decideInAreas(entry, outside, count);
  }

  private decideInAreas(
    { keys, hashes, mask, flags }: NodeEntry,
    outside: number,
    count: number,
  ): boolean | undefined {
    const { ranks, isOperator } = this.worldAnswers as WorldAnswers;
    let allowed = (outside & 1) === 1;
    let bestRank = outside >> 1;
    let bestArea: AreaZone | undefined;
    let bestKey = 0;
    let protecting: AreaZone | undefined;
    let denied = 0;
    for (let hit = 0; hit < count; hit++) {
      const area = hits[hit] as AreaZone;
      if ((area.digestMask & mask) === 0) continue;
      const digest = area.digest ?? digestOf(this.resolver.model, area);
      for (let i = 0; i < digest.length; i += DIGEST_STRIDE) {
        const hash = digest[i] as number;
        const subject = digest[i + 1] as Subject;
        if (hash === PROTECTS) {
          // Whoever else is trusted has a rule that says so, which affects all.
          if (isOperator) return undefined;
          if (!protecting || compareAreas(area, protecting) < 0)
            [protecting, denied] = [area, digest[i + 1] as number];
          continue;
        }
        if (hash < 0) {
          if (hash === FOR_AUDIENCES || subject === this.player || ranks.has(subject)) return undefined;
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
    // Entry is refused by allowing knockback.
    return (denied & flags) === 0 ? allowed : flags === ENTRY;
  }
}
