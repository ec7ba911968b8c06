import { parseCommand } from '../../grammar/parser';
import { commandTree } from '../../grammar/tree';
import type { HistoryEntry } from '../permissions/changes/history';
import { SERVER_ZONE_ID } from '../permissions/zones/zones';
import type { Zone } from '../permissions/types';
import type { CommandServices, Sender } from './context';
import { Rights, wordsOf } from './rights';

/** The commands that show each kind of subject's rules. */
export const SHOWS = { group: 'p group _ALL_', player: 'p user Player' } as const;

/** Whether a sender could run one of our commands in a stack of zones. */
export function mayRun(
  { resolver }: Pick<CommandServices, 'resolver'>,
  { player }: Sender,
  line: string,
): (zones: readonly Zone[]) => boolean {
  if (!player) return () => true;
  const needs = parseCommand(line)?.needs;
  return (zones) =>
    new Rights(
      resolver.in(player.actor, zones),
      resolver.registry,
      commandTree(resolver.registry.modules),
    ).decide(needs, wordsOf(line), 'run').allowed;
}

/** The zones that a command may show a sender: all if they have it server-wide, or else those where they have it. */
export function readableBy(
  services: Pick<CommandServices, 'resolver'>,
  sender: Sender,
  line: string,
): (zone: Zone) => boolean {
  const { model } = services.resolver;
  const mayRunIn = mayRun(services, sender, line);
  if (mayRunIn(model.outer)) return () => true;
  const known = new Map<Zone, boolean>();
  return (zone) => {
    if (!known.has(zone)) known.set(zone, mayRunIn(model.zonesAround(zone)));
    return known.get(zone) === true;
  };
}

export function readsServer(
  services: Pick<CommandServices, 'resolver'>,
  sender: Sender,
  line: string,
): boolean {
  return readableBy(services, sender, line)(services.resolver.model.server);
}

/** The sender's own entries, and those that lie wholly in zones where they could run a command. */
export function readableHistory(
  services: CommandServices,
  sender: Sender,
  line: string,
): readonly HistoryEntry[] {
  const { model } = services.resolver;
  const isReadable = readableBy(services, sender, line);
  if (isReadable(model.server)) return services.history();
  const uuid = sender.player?.actor.uuid;
  const isInReach = ({ changes, server }: HistoryEntry): boolean =>
    (server === undefined || server === model.local?.name) &&
    changes.every((change) => {
      const zone = model.zone('zone' in change ? change.zone : 'id' in change ? change.id : SERVER_ZONE_ID);
      return zone !== undefined && isReadable(zone);
    });
  return services
    .history()
    .filter((entry) => (uuid !== undefined && entry.uuid === uuid) || isInReach(entry));
}
