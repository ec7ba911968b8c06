import type { VNode } from 'preact';
import type { AreaProtection, Who } from '../../messages';
import { useSession } from '../session';
import { Chip, Entry, Field } from '../widgets';

interface Props {
  readonly area: string;
  readonly protection: AreaProtection | undefined;
}

export function ProtectionFields({ area, protection }: Props): VNode {
  const { stage } = useSession();
  const toggle = (
    <Field label="Protection">
      <button
        onClick={() =>
          void stage({ kind: 'areaProtection', area, action: protection ? 'unprotect' : 'protect' })
        }
      >
        {protection ? 'Unprotect' : 'Protect'}
      </button>
    </Field>
  );
  if (!protection) return toggle;
  const people = (label: string, kind: 'areaOwner' | 'areaTrust', listed: readonly Who[]): VNode => (
    <Field label={label}>
      {listed.map((who) => (
        <Chip
          label={who.name}
          onRemove={() => stage({ kind, area, action: 'remove', name: who.name, as: who.kind })}
        />
      ))}
      <Entry
        label={`Add to ${label.toLowerCase()}`}
        placeholder="A player or a group"
        value=""
        onCommit={async (name) => {
          await stage({ kind, area, action: 'add', name });
          // The name is a chip now, so the input starts afresh.
          return false;
        }}
      />
    </Field>
  );
  return (
    <>
      {toggle}
      {people('Owners', 'areaOwner', protection.owners)}
      {people('Trusted', 'areaTrust', protection.trusted)}
      <Field label="Visitors may">
        {protection.flags.map(({ flag, isOpen }) => (
          <label class="wrap">
            <input
              type="checkbox"
              checked={isOpen}
              onChange={() => void stage({ kind: 'areaFlag', area, flag, value: isOpen ? 'deny' : 'allow' })}
            />
            {flag}
          </label>
        ))}
      </Field>
    </>
  );
}
