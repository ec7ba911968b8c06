import type { VNode } from 'preact';
import type { Setting } from '../messages';
import { moveInRow } from './keys';

const LABELS = { allow: 'Allow', clear: 'Unset', deny: 'Deny' } as const;

interface Props {
  readonly label: string;
  readonly value: Setting;
  /** For what is always one or the other. */
  readonly isBinary?: boolean;
  readonly onChoose: (value: Setting) => unknown;
}

export function Choice({ label, value, isBinary, onChoose }: Props): VNode {
  return (
    <div class="choice" role="group" aria-label={label} onKeyDown={moveInRow}>
      {(Object.keys(LABELS) as Setting[])
        .filter((each) => !isBinary || each !== 'clear')
        .map((each) => (
          <button
            class={each}
            data-control={each}
            tabIndex={each === value ? 0 : -1}
            aria-pressed={each === value}
            onClick={() => onChoose(each)}
          >
            {LABELS[each]}
          </button>
        ))}
    </div>
  );
}
