import type { ActionOf } from '../../protocol/packets/actions';
import type { Verdict } from '../../protocol/relay/relay-listener';
import { thing } from '../../protocol/versions/catalog';
import type { Player } from '../player';
import { wholeBlock } from './placement';
import { firstUnmet, type Requirement, sayWhy } from './requirements';

const TAKE_BOOK_BUTTON = 3;

function settle(player: Player, requirements: readonly Requirement[]): Verdict {
  const unmet = firstUnmet(player, requirements);
  if (!unmet) return 'pass';
  sayWhy(player, unmet);
  player.relay.requestInventory();
  return 'drop';
}

/** A window can stay open after the right to open it has gone. */
function accessToWindow({ view }: Player): Requirement[] {
  return view.inventory.window !== 0 && view.windowBlock
    ? wholeBlock(view, 'interact', view.windowBlock)
    : [];
}

export function guardSlotClick(
  player: Player,
  { slot }: ActionOf<'click-slot'>,
  canRefresh: boolean,
): Verdict {
  const { inventory, position, windowBlock } = player.view;
  const at = (inventory.window !== 0 && windowBlock) || position;
  if (!inventory.isCraftingResult(slot) || player.at(at).checkFamily('fe.protection.craft').allowed) {
    return settle(player, accessToWindow(player));
  }
  // What the grid makes follows from clicks that the server may not have answered yet.
  if (canRefresh) return 'refresh';
  const result = inventory.shown[slot]?.item;
  return settle(player, [
    ...accessToWindow(player),
    ...(result === null ? [] : [{ family: 'craft', thing: result, at } as const]),
  ]);
}

/** Permission to read a lectern's book does not let a player take it. */
export function guardWindowUse(player: Player, { button }: ActionOf<'use-window'>): Verdict {
  const { view } = player;
  const takesBook =
    button === TAKE_BOOK_BUTTON &&
    view.windowBlock &&
    (view.blocks.at(view.windowBlock)?.name ?? 'lectern') === 'lectern';
  return settle(player, [
    ...accessToWindow(player),
    ...(takesBook && view.windowBlock
      ? [{ family: 'borrow', thing: thing('lectern'), at: view.windowBlock } as const]
      : []),
  ]);
}

export function guardBook(player: Player): Verdict {
  const book = { name: 'writable_book', path: 'minecraft.writable_book' };
  return settle(player, [{ family: 'use', thing: book, at: player.view.position }]);
}
