import type { ComponentChildren, VNode } from 'preact';
import { moveInList } from './keys';

interface Props {
  readonly label: string;
  /** Goes above the list. */
  readonly tools: ComponentChildren;
  readonly list: ComponentChildren;
  /** Where the list alone shows. Set it once an item is chosen. */
  readonly back: string | undefined;
  readonly children: ComponentChildren;
}

/** A list beside its chosen item. A narrow screen shows one or the other. */
export function Split({ label, tools, list, back, children }: Props): VNode {
  return (
    <main class={back ? 'split has-choice' : 'split'}>
      <aside aria-label={label}>
        <div class="tools">{tools}</div>
        <div class="list" onKeyDown={(event) => moveInList(event, 'a')}>
          {list}
        </div>
      </aside>
      <div class="content">
        {back && (
          <a class="back" href={back}>
            All {label.toLowerCase()}
          </a>
        )}
        {children}
      </div>
    </main>
  );
}
