import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { count } from '../../commands/reply';
import { HISTORY_LENGTH } from '../../permissions/changes/history';
import { ReviewDialog } from './review-dialog';
import { closeDialog, go, linkHere, openDialog, redirect } from './route';
import { useAnswer, useSession } from './session';
import { Problem, Search, When } from './widgets';

const PAGE_LENGTH = 50;

function Changes({ id }: { id: number }): VNode {
  const { data, error } = useAnswer('entry', { id });
  if (!data) return <Problem text={error} />;
  return (
    <ul class="plain changes muted">
      {data.items.map((line) => (
        <li>
          <code>{line}</code>
        </li>
      ))}
      {data.total > data.items.length && <li>and {data.total - data.items.length} more</li>}
    </ul>
  );
}

export function HistoryView(): VNode {
  const { params } = useSession();
  const search = params.find ?? '';
  const [opened, undoing] = [Number(params.entry), Number(params.undo)];
  const [limit, setLimit] = useState(PAGE_LENGTH);
  const { data, error } = useAnswer('history', { search, limit });
  const entry = data?.items.find(({ id }) => id === undoing);
  const showOlder = (): void => setLimit(Math.min(limit * 2, HISTORY_LENGTH));
  // A link can name an entry that is further down.
  const oldest = data?.items.at(-1)?.id ?? 0;
  useEffect(() => {
    if (data && data.total > limit && (opened < oldest || undoing < oldest)) showOlder();
    else document.querySelector('.history [aria-expanded=true]')?.scrollIntoView({ block: 'nearest' });
  }, [oldest, opened, undoing]);
  return (
    <main class="content narrow">
      <section class="card">
        <div class="heading">
          <h1>History</h1>
          <Search
            label="Search by player or command"
            value={search}
            onInput={(find) => redirect(linkHere({ find }))}
          />
        </div>
        <Problem text={error} />
        <table class="history">
          <thead>
            <tr>
              <th>Entry</th>
              <th>When</th>
              <th>Who</th>
              <th>What</th>
              <th colSpan={2} aria-label="Details and undo" />
            </tr>
          </thead>
          <tbody>
            {data?.items.map(({ id, at, by, command, changes, undoneBy }) => (
              <tr key={id} class={undoneBy ? 'undone' : ''}>
                <td class="muted">#{id}</td>
                <td class="muted">
                  <When time={at} />
                </td>
                <td>{by}</td>
                <td class="what">
                  {command ? <code class="command">{command}</code> : 'The files were edited'}
                  {id === opened && <Changes id={id} />}
                </td>
                <td>
                  <button
                    class="quiet"
                    aria-expanded={id === opened}
                    onClick={() => go(linkHere({ entry: id === opened ? undefined : String(id) }))}
                  >
                    {count(changes, 'change')}
                  </button>
                </td>
                <td class="last">
                  {undoneBy ? (
                    <span class="badge">undone by #{undoneBy}</span>
                  ) : (
                    <button aria-label={`Undo #${id}`} onClick={() => openDialog({ undo: String(id) })}>
                      Undo
                    </button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {data?.total === 0 && <p class="empty">No changes.</p>}
        {data && data.total > limit && <button onClick={showOlder}>Show older changes</button>}
      </section>
      {entry && <ReviewDialog entry={entry} onClose={() => closeDialog('undo')} />}
    </main>
  );
}
