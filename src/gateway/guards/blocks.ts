import type { Vec3 } from 'vec3';
import type { ActionOf } from '../../protocol/actions';
import { isAir } from '../../protocol/block-habits';
import type { Verdict } from '../../protocol/relay-listener';
import type { Player } from '../player';
import { clickRequirements, wholeBlock } from './placement';
import { firstUnmet, type Requirement, sayWhy } from './requirements';

type WorldAction = ActionOf<'dig' | 'click-block' | 'use-item'>;

const refusedDigs = new WeakMap<Player, Vec3 | undefined>();

/** Takes back what the client has already shown: no ghost block, and no lost item. */
export function putRight(player: Player, action: WorldAction, cells: readonly Vec3[]): Verdict {
  const { relay, view } = player;
  const named = action.kind === 'use-item' ? [] : [action.at, action.at.plus(action.face)];
  const wholes = named.flatMap((cell) => wholeBlock(view, 'break', cell).map(({ at }) => at));
  relay.output.undo(action, [...wholes, ...cells]);
  if (action.kind !== 'dig') relay.restoreHand(action.hand);
  return 'drop';
}

export function enforce(
  player: Player,
  action: WorldAction,
  requirements: readonly Requirement[],
  canRefresh: boolean,
): Verdict {
  const unmet = firstUnmet(player, requirements);
  if (!unmet) return 'pass';
  if (canRefresh && action.kind !== 'dig' && player.view.inventory.isStale) return 'refresh';
  sayWhy(player, unmet);
  return putRight(
    player,
    action,
    requirements.map(({ at }) => at),
  );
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
    requirements.map((need) => ({ ...need, quiet })),
    false,
  );
  refusedDigs.set(player, verdict === 'drop' ? action.at : undefined);
  return verdict;
}

/** Writing on a sign changes it, so it takes what placing it would. */
export function mayWriteOn(player: Player, at: Vec3): boolean {
  const block = player.view.blocks.at(at);
  // The editor can open before the new sign's own block has been sent.
  const sign = block?.name.endsWith('sign') ? block : player.view.inventory.lastUsed;
  const unmet = firstUnmet(player, [
    { family: 'place', thing: sign?.name.endsWith('sign') ? sign : undefined, at },
  ]);
  if (unmet) player.refuse('You may not write on that sign.');
  return !unmet;
}

export function guardSign(player: Player, { at }: ActionOf<'edit-sign'>): Verdict {
  if (mayWriteOn(player, at)) return 'pass';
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
