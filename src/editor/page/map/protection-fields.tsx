import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AreaDetails, Setting, Trustee, Who } from '../../messages';
import { Choice } from '../choice';
import { NameForm } from '../name-form';
import { useSession } from '../session';
import { Chip, Field } from '../widgets';
import { pageOf } from '../words';
import { FLAG_WORDS } from './words';

interface PeopleProps {
  readonly label: string;
  readonly kind: 'areaOwner' | 'areaTrust';
  readonly area: string;
  readonly listed: readonly Trustee[];
}

/** It asks which kind is meant, or a mistyped group would be taken for a player who has yet to join. */
function People({ label, kind, area, listed }: PeopleProps): VNode {
  const { stage, sees } = useSession();
  const [as, setAs] = useState<Who['kind']>();
  return (
    <>
      <Field label={label}>
        {listed.map((who) => (
          <Chip
            label={who.name}
            href={pageOf(who, sees)}
            onRemove={() => stage({ kind, area, action: 'remove', name: who.name, as: who.kind })}
          >
            {who.kind === 'group' ? 'group' : who.isUnseen && 'never joined'}
          </Chip>
        ))}
        {!as && (
          <button class="adder" onClick={() => setAs('user')}>
            Add…
          </button>
        )}
      </Field>
      {as && (
        <NameForm
          label="Name"
          verb="Add"
          onClose={() => setAs(undefined)}
          onSubmit={(name) => stage({ kind, area, action: 'add', name, as })}
        >
          <select
            aria-label="Player or group"
            value={as}
            onChange={({ currentTarget }) => setAs(currentTarget.value as Who['kind'])}
          >
            <option value="user">Player</option>
            <option value="group">Group</option>
          </select>
        </NameForm>
      )}
    </>
  );
}

export function ProtectionFields({ zone: area, protection, flags }: AreaDetails): VNode {
  const { stage } = useSession();
  const row = (flag: keyof typeof FLAG_WORDS, value: Setting, isBinary: boolean): VNode => (
    <div key={flag} class="flag">
      <div>
        {flag}
        <div class="muted small">{FLAG_WORDS[flag]}</div>
      </div>
      <Choice
        {...{ label: flag, value, isBinary }}
        onChoose={(next) => next !== value && stage({ kind: 'areaFlag', area, flag, value: next })}
      />
    </div>
  );
  return (
    <>
      <div class="heading part">
        <h3>{protection ? 'Protected' : 'Not protected'}</h3>
        <button
          class={protection ? '' : 'primary'}
          onClick={() =>
            void stage({ kind: 'areaProtection', area, action: protection ? 'unprotect' : 'protect' })
          }
        >
          {protection ? 'Unprotect' : 'Protect'}
        </button>
      </div>
      {protection ? (
        <>
          <People label="Owners" kind="areaOwner" area={area} listed={protection.owners} />
          <People label="Trusted" kind="areaTrust" area={area} listed={protection.trusted} />
          <h3 class="part">Flags for visitors</h3>
          <div>{protection.flags.map(({ flag, isOpen }) => row(flag, isOpen ? 'allow' : 'deny', true))}</div>
        </>
      ) : (
        <p class="muted small">Protect it to close it to all but its owners and those they trust.</p>
      )}
      <h3 class="part">Flags for everyone</h3>
      <p class="muted small">
        Unset leaves it to the rules around the area, and refuses a hazard to those who may not build here.
        Deny holds for owners too. Allow lets a hazard in from outside.
      </p>
      <div>{flags.map(({ flag, value }) => row(flag, value, false))}</div>
    </>
  );
}
