import { setCorner } from '../../commands/handlers/selection';
import type { ActionOf } from '../../protocol/actions';
import type { Verdict } from '../../protocol/relay-listener';
import type { Player } from '../player';
import { putRight } from './blocks';

/** A click with the wand sets a corner, and changes nothing else. Undefined if it is not such a click. */
export function guardWand(
  player: Player,
  action: ActionOf<'dig' | 'click-block'>,
  canRefresh: boolean,
): Verdict | undefined {
  if (player.wand === undefined) return undefined;
  if (canRefresh && player.view.inventory.isStale) return 'refresh';
  if (player.wand !== player.heldItem || !player.has('fe.core.pos.wand')) return undefined;
  // A client sends one click for each hand, and a dig both as it starts and as it ends.
  const isFirst = action.kind === 'dig' ? action.stage === 'start' : action.hand === 'main';
  const { x, y, z } = action.at;
  if (isFirst)
    player.tell(setCorner(player.sender, action.kind === 'dig' ? 1 : 2, player.world, { x, y, z }));
  return putRight(player, action, []);
}
