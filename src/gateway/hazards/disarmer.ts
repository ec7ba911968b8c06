import type { Vec3 } from 'vec3';
import type { HazardOrder } from '../../backend/backend';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { Place } from '../../permissions/zones/geometry';
import type { Entity } from '../../protocol/view/entities';
import { inBackground } from '../background-work';
import type { Player } from '../player';
import { batchesOf, boxAround } from './batches';
import type { EntityHazard } from './entity-hazards';
import { GuardedPlaces } from './guarded-places';
import { Sighting } from './sighting';

/** Doubles with each try. The first is time enough for the server to show that an entity is gone. */
const RETRY_MS = 200;
const MAX_ORDERS_AT_ONCE = 32;
const MAX_REMEMBERED = 10_000;

/** A hazard, however many players see it. */
interface Tracked {
  readonly uuid: string;
  readonly type: string;
  readonly start: Place;
  readonly lane: Lane;
  readonly sightings: Set<Sighting>;
  /** Undefined for a creeper that may have been disarmed before it came into sight. */
  isDisarmed: boolean | undefined;
  /** Its order is on its way, or it waits for another try. */
  isBusy: boolean;
  tries: number;
}

/** Orders wait here, and not at the console, so that what piles up meanwhile can share a command. */
interface Lane {
  readonly due: Set<Tracked>;
  isRunning: boolean;
}

interface Target {
  readonly tracked: Tracked;
  readonly player: Player;
  readonly position: Vec3;
}

/** As a player sees it to whom it is a threat, or else as anyone does. */
function targetOf(tracked: Tracked): Target {
  const all = [...tracked.sightings];
  const { player, position } = all.find(({ isThreat }) => isThreat) ?? (all[0] as Sighting);
  return { tracked, player, position };
}

function isThreat({ sightings }: Tracked): boolean {
  return [...sightings].some((sighting) => sighting.isThreat);
}

/** Has the console make harmless what threatens a guarded place, once for all who see it. */
export class Disarmer {
  readonly places: GuardedPlaces;
  private readonly tracked = new Map<string, Tracked>();
  /** Mobs have their own, so that a herd of creepers never holds up what has a fuse. */
  private readonly mobs: Lane = { due: new Set(), isRunning: false };
  private readonly objects: Lane = { due: new Set(), isRunning: false };
  /** Creepers that went out of sight while they may have been disarmed, oldest first. */
  private readonly unseen = new Set<string>();

  constructor(resolver: Resolver) {
    this.places = new GuardedPlaces(resolver);
  }

  watch(player: Player, entity: Entity, hazard: EntityHazard): void {
    const { uuid, type = '', isMob, position } = entity;
    const known = this.tracked.get(uuid);
    const tracked = known ?? {
      ...{ uuid, type, start: { world: player.view.world, ...position } },
      ...{ lane: isMob ? this.mobs : this.objects, sightings: new Set<Sighting>() },
      ...{ isDisarmed: false as boolean | undefined, isBusy: false, tries: 0 },
    };
    this.tracked.set(uuid, tracked);
    const sighting = new Sighting(player, entity, hazard, tracked.start, this.places, {
      changed: () => this.review(tracked),
      lost: (lost) => this.lose(tracked, lost),
    });
    tracked.sightings.add(sighting);
    entity.watcher = sighting;
    sighting.look();
    // A creeper stays put while no one is near, so one that an earlier run disarmed is still by its area.
    if (!known && type === 'creeper' && (this.unseen.delete(uuid) || sighting.isNearArea)) {
      tracked.isDisarmed = undefined;
      this.review(tracked);
    }
  }

  private lose(tracked: Tracked, sighting: Sighting): void {
    tracked.sightings.delete(sighting);
    if (tracked.sightings.size > 0) return this.review(tracked);
    this.tracked.delete(tracked.uuid);
    tracked.lane.due.delete(tracked);
    if (tracked.type !== 'creeper' || (tracked.isDisarmed === false && !tracked.isBusy)) return;
    this.unseen.add(tracked.uuid);
    const [oldest = ''] = this.unseen;
    if (this.unseen.size > MAX_REMEMBERED) this.unseen.delete(oldest);
  }

  private review(tracked: Tracked): void {
    const { lane, isDisarmed, isBusy, type, sightings } = tracked;
    const needsOrder = isThreat(tracked) ? !isDisarmed : type === 'creeper' && isDisarmed !== false;
    if (!needsOrder || isBusy || sightings.size === 0) return void lane.due.delete(tracked);
    lane.due.add(tracked);
    if (lane.isRunning) return;
    lane.isRunning = true;
    // After the rest of the packets that came with this one.
    setImmediate(() => void this.run(lane));
  }

  private async run(lane: Lane): Promise<void> {
    while (lane.due.size > 0) {
      const due = [...lane.due];
      const batches =
        lane === this.mobs ? [[targetOf(due.find(isThreat) ?? (due[0] as Tracked))]] : this.batch(due);
      await Promise.all(batches.slice(0, MAX_ORDERS_AT_ONCE).map((batch) => this.order(batch)));
    }
    lane.isRunning = false;
  }

  private batch(due: readonly Tracked[]): Target[][] {
    const kindOf = ({ type, start }: Tracked): string => `${type} ${start.world}`;
    const harmless = [...this.tracked.values()].filter((one) => one.lane === this.objects && !isThreat(one));
    return [...new Set(due.map(kindOf))].flatMap((kind) => {
      const ofKind = (all: readonly Tracked[]): Target[] =>
        all.filter((one) => kindOf(one) === kind).map(targetOf);
      return batchesOf(ofKind(due), ofKind(harmless));
    });
  }

  private async order(batch: readonly Target[]): Promise<void> {
    // The last to be seen is the least likely to be gone by the time that the command runs.
    const { tracked: last, player } = batch.at(-1) as Target;
    const { type, uuid } = last;
    const single: HazardOrder = isThreat(last) ? { kind: 'disarm', type, uuid } : { kind: 'rearm', uuid };
    const order: HazardOrder =
      batch.length > 1 ? { kind: 'remove-all', type, box: boxAround(batch), beside: uuid } : single;
    for (const { tracked } of batch) {
      tracked.isBusy = true;
      tracked.lane.due.delete(tracked);
    }
    const answer = player.order(order);
    inBackground(player, `${single.kind} ${type.replaceAll('_', ' ')}`, answer);
    // A box can miss what moves fast, so only its going shows that an entity was in it.
    const isDone = await answer.then(
      () => order === single,
      () => false,
    );
    for (const { tracked } of batch) {
      const release = (): void => {
        tracked.isBusy = false;
        this.review(tracked);
      };
      tracked.isDisarmed = isDone ? order.kind === 'disarm' : undefined;
      tracked.tries = isDone ? 0 : tracked.tries + 1;
      if (isDone) release();
      else setTimeout(release, RETRY_MS * 2 ** Math.min(tracked.tries - 1, 8)).unref();
    }
  }
}
