import { muteOf } from '../../../permissions/commands/command-rules';
import type { Pose } from '../../../permissions/zones/spawn-location';
import type { CommandServices, OnlinePlayer, PlayerSender } from '../../context';
import { CommandError, done, failure, info, type Line, link, type Reply, reply } from '../../reply';
import { idOf, isOthersLand, mayStillRun, setting, standingPlace } from './checks';
import { Recent } from './recent';
import type { Travel } from './travel';

const ASK_INTERVAL_MS = 3_000;
/** How long after a request that was not accepted the same player can be asked again. */
const PESTER_MS = 30_000;
const MAX_TIMEOUT_SECONDS = 3600;

/** One stay in the game, of one life. A request holds only while both of its own are current. */
interface Party {
  readonly sender: PlayerSender;
}

interface Request {
  readonly asker: PlayerSender;
  readonly target: PlayerSender;
  /** For `/tpahere`, where the asker stood. They cannot lead whoever accepts anywhere else. */
  readonly here: Pose | undefined;
  readonly timer: NodeJS.Timeout;
}

function lineOf({ target, here }: Pick<Request, 'target' | 'here'>): string {
  return `${here ? 'tpahere' : 'tpa'} ${target.player.name}`;
}

function pairOf({ asker, target }: Pick<Request, 'asker' | 'target'>): string {
  return `${idOf(asker.player)} ${idOf(target.player)}`;
}

function offerLine({ asker: { player }, here }: Request): Line {
  const wish = here ? info`asks you to teleport to them` : info`asks to teleport to you`;
  const accept = { ...link('[Accept]', `/tpaccept ${player.name}`), color: 'green' };
  const decline = { ...link('[Decline]', `/tpdeny ${player.name}`), color: 'red' };
  return info`${player.name} ${wish}. ${accept} ${decline}`;
}

/** `/tpa` and its answers. Each player has one request open at most. */
export class Requests {
  private readonly parties = new Map<OnlinePlayer, Party>();
  private readonly byAsker = new Map<OnlinePlayer, Request>();
  /** When a player, or a pair of asker and target, may ask again. */
  private readonly quietUntil = new Recent<number>();

  constructor(
    private readonly services: CommandServices,
    private readonly travel: Travel,
  ) {}

  names(): string[] {
    return [...this.parties.keys()].map(({ name }) => name);
  }

  joined(sender: PlayerSender): void {
    this.parties.set(sender.player, { sender });
  }

  died(sender: PlayerSender): void {
    this.dropAll(sender, 'died');
    if (this.parties.has(sender.player)) this.joined(sender);
  }

  left(sender: PlayerSender): void {
    this.dropAll(sender, 'left');
    this.parties.delete(sender.player);
  }

  ask(asker: PlayerSender, name: string, isHere: boolean): Reply {
    const { services } = this;
    const { player } = asker;
    const target = this.online(name);
    if (target.player === player) throw new CommandError('That is you.');
    const calculator = services.resolver.at(player.actor, player.pose);
    // A request puts a line in someone's chat.
    if (muteOf(calculator) || !calculator.has('fe.chat.chat'))
      throw new CommandError('You cannot send requests while you may not chat.');
    if (!mayStillRun(services, target, 'tpaccept'))
      throw new CommandError(`${target.player.name} cannot answer requests.`);
    // Only the asker's own end is checked now, or a refusal would tell where the other is.
    if (!isHere) this.travel.requireReady(player, `tpa ${target.player.name}`);
    const here = isHere ? standingPlace(player) : undefined;
    const keys = [idOf(player), pairOf({ asker, target })];
    const wait = Math.max(...keys.map((key) => this.quietUntil.get(key) ?? 0)) - Date.now();
    if (this.byAsker.get(player)?.target.player === target.player)
      throw new CommandError(`${target.player.name} has not answered your last request yet.`);
    if (wait > 0) throw new CommandError(`You can ask again in ${Math.ceil(wait / 1000)} s.`);

    const old = this.byAsker.get(player);
    if (old) this.close(old).target.tell(info`${player.name} has withdrawn their request.`);
    const seconds = Math.max(1, Math.min(MAX_TIMEOUT_SECONDS, setting(services, player, 'tpa.timeout')));
    const timer = setTimeout(() => this.lapse(request), seconds * 1000).unref();
    const request: Request = { asker, target, here, timer };
    this.byAsker.set(player, request);
    this.quietUntil.set(idOf(player), Date.now() + ASK_INTERVAL_MS);
    target.tell(offerLine(request));
    return reply(done`Asked ${target.player.name}, who has ${seconds} s to answer.`);
  }

  decline(target: PlayerSender, name: string | undefined): Reply {
    const { asker } = this.close(this.chosen(target, name));
    asker.tell(failure`${target.player.name} declined your request.`);
    return reply(done`Declined the request of ${asker.player.name}.`);
  }

  async accept(target: PlayerSender, name: string | undefined): Promise<Reply> {
    const request = this.chosen(target, name);
    const { asker, here } = request;
    const to = here ?? standingPlace(target.player);
    const [guest, host] = here ? [target, asker] : [asker, target];
    // Someone who has only to wait keeps the request.
    if (here) this.travel.requireReady(target.player, `tpaccept ${asker.player.name}`);
    const party = this.parties.get(host.player);
    const trip = {
      label: host.player.name,
      line: here ? 'tpaccept' : lineOf(request),
      again: `tpa ${host.player.name}`,
      destination: (): Pose => {
        const isThere = party && this.parties.get(host.player) === party && !host.player.isDead;
        if (!isThere || host.player.pose.world !== to.world)
          throw new CommandError(`${host.player.name} has died, left or gone to another world.`);
        if (here && !mayStillRun(this.services, host, lineOf(request)))
          throw new CommandError(`${host.player.name} may no longer bring you there.`);
        if ([guest, host].every(({ player }) => isOthersLand(this.services, player, to)))
          throw new CommandError(`That is in an area where neither of you is trusted.`);
        return to;
      },
    };
    this.close(request);
    asker.tell(done`${target.player.name} accepted your request.`);
    try {
      const answer = await this.travel.start(guest, trip);
      this.quietUntil.delete(pairOf(request));
      if (guest === target) return answer;
      for (const line of answer.lines) guest.tell(line);
      return reply(done`Accepted the request of ${guest.player.name}, for where you stand now.`);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      const failed = `${guest.player.name} cannot be teleported to you. They have been told why.`;
      asker.tell(failure`${guest === asker ? error.message : failed}`);
      throw guest === target ? error : new CommandError(failed);
    }
  }

  /** In offline mode, two names can differ by their case alone. */
  private online(name: string): PlayerSender {
    const alike = [...this.parties.values()]
      .map(({ sender }) => sender)
      .filter(({ player }) => player.name.toLowerCase() === name.toLowerCase());
    const found = alike.length === 1 ? alike[0] : alike.find(({ player }) => player.name === name);
    if (found) return found;
    throw new CommandError(`No one called "${name.slice(0, 40)}" is on this server.`);
  }

  private chosen({ player }: PlayerSender, name: string | undefined): Request {
    const open = [...this.byAsker.values()].filter(({ target }) => target.player === player);
    if (open.length === 0) throw new CommandError('You have no request to answer.');
    const asker = name === undefined ? undefined : this.online(name).player;
    const [only, ...others] = open.filter((request) => !asker || request.asker.player === asker);
    if (only && others.length === 0) return only;
    const reason = asker ? `You have no request from ${asker.name}.` : 'Say whose request you mean.';
    throw new CommandError(reason, open.slice(0, 8).map(offerLine));
  }

  private close(request: Request): Request {
    clearTimeout(request.timer);
    this.byAsker.delete(request.asker.player);
    this.quietUntil.set(pairOf(request), Date.now() + PESTER_MS);
    return request;
  }

  private lapse(request: Request): void {
    const again = link('[Ask again]', `/${lineOf(request)}`);
    this.close(request).asker.tell(info`${request.target.player.name} did not answer your request. ${again}`);
  }

  private dropAll({ player }: PlayerSender, event: string): void {
    for (const request of [...this.byAsker.values()]) {
      const { asker, target } = request;
      if (asker.player !== player && target.player !== player) continue;
      this.close(request);
      (asker.player === player ? target : asker).tell(info`${player.name} ${event}, so the request is off.`);
    }
  }
}
