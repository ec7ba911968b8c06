import type { Vec3 } from 'vec3';
import type { ActionOf, WorldAction } from '../../protocol/packets/actions';
import { hasTrait, isAir } from '../../protocol/versions/block-materials';
import type { Verdict } from '../../protocol/relay/relay-listener';
import type { Player } from '../player';
import { isNearGuarded, refuseStart } from './hazards/refusal';
import { startsOf } from './hazards/starts';
import { wholeBlock } from './placement';
import { firstUnmet, type Requirement, sayWhy } from './requirements';
import { clickRequirements } from './right-click';

const refusedDigs = new WeakMap<Player, Vec3 | undefined>();

/** Takes back what the client has already shown: no ghost block, and no lost item. */
export function putRight(
  player: Player,
  action: WorldAction,
  cells: readonly Vec3[],
  quiet = false,
): Verdict {
  const { relay, view } = player;
  const named = action.kind === 'use-item' ? [] : [action.at, action.at.plus(action.face)];
  const wholes = named.flatMap((cell) => wholeBlock(view, 'break', cell).map(({ at }) => at));
  relay.output.undo(action, [...wholes, ...cells]);
  // After a click that did nothing, the player may have started to eat.
  if (action.kind !== 'dig' && (!quiet || view.keepsUsingResentItem)) relay.restoreHand(action.hand);
  return 'drop';
}

export function enforce(
  player: Player,
  action: WorldAction,
  requirements: readonly Requirement[],
  canRefresh: boolean,
): Verdict {
  const unmet = firstUnmet(player, requirements);
  const mayRefresh = canRefresh && action.kind !== 'dig' && player.view.inventory.isStale;
  if (mayRefresh && (unmet || isNearGuarded(player))) return 'refresh';
  if (unmet) sayWhy(player, unmet);
  const refused = unmet ?? refuseStart(player, startsOf(player, action, requirements));
  if (!refused) return 'pass';
  const cells = requirements.filter(({ indirect }) => !indirect).map(({ at }) => at);
  return putRight(player, action, cells, refused.quiet);
}

export function guardDig(player: Player, action: ActionOf<'dig'>): Verdict {
  const { view } = player;
  const block = view.blocks.at(action.at);
  // No client digs air, so the server may know of a block that we have not seen.
  const requirements: Requirement[] =
    block && isAir(block)
      ? [{ family: 'break', thing: undefined, at: action.at }]
      : wholeBlock(view, 'break', action.at);
  // Older servers put out the fire on the face that is hit.
  const faced = action.at.plus(action.face);
  if (view.blocks.at(faced)?.name === 'fire') requirements.push(...wholeBlock(view, 'break', faced));
  // A client goes on digging after a refusal, and the reason need not be given again when it finishes.
  const quiet = action.stage === 'finish' && refusedDigs.get(player)?.equals(action.at);
  const verdict = enforce(
    player,
    action,
    quiet ? requirements.map((need) => ({ ...need, quiet })) : requirements,
    false,
  );
  refusedDigs.set(player, verdict === 'drop' ? action.at : undefined);
  return verdict;
}

function unmetToWrite(player: Player, at: Vec3): Requirement | undefined {
  const { blocks, inventory } = player.view;
  // The editor can open before the new sign's own block has been sent.
  const sign = [blocks.at(at), inventory.lastUsed].find((each) => each && hasTrait(each, 'signs'));
  // A rule on placing any one sign could be the one that decides for a sign that we cannot name.
  const families = sign ? (['write'] as const) : (['write', 'place'] as const);
  return firstUnmet(
    player,
    families.map((family) => ({ family, thing: sign, at })),
  );
}

/** Says nothing, since a server opens the editor at any click on a sign. */
export function mayWriteOn(player: Player, at: Vec3): boolean {
  return !unmetToWrite(player, at);
}

export function guardSign(player: Player, { at }: ActionOf<'edit-sign'>): Verdict {
  const unmet = unmetToWrite(player, at);
  if (!unmet) return 'pass';
  sayWhy(player, unmet);
  player.relay.output.showBlocks([at]);
  return 'drop';
}

export function guardBlockClick(
  player: Player,
  action: ActionOf<'click-block'>,
  canRefresh: boolean,
): Verdict {
  return enforce(player, action, clickRequirements(player.view, action), canRefresh);
}
