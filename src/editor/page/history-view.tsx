import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../commands/reply';
import { HISTORY_LENGTH } from '../../permissions/history';
import { ReviewDialog } from './review-dialog';
import { useAnswer } from './session';
import { Problem, Search, When } from './widgets';

const PAGE_LENGTH = 50;

export function HistoryView(): VNode {
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(PAGE_LENGTH);
  const [undoing, setUndoing] = useState<number>();
  const { data, error } = useAnswer('history', { search, limit });
  return (
    <main class="content narrow">
      <section class="card">
        <div class="heading">
          <h1>History</h1>
          <Search label="Search by player or command" value={search} onInput={setSearch} />
        </div>
        <Problem text={error} />
        <table class="history">
          <thead>
            <tr>
              <th>#</th>
              <th>When</th>
              <th>Who</th>
              <th>What</th>
              <th colSpan={2}>Size</th>
            </tr>
          </thead>
          <tbody>
            {data?.items.map(({ id, at, by, command, changes, undoneBy }) => (
              <tr key={id} class={undoneBy ? 'undone' : ''}>
                <td class="muted">{id}</td>
                <td class="muted">
                  <When time={at} />
                </td>
                <td>{by}</td>
                <td class="what">
                  <code>{command}</code>
                </td>
                <td class="muted">{count(changes, 'change')}</td>
                <td class="last">
                  {undoneBy ? (
                    <span class="badge">undone by #{undoneBy}</span>
                  ) : (
                    <button aria-label={`Undo #${id}`} onClick={() => setUndoing(id)}>
                      Undo
                    </button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {data?.total === 0 && <p class="empty">No changes.</p>}
        {data && data.total > limit && (
          <button onClick={() => setLimit(Math.min(limit * 2, HISTORY_LENGTH))}>Show older changes</button>
        )}
      </section>
      {undoing !== undefined && <ReviewDialog undo={undoing} onClose={() => setUndoing(undefined)} />}
    </main>
  );
}
