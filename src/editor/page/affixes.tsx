import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { KEYS } from '../../permissions/nodes/nodes';
import type { Who } from '../messages';
import { useSession } from './session';
import { Chat, Coded, Entry, Field } from './widgets';

type Pair = Readonly<Record<'prefix' | 'suffix', string>>;

/** A subject's prefix and suffix, and a line of chat that follows the typing. */
export function Affixes(props: { who: Who; name: string; own: Pair; shown: Pair }): VNode {
  const { who, name, own, shown } = props;
  const { stage } = useSession();
  const [typed, setTyped] = useState<Partial<Pair>>({});
  const entry = (affix: keyof Pair, label: string): VNode => (
    <Field label={label}>
      <Entry
        label={label}
        value={own[affix]}
        placeholder={shown[affix] === own[affix] ? 'None' : `Inherited: ${shown[affix]}`}
        onType={(text) => setTyped((last) => ({ ...last, [affix]: text }))}
        onCommit={(text, was) => stage({ kind: 'property', who, node: KEYS[affix], text, was })}
      />
    </Field>
  );
  return (
    <>
      {entry('prefix', 'Prefix')}
      {entry('suffix', 'Suffix')}
      <Field label="In chat">
        <Chat text={`${typed.prefix ?? shown.prefix}<${name}>`}>
          <Coded text={typed.suffix ?? shown.suffix} /> Hello!
        </Chat>
      </Field>
    </>
  );
}
