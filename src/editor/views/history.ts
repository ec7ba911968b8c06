import type { Context } from '../../commands/context';
import { readableHistory } from '../../commands/read-access';
import { HISTORY_LENGTH, reversals } from '../../permissions/history';
import type { Input } from '../input';
import type { HistoryRow, Page } from '../messages';

/** Newest first. */
export function history({ host, sender }: Context, input: Input): Page<HistoryRow> {
  const search = input.text('search').trim().toLowerCase();
  const entries = readableHistory(host, sender, 'p log').toReversed();
  const undoers = reversals(host.history());
  const found = entries.filter(({ by, command }) => `${by} ${command}`.toLowerCase().includes(search));
  const items = found.slice(0, input.integer('limit', 1, HISTORY_LENGTH)).map((entry) => {
    const { id, at, by, command } = entry;
    const changes = entry.changes.filter(({ op }) => op === 'rule' || op === 'area').length;
    return { id, at, by, command, changes, undoneBy: undoers.get(id)?.id };
  });
  return { items, total: found.length };
}
