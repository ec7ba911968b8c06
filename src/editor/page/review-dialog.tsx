import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { count } from '../../commands/reply';
import type { HistoryRow } from '../messages';
import { ask } from './api';
import { EffectList } from './effect-list';
import { useAnswer, useSession } from './session';
import { Problem } from './widgets';

/** The staged edits, or the undoing of one entry of the history, with what would come of it. */
export function ReviewDialog({ entry, onClose }: { entry?: HistoryRow; onClose: () => void }): VNode {
  const undo = entry?.id;
  const { act } = useSession();
  const { data, error } = useAnswer('review', { undo });
  const [failure, setFailure] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();

  const finish = async (request: () => Promise<unknown>, success: string): Promise<void> => {
    setBusy(true);
    // The page's own notice would be behind the dialog.
    const noting = (): Promise<unknown> =>
      request().catch((refusal: Error) => {
        setFailure(refusal.message);
        throw refusal;
      });
    if (await act(noting, success)) close();
    setBusy(false);
  };
  const { commands = [], unknown = [], effects = [], warnings = [], problems = [] } = data ?? {};
  const apply = (): Promise<void> =>
    undo === undefined
      ? finish(() => ask('apply', { commands }), `Applied ${count(commands.length, 'edit')} as one change.`)
      : finish(() => ask('undo', { id: undo }), `Undid #${undo}.`);
  const remove = (command: string, index: number): void => {
    setFailure(undefined);
    if (commands.length === 1) void finish(() => ask('unstage', {}), 'Removed the edit.');
    else void act(() => ask('unstage', { command, index }));
  };

  return (
    <dialog ref={dialog} aria-labelledby="review-title" onClose={onClose}>
      <div class="heading">
        <h1 id="review-title">{undo === undefined ? 'Review your edits' : `Undo #${undo}`}</h1>
        <button class="quiet" aria-label="Close" onClick={close}>
          ×
        </button>
      </div>
      <div class="body">
        {(problems.length > 0 ? problems : [error ?? failure]).map((text) => (
          <Problem text={text} />
        ))}
        {entry && (
          <p class="muted">
            Reverses this change by {entry.by}:{' '}
            <code class="quoted">{entry.command || 'an edit of the files'}</code>
          </p>
        )}
        <h3>Commands</h3>
        <ol class="plain rows commands">
          {commands.map((command, index) => (
            <li class="row">
              <div class="grow">
                <code>/{command}</code>
                {unknown.includes(index) && (
                  <p class="unknown small">Unknown node. Nothing here asks for it, so check the spelling.</p>
                )}
              </div>
              {undo === undefined && (
                <button
                  class="quiet"
                  aria-label={`Remove /${command}`}
                  onClick={() => remove(command, index)}
                >
                  Remove
                </button>
              )}
            </li>
          ))}
        </ol>
        {problems.length === 0 && (
          <>
            <h3>Effect</h3>
            {warnings.map((text) => (
              <p class="callout warning">{text}</p>
            ))}
            <EffectList effects={effects} />
            {!data && !error && <p class="muted">Working it out…</p>}
            {data?.partial && <p class="muted">There may be more: this is too large to work out in full.</p>}
            {data && !data.partial && effects.length === 0 && (
              <p class="muted">No known player gains or loses a node.</p>
            )}
          </>
        )}
      </div>
      <div class="row actions">
        {undo === undefined && (
          <button
            class="quiet danger"
            onClick={() => void finish(() => ask('unstage', {}), 'Discarded the edits.')}
          >
            Discard all
          </button>
        )}
        <span class="grow" />
        <button onClick={close}>{undo === undefined ? 'Keep editing' : 'Cancel'}</button>
        <button
          class="primary"
          disabled={isBusy || commands.length === 0 || problems.length > 0}
          onClick={() => void apply()}
        >
          {undo === undefined ? 'Apply' : 'Undo'}
        </button>
      </div>
    </dialog>
  );
}
