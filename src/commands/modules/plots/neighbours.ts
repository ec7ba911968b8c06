// What a plot could do to those around it.
import { KEYS } from '../../../permissions/nodes/nodes';
import { KNOCKBACK } from '../../../permissions/nodes/search-keys';
import type { Actor } from '../../../permissions/subjects/actor';
import type { AreaZone } from '../../../permissions/types';
import type { Place } from '../../../permissions/zones/geometry';
import { isPlot, plotOwnerId, plotOwnerName } from '../../../permissions/zones/plots';
import { standingOf } from '../../../permissions/zones/protection';
import { parseSpawn } from '../../../permissions/zones/spawn-location';
import { WARP_PREFIX, waypointsOf } from '../../../permissions/zones/waypoints';
import { worldKey } from '../../../permissions/zones/worlds';
import type { Context, OnlinePlayer } from '../../context';
import { isOperator } from '../../delegation/ranks';
import { CommandError, count } from '../../reply';
import { areasNear, isOn, type Land, landRefusal, widened } from './land';

/** The free blocks between two areas that keep people out, so that no ring of them shuts anyone in. */
const CORRIDOR = 3;

/** Where the game puts all who travel to the End, and their only way back. */
const END_GATES: readonly Place[] = [100, 0].map((x) => ({ world: 'minecraft:the_end', x, y: 0, z: 0 }));

function isTrusted({ resolver, model }: Context, actor: Actor, zone: AreaZone): boolean {
  const { subjects } = resolver.in(actor, model.zonesAround(zone));
  return subjects.some((subject) => !('own' in subject) && standingOf(subject, zone) !== 'visitor');
}

function spawnsOfOthers({ model }: Context, { actor, worldSpawn }: OnlinePlayer): Place[] {
  const spawns = [...END_GATES, ...(worldSpawn ? [worldSpawn] : [])];
  for (const { pose } of waypointsOf(model, model.everyone, WARP_PREFIX)) if (pose) spawns.push(pose);
  const self = model.subjects.player(actor);
  for (const subject of [...model.subjects.groups(), ...model.subjects.possibleHolders([KEYS.spawn])]) {
    if (subject === self) continue;
    subject.rules.forEach((rules, zone) => {
      const rule = zone.kind === 'remote' ? undefined : rules.get(KEYS.spawn);
      const spawn = rule && parseSpawn(rule.value);
      if (spawn) spawns.push(spawn);
    });
  }
  return spawns;
}

export function requireClearOfSpawns(
  context: Context,
  player: OnlinePlayer,
  land: Land,
  blocks: number,
): void {
  const near = widened(land, blocks);
  const isNear = (spawn: Place): boolean => worldKey(spawn.world) === land.world.world && isOn(near, spawn);
  if (spawnsOfOthers(context, player).some(isNear))
    throw landRefusal(
      `That is too near a spawn or a warp. A plot has to leave ${count(blocks, 'block')} free around it.`,
    );
}

/** No one may pour water or light TNT in reach of a stranger's plot, so a claim next door would take that from them. */
export function requireClearOfPlots(context: Context, actor: Actor, land: Land, blocks: number): void {
  const { model } = context;
  const stranger = areasNear(land, blocks).find(
    (zone) =>
      isPlot(model, zone) && plotOwnerId(model, zone) !== actor.uuid && !isTrusted(context, actor, zone),
  );
  if (stranger)
    throw landRefusal(
      `That is too near a plot of ${plotOwnerName(model, stranger)}. Leave ${count(blocks, 'block')} free, or ask them to trust you.`,
    );
}

/**
 * The other players on some land. The trusted count too, since an owner can trust anyone for a moment.
 * Operators and spectators do not, which would give away one who is hidden.
 */
export function othersOn({ services, resolver }: Context, owner: Actor, land: Land): OnlinePlayer[] {
  return (services.game?.players() ?? []).filter(
    ({ actor, pose }) =>
      actor.uuid !== owner.uuid &&
      pose.world === land.world.world &&
      isOn(land, pose) &&
      actor.gameMode !== 'spectator' &&
      !isOperator(resolver, actor),
  );
}

export function requireCorridor({ model, resolver }: Context, land: Land): void {
  const closed = areasNear(land, CORRIDOR).find((zone) =>
    resolver.in({}, model.zonesAround(zone)).has(KNOCKBACK),
  );
  if (closed)
    throw new CommandError(
      `${closed.area.name} keeps people out too. Two such areas have to leave a way of ${CORRIDOR} blocks between them.`,
    );
}
