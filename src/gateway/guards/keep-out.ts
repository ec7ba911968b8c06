import type { Vec3 } from 'vec3';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import type { ActionOf } from '../../protocol/packets/actions';
import type { ItemMaterial } from '../../protocol/versions/item-materials';
import type { Verdict } from '../../protocol/relay/relay-listener';
import { inBackground } from '../background-work';
import type { Player } from '../player';
import { aimOf, cellsAlong, eyesOf } from './aim';
import { refuseFor } from './requirements';

const CHORUS_RANGE = 8;
const PEARL = { speed: 1.5, drag: 0.99, gravity: 0.03, ticks: 200 };
/** A pearl strays a little, more the longer it flies, and takes on its thrower's own speed. */
const PEARL_MARGIN = { blocks: 1.5, perTick: 0.1 };
/** A server accepts no longer step. */
const MAX_STEP = 100;

function isKeptOut(player: Player, at: Vec3): boolean {
  return player.has(KNOCKBACK, at);
}

export function refuseEntry(player: Player, at: Vec3): void {
  const decision = player.at(at).check(KNOCKBACK);
  player.passes(decision);
  refuseFor(player, 'You may not enter there.', decision);
}

function* pearlFlight(player: Player, action: ActionOf<'use-item'>): Iterable<[at: Vec3, margin: number]> {
  const { view } = player;
  let at = eyesOf(view)[0] as Vec3;
  let velocity = aimOf(view, action).scaled(PEARL.speed);
  for (let tick = 0; tick < PEARL.ticks && at.y > view.blocks.shape.minY; tick++) {
    const hit = [...cellsAlong(at, velocity.unit(), velocity.norm())].find(
      (cell) => view.blocks.at(cell)?.full,
    );
    at = hit?.offset(0.5, 0.5, 0.5) ?? at.plus(velocity);
    yield [at, PEARL_MARGIN.blocks + tick * PEARL_MARGIN.perTick];
    if (hit) return;
    velocity = velocity.scaled(PEARL.drag).offset(0, -PEARL.gravity, 0);
  }
}

/** A spot that the player is kept out of, and that a pearl or a chorus fruit could take them to. */
export function barredLanding(
  player: Player,
  action: ActionOf<'use-item'>,
  by: ItemMaterial['teleports'] | 'unknown',
): Vec3 | undefined {
  if (!by || isKeptOut(player, player.view.position)) return undefined;
  const reaches: [Vec3, number][] = [
    ...(by === 'pearl' ? [] : [[player.view.position, CHORUS_RANGE] as [Vec3, number]]),
    ...(by === 'chorus' ? [] : pearlFlight(player, action)),
  ];
  return reaches
    .flatMap(([centre, radius]) => player.spotsNear(centre, radius))
    .find((spot) => isKeptOut(player, spot));
}

/** Keeps a player out of the zones where knockback is allowed. */
export class KeepOut {
  private lastSafe?: Player['pose'];
  private isEjecting = false;

  constructor(private readonly player: Player) {}

  guardMove({ to, vehicle }: ActionOf<'move'>): Verdict {
    const { player } = this;
    const { view, relay } = player;
    const from = view.position;
    // The server ignores these itself, and someone who is already inside has to be able to walk out.
    if (!to || view.awaitedTeleport !== undefined || player.sharesZonesWith(to) || isKeptOut(player, from))
      return 'pass';
    const step = to.minus(from);
    // A fast step can cross a thin zone without ending in it.
    const path =
      step.norm() > 1 ? [...cellsAlong(from, step.unit(), Math.min(step.norm(), MAX_STEP)), to] : [to];
    const barred = path.find((cell) => isKeptOut(player, cell));
    if (!barred) return 'pass';
    refuseEntry(player, barred);
    relay.output.pullBack(vehicle === true);
    return 'drop';
  }

  /** For what no packet of the client's asks for: a teleport, or a ride that the server steers. */
  arrived(): void {
    const { player, lastSafe } = this;
    if (!isKeptOut(player, player.view.position)) {
      this.lastSafe = player.pose;
      return;
    }
    const back = [lastSafe, player.worldSpawn].find(
      (place) => place && !player.resolver.at(player.actor, place).has(KNOCKBACK),
    );
    if (!back || this.isEjecting || !player.context.backend.hasConsole) return;
    this.isEjecting = true;
    refuseEntry(player, player.view.position);
    inBackground(
      player,
      'move them out of a zone',
      player.teleport(back).finally(() => (this.isEjecting = false)),
    );
  }
}
