import type { VNode } from 'preact';
import { GroupCard } from './group-card';
import { GroupGraph } from './group-graph';
import { NameForm } from './name-form';
import { NodeTree } from './node-tree';
import { go, linkTo } from './route';
import { useAnswer, useSession } from './session';
import { Split } from './split';
import { Chat, Problem } from './widgets';
import { named } from './words';

export function GroupsView(): VNode {
  const { stage, params } = useSession();
  const { data, error, isStale } = useAnswer('groups', {});
  if (!data) return <Problem text={error} />;
  const { groups } = data;
  const group = params.name
    ? named(groups, params.name)
    : (groups.find(({ builtIn }) => !builtIn) ?? groups.at(-1));
  const create = (name: string): Promise<boolean> =>
    stage({ kind: 'group', who: { kind: 'group', name }, action: 'create' }, () =>
      go(linkTo('groups', { name })),
    );
  const items = (builtIn: boolean): VNode[] =>
    groups
      .filter((each) => each.builtIn === builtIn)
      .map(({ name, prefix, priority }) => (
        <a key={name} href={linkTo('groups', { name })} aria-current={name === group?.name}>
          <span class="name">{name}</span>
          {prefix.trim() && <Chat text={prefix.trim()} />}
          <span class="muted small last" title="Priority">
            {priority}
          </span>
        </a>
      ));
  return (
    <Split
      label="Groups"
      back={params.name && linkTo('groups')}
      tools={<NameForm label="New group" verb="Create" onSubmit={create} />}
      list={[items(false), <h3>Built in</h3>, items(true)]}
    >
      {group ? (
        <>
          <div class="pair">
            <GroupCard key={group.name} {...data} group={group} />
            <GroupGraph groups={groups} chosen={group.name} />
          </div>
          <NodeTree who={{ kind: 'group', name: group.name }} />
        </>
      ) : (
        !isStale && <p class="empty">There is no group called “{params.name}”.</p>
      )}
    </Split>
  );
}
