import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { GroupSummary, Who } from '../messages';
import { Affixes } from './affixes';
import { GroupGraph } from './group-graph';
import { moveInList } from './keys';
import { NodeTree } from './node-tree';
import { useAnswer, useSession } from './session';
import { Adder, Chat, Chip, Entry, Field, Problem } from './widgets';

function GroupCard({ group, names }: { group: GroupSummary; names: readonly string[] }): VNode {
  const { stage } = useSession();
  const who: Who = { kind: 'group', name: group.name };
  const links = (label: string, link: 'parent' | 'include', linked: readonly string[]): VNode => (
    <Field label={label}>
      {linked.map((name) => (
        <Chip
          label={name}
          onRemove={() => stage({ kind: 'link', who, link, action: 'remove', group: name })}
        />
      ))}
      <Adder
        what={link === 'parent' ? 'a parent' : 'an included group'}
        choices={names.filter((name) => name !== group.name && !linked.includes(name))}
        onAdd={(name) => stage({ kind: 'link', who, link, action: 'add', group: name })}
      />
    </Field>
  );
  return (
    <section class="card">
      <div class="heading">
        <h1>{group.name}</h1>
        <label class="wrap muted">
          Priority
          <Entry
            label="Priority"
            isNumber
            value={String(group.priority)}
            onCommit={(text) => stage({ kind: 'priority', who, priority: Number(text) })}
          />
        </label>
        {!group.builtIn && (
          <button class="quiet danger" onClick={() => void stage({ kind: 'group', who, action: 'delete' })}>
            Delete
          </button>
        )}
      </div>
      <Affixes who={who} name="Player" own={group} shown={group} />
      {links('Parents', 'parent', group.parents)}
      {links('Includes', 'include', group.includes)}
      {group.presets.length > 0 && <Field label="Presets">{group.presets.join(', ')}</Field>}
    </section>
  );
}

export function GroupsView(): VNode {
  const { stage } = useSession();
  const { data, error } = useAnswer('groups', {});
  const [chosen, setChosen] = useState<string>();
  const [newName, setNewName] = useState('');
  const groups = data?.groups ?? [];
  const group =
    groups.find(({ name }) => name === chosen) ?? groups.find(({ builtIn }) => !builtIn) ?? groups.at(-1);
  if (!data || !group) return <Problem text={error} />;

  const create = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (!(await stage({ kind: 'group', who: { kind: 'group', name: newName }, action: 'create' }))) return;
    setChosen(newName);
    setNewName('');
  };
  const items = (builtIn: boolean): VNode[] =>
    groups
      .filter((each) => each.builtIn === builtIn)
      .map(({ name, prefix, priority }) => (
        <button key={name} aria-current={name === group.name} onClick={() => setChosen(name)}>
          <span class="name">{name}</span>
          {prefix.trim() && <Chat text={prefix.trim()} />}
          <span class="muted small last" title="Priority">
            {priority}
          </span>
        </button>
      ));
  return (
    <main class="split">
      <aside aria-label="Groups">
        <form class="row" onSubmit={(event) => void create(event)}>
          <input
            class="grow"
            aria-label="New group"
            placeholder="New group"
            value={newName}
            onInput={({ currentTarget }) => setNewName(currentTarget.value)}
          />
          <button disabled={!newName}>Create</button>
        </form>
        <div class="list" onKeyDown={(event) => moveInList(event, 'button')}>
          {items(false)}
          <h3>Built in</h3>
          {items(true)}
        </div>
      </aside>
      <div class="content">
        <div class="pair">
          <GroupCard key={group.name} group={group} names={groups.map(({ name }) => name)} />
          <GroupGraph {...data} chosen={group.name} onChoose={setChosen} />
        </div>
        <NodeTree who={{ kind: 'group', name: group.name }} />
      </div>
    </main>
  );
}
