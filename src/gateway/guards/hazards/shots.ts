import type { Vec3 } from 'vec3';
import { UNKNOWN } from '../../../permissions/zones/barriers';
import { zoneName } from '../../../permissions/zones/zones';
import type { ActionOf } from '../../../protocol/packets/actions';
import { lookVector } from '../../../protocol/packets/vectors';
import type { Verdict } from '../../../protocol/relay/relay-listener';
import { isFixture, isMonster } from '../../../protocol/versions/entity-materials';
import { isListed, materials, type Projectile } from '../../../protocol/versions/materials';
import type { Hand } from '../../../protocol/view/inventory';
import type { Player } from '../../player';
import { cellsAlong, eyesOf } from '../aim';
import { entityRequirements } from '../entities';
import { decide, meets, type Requirement } from '../requirements';
import { offsetsIn } from './fire';
import { FLIGHT_RANGE, flightsOf, type Leg, missBy } from './flight';
import { type Attempt, refuseStart, surveyFor, withinLimit } from './refusal';
import { startsOfHit } from './starts';
import { Terrain } from './terrain';

/** A bow is fully drawn after a second of the server's, which can be slower than ours. */
const FULL_DRAW_MS = 1_500;
/** Around an entity's middle: what may hit a large one, and what surely hits a small one. */
const BODY = { middle: 0.7, mayHit: 1.2, surelyHits: 0.6 };
/** The most that one shot is checked against, nearest first. */
const MAX = { guarded: 128, monsters: 16, explosives: 4 };
const RANGE = { across: FLIGHT_RANGE, up: FLIGHT_RANGE, down: FLIGHT_RANGE };

/** When each hand began to be used. */
const draws = new WeakMap<Player, Map<Hand, number>>();

interface Target {
  readonly middle: Vec3;
  readonly isMonster: boolean;
  /** What the player lacks to hit it. */
  readonly unmet?: Requirement;
  readonly starts: readonly Attempt[];
}

/** A hand that the server has not confirmed is taken to hold `guess`. */
function projectileIn({ view: { inventory } }: Player, hand: Hand, guess: string): Projectile | undefined {
  const name = inventory.isStale ? guess : inventory.held(hand)?.name;
  return name === undefined ? undefined : materials().projectiles[name];
}

function firstDenied(player: Player, requirements: readonly Requirement[]): Requirement | undefined {
  return requirements.find((need) => !meets(player, need, false));
}

/** The entities that matter, near the upright plane of the aim. */
function targetsAhead(player: Player, { fan = 0, burst = 0 }: Projectile, yaw: number): Target[] {
  const { entities, position } = player.view;
  const ahead = lookVector(yaw, 0);
  const widening = Math.tan(((fan + 2) * Math.PI) / 180);
  return [...entities.all()]
    .flatMap((entity) => {
      const { type, isMob } = entity;
      const offset = entities.positionOf(entity).minus(position);
      const [distance, aside] = [offset.norm(), Math.abs(offset.x * ahead.z - offset.z * ahead.x)];
      const margin = BODY.mayHit + burst + distance * widening;
      const isAhead = offset.dot(ahead) > -margin && aside < margin;
      return isAhead && (isMob || (type && isFixture(type))) ? { entity, distance } : [];
    })
    .sort((a, b) => a.distance - b.distance)
    .map(({ entity }) => ({
      middle: entities.positionOf(entity).offset(0, BODY.middle, 0),
      isMonster: isMonster(entity.type ?? ''),
      unmet: firstDenied(player, entityRequirements(player, entity.id, true)),
      starts: startsOfHit(player, entity),
    }));
}

/** A flight up to the first whole block, or the first monster that it surely hits. */
function cutShort(terrain: Terrain, legs: readonly Leg[], monsters: readonly Target[]): Leg[] {
  for (const [index, leg] of legs.entries()) {
    const { from, to } = leg;
    const [way, length] = [to.minus(from).unit(), to.distanceTo(from)];
    const wall = terrain.isSpent
      ? undefined
      : [...cellsAlong(from, way, length)].find((cell) => terrain.at(cell)?.full);
    const stops = [
      ...(wall ? [wall.offset(0.5, 0.5, 0.5)] : []),
      ...monsters.map(({ middle }) => middle).filter((middle) => missBy(leg, middle) < BODY.surelyHits),
    ];
    if (stops.length === 0) continue;
    const flown = Math.max(0, Math.min(...stops.map((stop) => stop.minus(from).dot(way))) - 0.5);
    return [...legs.slice(0, index), { ...leg, to: from.plus(way.scaled(flown)) }];
  }
  return [...legs];
}

/** The doors and switches that a burst of wind works. */
function switchesNear(terrain: Terrain, centre: Vec3, burst: number): Requirement[] {
  const across = Math.floor(burst);
  return [...offsetsIn({ across, up: across, down: across })].flatMap((offset): Requirement[] => {
    const at = centre.floored().plus(offset);
    const block = terrain.at(at);
    return !block || isListed('blocks', block.name, 'switches', 'doors')
      ? [{ family: 'interact', thing: block, at }]
      : [];
  });
}

function tellOfHit(player: Player, unmet: Requirement): void {
  const zone = player.at(unmet.at).zones[0];
  const where = zone?.kind === 'area' ? ` in area ${zoneName(zone)}` : '';
  const distance = Math.max(1, Math.round(unmet.at.distanceTo(player.view.position)));
  const name = unmet.thing?.name.replaceAll('_', ' ') ?? 'something';
  const reason = `It could hit ${name}${where}, ${distance} ${distance === 1 ? 'block' : 'blocks'} away.`;
  player.context.debug.report(player.name, decide(player, unmet), reason);
  player.refuse(`You may not aim that there. ${reason}`, decide(player, unmet));
}

function isInRangeOfGuarded(player: Player): boolean {
  const [survey, at] = [surveyFor(player), player.view.position.floored()];
  return (
    !player.at().checkFamily('fe.protection.damageto').allowed ||
    (['shot', 'blast'] as const).some((effect) => survey.isGuarded(at, RANGE, { effect, victim: UNKNOWN }))
  );
}

/** Whether a shot could hit what the player may not. If so, they are told. */
function isRefused(
  player: Player,
  projectile: Projectile,
  aim: { yaw: number; pitch: number },
  isFullyDrawn = true,
): boolean {
  const { view } = player;
  const { burst = 0, works } = projectile;
  const targets = targetsAhead(player, projectile, aim.yaw);
  const guarded = [
    ...targets.filter(({ unmet }) => unmet).slice(0, MAX.guarded),
    ...targets.filter(({ starts }) => starts.length > 0).slice(0, MAX.explosives),
  ];
  if (guarded.length === 0 && !works) return false;
  const terrain = new Terrain(view.blocks);
  const monsters = targets.filter((target) => target.isMonster && !target.unmet).slice(0, MAX.monsters);
  const flights = eyesOf(view)
    .flatMap((eyes) => flightsOf(projectile, eyes, aim, isFullyDrawn))
    .map((legs) => cutShort(terrain, legs, monsters));
  const [legs, ends] = [flights.flat(), flights.map((flight) => flight.at(-1) as Leg)];
  const hit = guarded.filter(
    ({ middle }) =>
      legs.some((leg) => missBy(leg, middle) < BODY.mayHit + leg.stray) ||
      ends.some(({ to, stray }) => burst > 0 && to.distanceTo(middle) < burst + BODY.mayHit + stray),
  );
  const unmet =
    hit.find((target) => target.unmet)?.unmet ??
    firstDenied(player, works ? ends.flatMap(({ to }) => switchesNear(terrain, to, burst)) : []);
  if (unmet) tellOfHit(player, unmet);
  return Boolean(
    unmet ??
    refuseStart(
      player,
      hit.flatMap(({ starts }) => starts),
    ),
  );
}

/** For what flies as soon as it is used. */
export function guardThrow(player: Player, action: ActionOf<'use-item'>, canRefresh: boolean): Verdict {
  const { view } = player;
  const { hand, yaw = view.yaw, pitch = view.pitch } = action;
  draws.set(player, (draws.get(player) ?? new Map<Hand, number>()).set(hand, Date.now()));
  if (canRefresh && view.inventory.isStale) return isInRangeOfGuarded(player) ? 'refresh' : 'pass';
  const projectile = projectileIn(player, hand, 'crossbow');
  if (!projectile || projectile.drawn || !isInRangeOfGuarded(player)) return 'pass';
  return withinLimit(player, () => isRefused(player, projectile, { yaw, pitch })) === false ? 'pass' : 'drop';
}

/** A bow or a trident flies when the button is let go, the way that the player looks then. */
export function guardRelease(player: Player, canRefresh: boolean): Verdict {
  const { view, relay } = player;
  const { inventory } = view;
  if (canRefresh && inventory.isStale && isInRangeOfGuarded(player)) return 'refresh';
  for (const [hand, since] of draws.get(player) ?? []) {
    const projectile = projectileIn(player, hand, 'bow');
    if (!projectile?.drawn || !isInRangeOfGuarded(player)) continue;
    const isFullyDrawn = Date.now() - since > FULL_DRAW_MS;
    if (withinLimit(player, () => isRefused(player, projectile, view, isFullyDrawn)) === false) continue;
    // The server still has the bow drawn. A change of slot lowers it without a shot.
    for (const slotId of [(inventory.selected + 1) % 9, inventory.selected])
      relay.sendToBackend('held_item_slot', { slotId });
    return 'drop';
  }
  draws.delete(player);
  return 'pass';
}
