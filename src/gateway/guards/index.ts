import type { Action, ActionOf } from '../../protocol/packets/actions';
import type { Verdict } from '../../protocol/relay/relay-listener';
import type { CommandLine } from '../commands/command-line';
import type { Player } from '../player';
import { guardBlockClick, guardDig, guardSign } from './blocks';
import { guardChat } from './chat';
import { entityRequirements, guardEntityClick, guardThrust } from './entities';
import { guardRelease } from './hazards/shots';
import { guardStep } from './hazards/trampling';
import { guardConjuring, guardItemUse } from './items';
import type { KeepOut } from './keep-out';
import { wholeBlock } from './placement';
import { firstUnmet, sayWhy } from './requirements';
import { guardWand } from './wand';
import { guardBook, guardSlotClick, guardWindowUse } from './windows';

/** The guards that remember something between actions. */
export interface GuardContext {
  readonly player: Player;
  readonly commandLine: CommandLine;
  readonly keepOut: KeepOut;
}

/** Saving a command block, a structure block or the like. */
function guardConfiguring(
  { player, commandLine }: GuardContext,
  { at, entityId = -1, command = '' }: ActionOf<'configure'>,
): Verdict {
  const unmet = firstUnmet(
    player,
    at ? wholeBlock(player.view, 'interact', at) : entityRequirements(player, entityId, false),
  );
  if (!unmet) return commandLine.backend.guardCommandBlock(command, at);
  sayWhy(player, unmet);
  return 'drop';
}

export function guard(context: GuardContext, action: Action, canRefresh: boolean): Verdict {
  const { player, commandLine, keepOut } = context;
  switch (action.kind) {
    case 'move':
      return keepOut.guardMove(action) === 'pass' ? guardStep(player, action) : 'drop';
    case 'chat':
      return guardChat(player);
    case 'command':
      return commandLine.guardCommand(action, canRefresh);
    case 'complete':
      return commandLine.guardCompletion(action);
    case 'shortcut':
      return action.commands.every((line) => commandLine.backend.guardIndirect(line) === 'pass')
        ? 'pass'
        : 'drop';
    case 'configure':
      return guardConfiguring(context, action);
    case 'dig':
      return guardWand(player, action, canRefresh) ?? guardDig(player, action);
    case 'click-block':
      return guardWand(player, action, canRefresh) ?? guardBlockClick(player, action, canRefresh);
    case 'edit-sign':
      return guardSign(player, action);
    case 'use-item':
      return guardItemUse(player, action, canRefresh);
    case 'click-entity':
      return guardEntityClick(player, action, canRefresh);
    case 'thrust':
      return guardThrust(player);
    case 'release':
      return guardRelease(player, canRefresh);
    case 'click-slot':
      return guardSlotClick(player, action, canRefresh);
    case 'use-window':
      return guardWindowUse(player, action);
    case 'write-book':
      return guardBook(player);
    case 'conjure':
      return guardConjuring(player, action);
    // These only keep our view of the client up to date.
    case 'confirm-teleport':
    case 'sneak':
    case 'select-slot':
    case 'drop':
    case 'swap-hands':
    case 'close-window':
    case 'pick-item':
      return 'pass';
  }
}
