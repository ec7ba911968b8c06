import { KNOCKBACK } from '../../../permissions/nodes/search-keys';
import type { PermissionCalculator } from '../../../permissions/resolving/permission-calculator';
import { BUILDING, isProtected } from '../../../permissions/zones/protection';
import type { Pose } from '../../../permissions/zones/spawn-location';
import { isInAnyWorld, rounded, wholeNumberIn } from '../../../permissions/zones/waypoints';
import { dimensionNumber, OVERWORLD } from '../../../permissions/zones/worlds';
import {
  type CommandServices,
  type Context,
  type OnlinePlayer,
  playerOnly,
  type PlayerSender,
} from '../../context';
import { mayRun } from '../../read-access';
import { CommandError } from '../../reply';

const OVERWORLD_BOTTOM = -64;

export function idOf({ actor, name }: OnlinePlayer): string {
  return actor.uuid ?? name;
}

export function playerSender(context: Context): PlayerSender {
  playerOnly(context);
  return context.sender as PlayerSender;
}

/** A property of `fe.teleport`, where the player stands. One that is no whole number has its default. */
export function setting({ resolver }: CommandServices, player: OnlinePlayer, name: string): number {
  const node = `fe.teleport.${name}`;
  const text = resolver.at(player.actor, player.pose).text(node);
  return wholeNumberIn(text) ?? Number(resolver.registry.get(node)?.default);
}

/** Throws unless the rules allow a node at a place. `/p why` can then explain it. */
export function requireNode(
  { resolver, refusals }: CommandServices,
  { actor }: OnlinePlayer,
  [node, place]: [string, Pose],
  reason: string,
): void {
  const decision = resolver.at(actor, place).check(node);
  // Knockback is the one node where "allowed" works against the player.
  if (decision.allowed !== (node === KNOCKBACK)) return;
  if (actor.uuid) refusals?.add(actor.uuid, reason, decision);
  throw new CommandError(reason);
}

/**
 * An area that barred the server's own /home, as WorldGuard's imported `blocked-cmds` do, has to bar ours too.
 * Not /spawn, which was ours all along, and for which an import writes its node.
 */
function isBlockedByArea(calculator: PermissionCalculator, command: string): boolean {
  const { allowed, cause } = calculator.check(`command.${command}`);
  return command !== 'spawn' && !allowed && cause?.zone?.kind === 'area';
}

export function mayStillRun(services: CommandServices, sender: PlayerSender, line: string): boolean {
  const calculator = services.resolver.at(sender.player.actor, sender.player.pose);
  const [command = ''] = line.split(' ');
  return mayRun(services, sender, line)(calculator.zones) && !isBlockedByArea(calculator, command);
}

function isBarredFromBuilding(calculator: PermissionCalculator): boolean {
  const { allowed, cause } = calculator.check(BUILDING[0]);
  return !allowed && cause?.zone?.kind === 'area';
}

/**
 * Whether a place is in an area that is protected against a player, or whose own rules stop them from breaking blocks.
 * They may be free to walk in, but a teleport would also take them past its walls and locked doors.
 */
export function isOthersLand({ resolver }: CommandServices, { actor }: OnlinePlayer, place: Pose): boolean {
  const calculator = resolver.at(actor, place);
  const isInProtected = calculator.zones.some(
    (zone) => zone.kind === 'area' && isProtected(resolver.model, zone),
  );
  return (isInProtected && calculator.protection?.isVisitor === true) || isBarredFromBuilding(calculator);
}

/** Where a player stands, for keeping as a place to go to. */
export function standingPlace(player: OnlinePlayer, who = 'You are'): Pose {
  if (player.isDead) throw new CommandError(`${who} dead.`);
  if (player.isAdrift) throw new CommandError(`${who} not in a loaded part of the world yet. Try again.`);
  return rounded(player.pose);
}

/** Only someone who is in a world is told its depth and its border. */
export function requireInWorld({ game }: CommandServices, player: OnlinePlayer, to: Pose): void {
  const resident = [player, ...(game?.players() ?? [])].find(({ pose }) => pose.world === to.world);
  const usualBottom = to.world === OVERWORLD ? OVERWORLD_BOTTOM : dimensionNumber(to.world) ? 0 : -Infinity;
  if (!isInAnyWorld(to) || to.y < (resident?.heights[0] ?? usualBottom))
    throw new CommandError('That place is outside the world.');
  const border = resident?.border;
  if (border && Math.max(Math.abs(to.x - border.x), Math.abs(to.z - border.z)) > border.width / 2)
    throw new CommandError('That place is beyond the world border.');
}

export function requireDeparture(services: CommandServices, player: OnlinePlayer): void {
  if (player.isDead) throw new CommandError('You are dead.');
  requireNode(services, player, ['fe.teleport.from', player.pose], 'You may not teleport from here.');
}

export function requireArrival(services: CommandServices, player: OnlinePlayer, to: Pose): void {
  const need = (node: string, place: Pose, reason: string): void =>
    requireNode(services, player, [node, place], reason);
  requireInWorld(services, player, to);
  need(KNOCKBACK, to, 'You may not enter there.');
  need('fe.teleport.to', to, 'You may not teleport to that place.');
  if (to.world === player.pose.world) return;
  need('fe.teleport.crossdim.from', player.pose, 'You may not teleport to another world from here.');
  need('fe.teleport.crossdim.to', to, 'You may not teleport there from another world.');
}

/** Where a player stands, if they may keep it as a home or a warp. */
export function placeToKeep(services: CommandServices, player: OnlinePlayer, what: string): Pose {
  const here = standingPlace(player);
  if (isOthersLand(services, player, here))
    throw new CommandError(`You cannot set a ${what} in an area where you are not trusted.`);
  requireArrival(services, player, here);
  return here;
}
