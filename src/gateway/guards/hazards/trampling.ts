import { Vec3 } from 'vec3';
import { denialOf } from '../../../permissions/zones/barriers';
import type { Decision } from '../../../permissions/resolving/permission-calculator';
import type { ActionOf } from '../../../protocol/packets/actions';
import { groundedAt } from '../../../protocol/packets/action-writers';
import type { Verdict } from '../../../protocol/relay/relay-listener';
import type { Player } from '../../player';
import { refuseFor } from '../requirements';

const HALF_WIDTH = 0.3;
/** A server takes the block this far below the feet for the one that is stood on. */
const UNDERFOOT = 0.2;
/** A step down onto farmland is less, and every tick of a jump's start or of a fall that tramples is more. */
const BRISK = 0.1;
/** Above farmland's cell: clear of it, and too low for the rest of the fall to trample. */
const CUSHION = 1.25;

interface Trampled {
  readonly at: Vec3;
  readonly decision: Decision;
}

/** A kind of block, and the nodes that decide who may trample it. */
interface Fragile {
  readonly name: string;
  readonly path: string;
  readonly nodes: readonly [trampling: string, breaking: string];
}

const [EGGS, FARMLAND] = ['turtle_egg', 'farmland'].map((name): Fragile => {
  const path = `minecraft.${name}`;
  return { name, path, nodes: [`fe.protection.trample.${path}`, `fe.protection.break.${path}`] };
}) as [Fragile, Fragile];

function columnsAt(middle: number): number[] {
  const [low, high] = [Math.floor(middle - HALF_WIDTH), Math.floor(middle + HALF_WIDTH)];
  return low === high ? [low] : [low, high];
}

/** The cells under a player's feet, in each of so many layers. */
function cellsUnder({ x, y, z }: Vec3, layers: number): Vec3[] {
  const cells: Vec3[] = [];
  const top = Math.floor(y - UNDERFOOT);
  for (const cellX of columnsAt(x))
    for (const cellZ of columnsAt(z))
      for (let layer = 0; layer < layers; layer++) cells.push(new Vec3(cellX, top - layer, cellZ));
  return cells;
}

function mayTrample(player: Player, { nodes }: Fragile, at?: Vec3): boolean {
  return player.has(nodes[0], at) && player.has(nodes[1], at);
}

/** The rules are asked first, so that no chunk is unpacked where anything may be trampled. */
function firstGuarded(player: Player, feet: Vec3, layers: number, fragile: Fragile): Trampled | undefined {
  const { name, path } = fragile;
  const isFarFromBorders =
    player.sharesZonesWith(feet.offset(-HALF_WIDTH, -UNDERFOOT - layers + 1, -HALF_WIDTH)) &&
    player.sharesZonesWith(feet.offset(HALF_WIDTH, -UNDERFOOT, HALF_WIDTH));
  if (isFarFromBorders && mayTrample(player, fragile)) return undefined;
  for (const at of cellsUnder(feet, layers)) {
    if (mayTrample(player, fragile, at)) continue;
    if (player.view.blocks.at(at)?.name !== name) continue;
    const decision = denialOf(player.at(at), { effect: 'trample', victim: path });
    if (decision) return { at, decision };
  }
  return undefined;
}

/** Walking breaks eggs too. They are lower than a step, so the cell of the feet counts, and the height of a jump. */
function eggsUnder(player: Player, feet: Vec3): Trampled | undefined {
  return firstGuarded(player, feet.offset(0, UNDERFOOT, 0), 2, EGGS);
}

function refuseStep(player: Player, deed: string, { decision }: Trampled): Verdict {
  player.passes(decision);
  refuseFor(player, `You may not ${deed} here.`, decision);
  player.relay.output.pullBack(false);
  return 'drop';
}

/** Whether a move along one axis takes the feet over another column. */
function changesColumns(from: number, to: number): boolean {
  return (
    Math.floor(from - HALF_WIDTH) !== Math.floor(to - HALF_WIDTH) ||
    Math.floor(from + HALF_WIDTH) !== Math.floor(to + HALF_WIDTH)
  );
}

/** Keeps a player off turtle eggs, and their weight off farmland. */
export function guardStep(player: Player, { to, vehicle }: ActionOf<'move'>): Verdict {
  const { view, relay } = player;
  const from = view.position;
  if (!to || vehicle || view.awaitedTeleport !== undefined || view.gameMode === 'spectator') return 'pass';
  const eggs = (changesColumns(from.x, to.x) || changesColumns(from.z, to.z)) && eggsUnder(player, to);
  // Someone who is on them already has to be able to get off.
  if (eggs && !eggsUnder(player, from)) return refuseStep(player, 'step on turtle eggs', eggs);

  const rise = to.y - from.y;
  const launch = rise > BRISK && view.findsGroundItself && firstGuarded(player, from, 1, FARMLAND);
  if (launch) return refuseStep(player, 'jump on farmland', launch);
  const landing = rise < -BRISK && firstGuarded(player, to, 1, FARMLAND);
  if (!landing) return 'pass';
  // A fall cannot be refused, or the player would hang in the air. The server is told that it ended just above.
  player.passes(landing.decision);
  relay.sendToBackend('position', groundedAt(new Vec3(to.x, landing.at.y + CUSHION, to.z)));
  return 'pass';
}
