import type { Vec3 } from 'vec3';
import type { Decision } from '../../permissions/resolving/permission-calculator';
import type { ActionOf } from '../../protocol/packets/actions';
import { thing } from '../../protocol/versions/catalog';
import { handles, isFixture, isMonster } from '../../protocol/versions/entity-materials';
import { isItem } from '../../protocol/versions/item-materials';
import type { Entity } from '../../protocol/view/entities';
import type { Verdict } from '../../protocol/relay/relay-listener';
import type { Player } from '../player';
import { aimOf } from './aim';
import { refuseStart } from './hazards/refusal';
import { startsOfHit, startsOfTouch } from './hazards/starts';
import { firstUnmet, type Requirement, sayWhy } from './requirements';

const PVP = 'fe.protection.pvp';
/** The farthest that a server lets a player reach. */
const REACH = 6;
/** How far from its target a sweep hurts others, middle to middle, with room for wide mobs. */
const SWEEP = { across: 2, up: 2 };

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

/** The denial of either side. */
function fightDenial(player: Player, entity: Entity | undefined): Decision | undefined {
  if (entity?.type !== undefined && entity.type !== 'player') return undefined;
  const victim = player.context.players().find(({ view }) => view.entityId === entity?.id);
  const denial = (who: Player, at?: Vec3): Decision | undefined =>
    who.may(PVP, at) ? undefined : who.at(at).check(PVP);
  return (
    denial(player) ??
    (victim ? denial(victim) : denial(player, entity && player.view.entities.positionOf(entity)))
  );
}

function guardAttack(player: Player, id: number): Verdict {
  const unmet = firstUnmet(player, entityRequirements(player, id, true));
  if (unmet) sayWhy(player, unmet);
  else if (refuseStart(player, startsOfHit(player, player.view.entities.get(id)))) return 'drop';
  else {
    const denial = fightDenial(player, player.view.entities.get(id));
    if (!denial) return 'pass';
    player.refuse('PvP is not allowed here.', denial);
  }
  return 'drop';
}

/** Who else a sword may hurt. A monster may be fought wherever it stands. */
function sweptWith({ view }: Player, id: number): Entity[] {
  const [target, weapon] = [view.entities.get(id), view.inventory.held('main')];
  if (!target || isMonster(target.type ?? '') || weapon === null || (weapon && !isItem(weapon, 'swords')))
    return [];
  const centre = view.entities.positionOf(target);
  return [...view.entities.all()].filter((entity) => {
    const { x, y, z } = view.entities.positionOf(entity).minus(centre).abs();
    const isAlive = entity.isMob || entity.type === 'armor_stand';
    return entity !== target && isAlive && Math.max(x, z) < SWEEP.across && y < SWEEP.up;
  });
}

function guardSwing(player: Player, id: number, canRefresh: boolean): Verdict {
  if (guardAttack(player, id) === 'drop') return 'drop';
  const unmet = firstUnmet(
    player,
    sweptWith(player, id).flatMap((other) => entityRequirements(player, other.id, true)),
  );
  if (!unmet) return 'pass';
  if (canRefresh && player.view.inventory.isStale) return 'refresh';
  sayWhy(player, unmet);
  return 'drop';
}

export function guardEntityClick(
  player: Player,
  { id, attack, hand }: ActionOf<'click-entity'>,
  canRefresh: boolean,
): Verdict {
  if (attack) return guardSwing(player, id, canRefresh);
  const { inventory, entities } = player.view;
  const item = inventory.held(hand);
  const requirements = entityRequirements(player, id, false);
  const uses =
    item === null ? [] : requirements.map(({ at }): Requirement => ({ family: 'use', thing: item, at }));
  const { type, isMob } = entities.get(id) ?? {};
  const mayHandle = item !== null && (isMob || !type) && (!item || handles(item, type ?? ''));
  const handling = mayHandle ? requirements.map((need): Requirement => ({ ...need, family: 'handle' })) : [];
  const unmet = firstUnmet(player, [...requirements, ...handling, ...uses]);
  const starts = startsOfTouch(player, entities.get(id), item);
  if (canRefresh && inventory.isStale && (unmet || starts.length > 0)) return 'refresh';
  if (unmet) sayWhy(player, unmet);
  else if (!refuseStart(player, starts)) return 'pass';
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
