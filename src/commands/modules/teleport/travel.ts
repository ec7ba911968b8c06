import type { Pose } from '../../../permissions/zones/spawn-location';
import { rounded } from '../../../permissions/zones/waypoints';
import type { CommandServices, OnlinePlayer, PlayerSender } from '../../context';
import { CommandError, done, failure, info, type Line, link, type Reply, reply } from '../../reply';
import { idOf, mayStillRun, requireArrival, requireDeparture, setting } from './checks';
import { Recent } from './recent';

/** ForgeEssentials' own allowance for standing still. */
const STILL_BLOCKS = 0.2;
const ARRIVAL_BLOCKS = 1;
const ARRIVAL_MS = 10_000;
const MAX_WARMUP_SECONDS = 3600;

export interface Trip {
  /** Follows "Teleported to". */
  readonly label: string;
  /** The command that the traveller needs the right to, until they leave. */
  readonly line: string;
  /** What to type to start over, if that is not `line`. */
  readonly again?: string;
  /** Asked again after the warm-up. Throws a CommandError if the trip is off. */
  destination(): Pose;
}

interface WarmUp {
  readonly trip: Trip;
  readonly from: Pose;
  readonly timer: NodeJS.Timeout;
}

interface Flight {
  readonly to: Pose;
  end(hasArrived: boolean): void;
}

function distance(a: Pose, b: Pose): number {
  return a.world === b.world ? Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z) : Infinity;
}

function retry({ line, again = line }: Pick<Trip, 'line' | 'again'>): Line {
  return [link('[Try again]', `/${again}`)];
}

/** The one way that the module moves a player. Nothing of it is stored. */
export class Travel {
  private readonly warmUps = new Map<OnlinePlayer, WarmUp>();
  private readonly flights = new Map<OnlinePlayer, Flight>();
  private readonly lastLeftAt = new Recent<number>();
  private readonly backPoints = new Recent<Pose>();

  constructor(private readonly services: CommandServices) {}

  backPointOf(player: OnlinePlayer): Pose | undefined {
    return this.backPoints.get(idOf(player));
  }

  /** Throws if a player could not go anywhere now. */
  requireReady(player: OnlinePlayer, line: string): void {
    if (this.flights.has(player)) throw new CommandError('You are being teleported already.');
    requireDeparture(this.services, player);
    const last = this.lastLeftAt.get(idOf(player)) ?? -Infinity;
    const wait = Math.ceil((last - Date.now()) / 1000) + setting(this.services, player, 'cooldown');
    if (wait > 0) throw new CommandError(`You can teleport again in ${wait} s.`, [retry({ line })]);
  }

  /** A warm-up is answered at once, or it would hold up the player's next commands. Its end is told later. */
  async start(sender: PlayerSender, trip: Trip): Promise<Reply> {
    const { player } = sender;
    const to = this.checked(sender, trip);
    this.stopWarmUp(player);
    const seconds = Math.min(MAX_WARMUP_SECONDS, setting(this.services, player, 'warmup'));
    if (seconds === 0) return reply(await this.fly(sender, trip, to));
    const timer = setTimeout(() => void this.endWarmUp(sender, trip), seconds * 1000).unref();
    this.warmUps.set(player, { trip, from: player.pose, timer });
    return reply(info`Teleporting to ${trip.label} in ${seconds} s. Stand still.`);
  }

  moved(sender: PlayerSender): void {
    const warmUp = this.warmUps.get(sender.player);
    if (warmUp && distance(warmUp.from, sender.player.pose) > STILL_BLOCKS) this.callOff(sender, 'moved');
  }

  placed({ player }: PlayerSender): void {
    const flight = this.flights.get(player);
    if (flight && distance(flight.to, player.pose) < ARRIVAL_BLOCKS) flight.end(true);
  }

  hurt(sender: PlayerSender): void {
    this.callOff(sender, 'were hurt');
  }

  died(sender: PlayerSender): void {
    const place = this.returnPlace(sender.player, 'ondeath');
    if (!place) return;
    this.backPoints.set(idOf(sender.player), place);
    if (mayStillRun(this.services, sender, 'back'))
      sender.tell(info`${link('/back', '/back')} returns to where you died.`);
  }

  left({ player }: PlayerSender): void {
    this.stopWarmUp(player);
    this.flights.get(player)?.end(false);
  }

  private checked(sender: PlayerSender, trip: Trip): Pose {
    if (!mayStillRun(this.services, sender, trip.line))
      throw new CommandError(`You may not use /${trip.line.split(' ')[0]} here.`);
    const to = rounded(trip.destination());
    this.requireReady(sender.player, trip.again ?? trip.line);
    requireArrival(this.services, sender.player, to);
    return to;
  }

  private returnPlace(player: OnlinePlayer, when: 'ontp' | 'ondeath'): Pose | undefined {
    const isKept = this.services.resolver.at(player.actor, player.pose).has(`fe.teleport.back.${when}`);
    return isKept && !player.isAdrift ? rounded(player.pose) : undefined;
  }

  private stopWarmUp(player: OnlinePlayer): Trip | undefined {
    const warmUp = this.warmUps.get(player);
    clearTimeout(warmUp?.timer);
    this.warmUps.delete(player);
    return warmUp?.trip;
  }

  private callOff(sender: PlayerSender, cause: string): void {
    const trip = this.stopWarmUp(sender.player);
    if (trip) sender.tell(failure`You ${cause}, so the teleport is off. ${retry(trip)}`);
  }

  private async endWarmUp(sender: PlayerSender, trip: Trip): Promise<void> {
    this.moved(sender);
    if (!this.stopWarmUp(sender.player)) return;
    try {
      sender.tell(await this.fly(sender, trip, this.checked(sender, trip)));
    } catch (error) {
      // No command is left to report a fault to, and it must not end the process.
      if (!(error instanceof CommandError)) console.error(error);
      const reason = error instanceof CommandError ? error.message : 'The teleport met an error.';
      sender.tell(failure`${reason} ${retry(trip)}`);
    }
  }

  private async fly(sender: PlayerSender, trip: Trip, to: Pose): Promise<Line> {
    const { player } = sender;
    const id = idOf(player);
    const origin = this.returnPlace(player, 'ontp');
    const leftBefore = this.lastLeftAt.get(id) ?? -Infinity;
    let end!: Flight['end'];
    // The position can come before the console's answer, or after it.
    const arrival = new Promise<boolean>((resolve) => (end = resolve));
    this.flights.set(player, { to, end });
    // From the order on, so that leaving the game before arriving does not shed the cooldown.
    this.lastLeftAt.set(id, Date.now());
    let timer: NodeJS.Timeout | undefined;
    try {
      await player.teleport(to).catch((error: unknown) => {
        this.lastLeftAt.set(id, leftBefore);
        throw error;
      });
      timer = setTimeout(end, ARRIVAL_MS, false).unref();
      if (!(await arrival)) throw new CommandError('The server took the order, but did not move you there.');
    } finally {
      clearTimeout(timer);
      this.flights.delete(player);
    }
    if (origin) this.backPoints.set(id, origin);
    const offersBack = origin && mayStillRun(this.services, sender, 'back');
    return done`Teleported to ${trip.label}.${offersBack ? done` ${link('[Back]', '/back')}` : []}`;
  }
}
