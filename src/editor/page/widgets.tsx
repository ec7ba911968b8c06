import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { formatted } from '../../commands/format-codes';
import type { Cause } from '../messages';
import { fromNow, toneOf } from './words';

const STYLES = ['bold', 'italic', 'underlined', 'strikethrough', 'obfuscated'] as const;
const DURATIONS = { '1h': '1 hour', '12h': '12 hours', '1d': '1 day', '7d': '7 days', '30d': '30 days' };

/** Text with & codes, on the dark ground that its colours are made for. `children` follow it unformatted. */
export function Chat({ text, children }: { text: string; children?: ComponentChildren }): VNode {
  return (
    <span class="chat">
      <Coded text={text} />
      {children}
    </span>
  );
}

export function Coded({ text }: { text: string }): VNode {
  return (
    <>
      {formatted(text).map((span) => (
        <span class={[`mc-${span.color ?? 'white'}`, ...STYLES.filter((style) => span[style])].join(' ')}>
          {span.text}
        </span>
      ))}
    </>
  );
}

export function Field({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <div class="field" role="group" aria-label={label}>
      <span class="label">{label}</span>
      <div class="wrap">{children}</div>
    </div>
  );
}

export function Problem({ text }: { text: string | undefined }): VNode | null {
  return text ? (
    <p class="callout error" role="alert">
      {text}
    </p>
  ) : null;
}

export function When({ time }: { time: number }): VNode {
  const date = new Date(time);
  return (
    <time dateTime={date.toISOString()} title={date.toLocaleString()}>
      {fromNow(time)}
    </time>
  );
}

export function RuleText({ cause: { node, value } }: { cause: Cause }): VNode {
  return (
    <code>
      {node}=<span class={/^(true|false)$/.test(value) ? toneOf(value) : ''}>{value}</span>
    </code>
  );
}

interface EntryProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly isNumber?: boolean;
  readonly suggestions?: readonly string[];
  /** `was` is the value when the typing began. Resolves with whether the text was taken. */
  readonly onCommit: (text: string, was: string) => Promise<boolean> | void;
  readonly onType?: (text: string | undefined) => void;
}

/** An input that counts on Enter or on leaving it. Escape puts it back, and no refresh disturbs the typing. */
export function Entry({ label, value, placeholder, isNumber, suggestions, ...on }: EntryProps): VNode {
  const [typed, setTyped] = useState<{ text: string; was: string; isSent?: boolean }>();
  const list = useId();
  useEffect(() => on.onType?.(typed?.text), [typed?.text]);
  useEffect(() => setTyped((now) => (now?.isSent || now?.text === value ? undefined : now)), [value]);
  const commit = async (text: string): Promise<void> => {
    setTyped((now) => now && { ...now, isSent: true });
    if (text === value || (isNumber && text === '') || !(await on.onCommit(text, typed?.was ?? value)))
      setTyped(undefined);
  };
  return (
    <>
      <input
        aria-label={label}
        class={isNumber ? 'number' : 'grow'}
        autocapitalize="off"
        spellcheck={false}
        autocomplete="off"
        list={suggestions && list}
        placeholder={placeholder}
        value={typed?.text ?? value}
        onInput={({ currentTarget }) => setTyped({ text: currentTarget.value, was: typed?.was ?? value })}
        onChange={({ currentTarget }) => void commit(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Escape' && setTyped(undefined)}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </>
  );
}

export function Search(props: { label: string; value: string; onInput: (text: string) => void }): VNode {
  return (
    <input
      type="search"
      class="grow"
      aria-label={props.label}
      placeholder={props.label}
      spellcheck={false}
      value={props.value}
      onInput={({ currentTarget }) => props.onInput(currentTarget.value)}
    />
  );
}

export function Chip(props: {
  label: string;
  href?: string;
  onRemove: () => unknown;
  children?: ComponentChildren;
}): VNode {
  return (
    <span class="chip">
      <a href={props.href}>{props.label}</a>
      {props.children && <span class="muted">{props.children}</span>}
      <button aria-label={`Remove ${props.label}`} onClick={props.onRemove}>
        ×
      </button>
    </span>
  );
}

/** A choice, and a button to confirm it: arrow keys change a closed select, so choosing must not be enough. */
export function Adder(props: {
  what: string;
  choices: readonly string[];
  onAdd: (choice: string) => unknown;
  children?: ComponentChildren;
}): VNode | null {
  const [choice, setChoice] = useState('');
  if (props.choices.length === 0) return null;
  const add = (): void => {
    props.onAdd(choice);
    setChoice('');
  };
  return (
    <span class="wrap">
      <select
        class="adder"
        aria-label={`Add ${props.what}`}
        value={choice}
        onChange={({ currentTarget }) => setChoice(currentTarget.value)}
      >
        <option value="">Add…</option>
        {props.choices.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      {choice && props.children}
      {choice && (
        <button class="primary" onClick={add}>
          Add
        </button>
      )}
    </span>
  );
}

export function Duration(props: { value: string | undefined; onChange: (lasts?: string) => void }): VNode {
  return (
    <select
      aria-label="How long it lasts"
      value={props.value ?? ''}
      onChange={({ currentTarget }) => props.onChange(currentTarget.value || undefined)}
    >
      <option value="">Permanent</option>
      {Object.entries(DURATIONS).map(([lasts, words]) => (
        <option value={lasts}>For {words}</option>
      ))}
    </select>
  );
}
