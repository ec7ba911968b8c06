import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

interface Props {
  readonly label: string;
  readonly verb: string;
  readonly initial?: string;
  readonly isIncomplete?: boolean;
  /** Resolves with whether the name was taken. If not, it stays to be mended. */
  readonly onSubmit: (name: string) => Promise<boolean>;
  /** For a form that a button has opened. It takes the focus. */
  readonly onClose?: () => void;
  readonly children?: ComponentChildren;
}

/** A name, which counts only on Enter or the button: half of one would be a name too. */
export function NameForm({
  label,
  verb,
  initial = '',
  isIncomplete,
  onSubmit,
  onClose,
  children,
}: Props): VNode {
  const [name, setName] = useState(initial);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => void (onClose && input.current?.select()), []);
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (!(await onSubmit(name.trim()))) return;
    setName((now) => (now === name ? '' : now));
    onClose?.();
  };
  return (
    <form
      class="wrap naming"
      onSubmit={(event) => void submit(event)}
      onKeyDown={({ key }) => key === 'Escape' && onClose?.()}
    >
      <input
        ref={input}
        class="grow"
        aria-label={label}
        placeholder={label}
        spellcheck={false}
        autocapitalize="off"
        value={name}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
      />
      {children}
      <button class={onClose && 'primary'} disabled={isIncomplete || !name.trim() || name === initial}>
        {verb}
      </button>
      {onClose && (
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      )}
    </form>
  );
}
