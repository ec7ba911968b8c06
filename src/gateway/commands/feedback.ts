import { allows } from '../../permissions/nodes/nodes';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import type { Player } from '../player';

/**
 * Shows the grey notice of a command to the others who get command feedback. If the backend ran it, the
 * backend tells its own operators.
 */
export function sendFeedback(runner: Player, text: string, ranBy: 'gateway' | 'backend'): void {
  for (const other of runner.context.players()) {
    if (other === runner || (ranBy === 'backend' && other.view.opLevel > 0)) continue;
    const setting = other.at().text(ROLE_KEYS.commandFeedback);
    if (setting === undefined ? other.actor.opLevel : allows(setting)) {
      other.tell([{ text: `[${runner.name}: ${text.slice(0, 500)}]`, color: 'gray', italic: true }]);
    }
  }
}
