import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { GroupList, GroupSummary, Who } from '../messages';
import { Affixes } from './affixes';
import { NameForm } from './name-form';
import { go, linkTo, redirect } from './route';
import { useSession } from './session';
import { Adder, Chip, Entry, Field } from './widgets';

export function GroupCard({ group, groups, tracks }: GroupList & { group: GroupSummary }): VNode {
  const { stage, sees } = useSession();
  const [action, setAction] = useState<'rename' | 'clone'>();
  const who: Who = { kind: 'group', name: group.name };
  const onTracks = tracks.filter((track) => track.groups.includes(group.name));
  const links = (label: string, link: 'parent' | 'include', linked: readonly string[]): VNode => (
    <Field label={label}>
      {linked.map((name) => (
        <Chip
          label={name}
          href={linkTo('groups', { name })}
          onRemove={() => stage({ kind: 'link', who, link, action: 'remove', group: name })}
        />
      ))}
      <Adder
        what={link === 'parent' ? 'a parent' : 'an included group'}
        choices={groups
          .map(({ name }) => name)
          .filter((name) => name !== group.name && !linked.includes(name))}
        onAdd={(name) => stage({ kind: 'link', who, link, action: 'add', group: name })}
      />
    </Field>
  );
  return (
    <section class="card">
      <div class="heading">
        <h1>{group.name}</h1>
        <div class="wrap">
          {!group.builtIn && <button onClick={() => setAction('rename')}>Rename</button>}
          <button onClick={() => setAction('clone')}>Clone</button>
          {!group.builtIn && (
            <button
              class="danger"
              onClick={() =>
                void stage({ kind: 'group', who, action: 'delete' }, () => redirect(linkTo('groups')))
              }
            >
              Delete
            </button>
          )}
        </div>
      </div>
      {action && (
        <NameForm
          key={action}
          label={action === 'rename' ? 'New name' : 'Name of the copy'}
          verb={action === 'rename' ? 'Set name' : 'Make copy'}
          initial={action === 'rename' ? group.name : ''}
          onClose={() => setAction(undefined)}
          onSubmit={(name) =>
            stage({ kind: 'groupCopy', who, action, name }, () =>
              (action === 'rename' ? redirect : go)(linkTo('groups', { name })),
            )
          }
        />
      )}
      <Affixes who={who} name="Player" own={group} shown={group} />
      <Field label="Priority">
        <Entry
          label="Priority"
          isNumber
          value={String(group.priority)}
          onCommit={(text) => stage({ kind: 'priority', who, priority: Number(text) })}
        />
        <span class="muted small grow">Higher is asked first</span>
        {sees.includes('players') && !group.builtIn && (
          <a href={linkTo('players', { find: group.name })}>Members</a>
        )}
      </Field>
      {links('Parents', 'parent', group.parents)}
      {links('Includes', 'include', group.includes)}
      {onTracks.length > 0 && (
        <Field label="Tracks">
          {onTracks.map(({ name }) => (
            <a href={linkTo('tracks', { name })}>{name}</a>
          ))}
        </Field>
      )}
      {group.presets.length > 0 && <Field label="Presets">{group.presets.join(', ')}</Field>}
    </section>
  );
}
