import type { Vec3 } from 'vec3';
import type { Actor } from '../../permissions/actor';
import type { Resolver } from '../../permissions/resolver';
import { ALL } from '../../permissions/subjects';
import { Viewpoint } from '../../permissions/viewpoint';
import type { ActionOf } from '../../protocol/actions';
import { thing } from '../../protocol/catalog';
import { type Entity, isFixture } from '../../protocol/entities';
import type { Verdict } from '../../protocol/relay-listener';
import { inBackground } from '../background-work';
import type { Player } from '../player';
import { aimOf } from './aim';
import { firstUnmet, type Requirement, sayWhy } from './requirements';

const PVP = 'fe.protection.pvp';
/** The farthest that a server lets a player reach. */
const REACH = 6;
const ANYONE: Actor = { groups: [ALL] };
const beingRemoved = new Set<string>();
const viewpointsOfAnyone = new WeakMap<Resolver, Viewpoint>();

/** An entity that we were never told of could be anywhere in reach. */
export function entityRequirements(player: Player, id: number, attack: boolean): Requirement[] {
  const { entities, position } = player.view;
  const entity = entities.get(id);
  const type = entity?.type;
  return (entity ? [entities.positionOf(entity)] : player.spotsNear(position, REACH)).flatMap(
    (at): Requirement[] => {
      const own: Requirement = {
        family: attack ? 'damageto' : 'interact.entity',
        thing: type ? { name: type, path: type } : undefined,
        at,
      };
      const breaks = attack && (type === undefined || isFixture(type));
      return breaks ? [own, { family: 'break', thing: type ? thing(type) : undefined, at }] : [own];
    },
  );
}

function mayFight(player: Player, entity: Entity | undefined): boolean {
  if (entity?.type !== undefined && entity.type !== 'player') return true;
  const victim = player.surroundings.players().find(({ view }) => view.entityId === entity?.id);
  const victimMay = (): boolean =>
    victim ? victim.may(PVP) : player.may(PVP, entity && player.view.entities.positionOf(entity));
  return player.may(PVP) && victimMay();
}

function guardAttack(player: Player, id: number): Verdict {
  const unmet = firstUnmet(player, entityRequirements(player, id, true));
  if (unmet) sayWhy(player, unmet);
  else if (mayFight(player, player.view.entities.get(id))) return 'pass';
  else player.refuse('PvP is not allowed here.');
  return 'drop';
}

export function guardEntityClick(
  player: Player,
  { id, attack, hand }: ActionOf<'click-entity'>,
  canRefresh: boolean,
): Verdict {
  if (attack) return guardAttack(player, id);
  const { inventory } = player.view;
  const item = inventory.held(hand);
  const requirements = entityRequirements(player, id, false);
  const uses =
    item === null ? [] : requirements.map(({ at }): Requirement => ({ family: 'use', thing: item, at }));
  const unmet = firstUnmet(player, [...requirements, ...uses]);
  if (!unmet) return 'pass';
  if (canRefresh && inventory.isStale) return 'refresh';
  sayWhy(player, unmet);
  player.relay.restoreHand(hand);
  return 'drop';
}

/** A spear's thrust names no target, so all that stands in its way has to be fair game. */
export function guardThrust(player: Player): Verdict {
  const { view } = player;
  const isAhead = (at: Vec3): boolean => {
    const offset = at.minus(view.position);
    const along = offset.dot(aimOf(view));
    return along > -1 && along < REACH && offset.minus(aimOf(view).scaled(along)).norm() < 2.5;
  };
  const targets = [...view.entities.all()].filter(
    (entity) => entity.id !== view.entityId && isAhead(view.entities.positionOf(entity)),
  );
  const canBeHurt = ({ type, isMob }: Entity): boolean =>
    type === undefined || type === 'player' || isMob || isFixture(type);
  return targets.filter(canBeHurt).every(({ id }) => guardAttack(player, id) === 'pass') ? 'pass' : 'drop';
}

/** No player spawns a mob, so only the rules that are for everyone count. */
export function removeIfBanned(player: Player, { isMob, type, uuid, position: { x, y, z } }: Entity): void {
  if (!isMob || beingRemoved.has(uuid) || !player.surroundings.backend.hasConsole) return;
  const { resolver } = player;
  const [node, place] = [`fe.protection.mobspawn.${type}`, { world: player.view.world, x, y, z }];
  const anyone = viewpointsOfAnyone.get(resolver) ?? new Viewpoint(resolver, () => ANYONE);
  viewpointsOfAnyone.set(resolver, anyone);
  if (anyone.has(node, place)) return;
  player.passes(resolver.at(ANYONE, place).check(node));
  beingRemoved.add(uuid);
  inBackground(
    player,
    'remove a banned mob',
    player.order({ kind: 'remove-entity', uuid }).finally(() => beingRemoved.delete(uuid)),
  );
}
