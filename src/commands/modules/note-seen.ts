import { dayOf, lastSeen, recordSeen } from '../../permissions/subjects/seen';
import type { PlayerIdentity } from '../../permissions/types';
import type { CommandServices } from '../context';

/** For a stay that began on an earlier day. If it cannot be saved, the day of their join stands. */
export async function noteSeen(services: CommandServices, player: PlayerIdentity): Promise<void> {
  const { model } = services.resolver;
  if (dayOf(lastSeen(model, model.subjects.player(player)) ?? 0) === dayOf(Date.now())) return;
  await services.transact((draft) => recordSeen(draft, player)).catch(() => undefined);
}
