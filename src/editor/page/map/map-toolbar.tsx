import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../../commands/reply';
import type { Question, Who } from '../../messages';
import { go, linkHere, linkTo, type Params } from '../route';
import { useAnswer, useSession } from '../session';
import { Entry } from '../widgets';
import { shortZone } from '../words';

const set = (changes: Params): void => go(linkHere(changes));

function ShadePicker({ who, node }: Question): VNode {
  const { sees } = useSession();
  const [typedName, setTypedName] = useState<string>();
  const [typedNode, setTypedNode] = useState<string>();
  const players = useAnswer('players', who.kind === 'user' ? { search: typedName ?? '' } : undefined).data;
  const groups = useAnswer('groups', who.kind === 'group' ? {} : undefined).data;
  const nodes = useAnswer('nodeNames', { search: typedNode ?? 'fe.protection' }).data;
  return (
    <>
      <div class="row">
        <span class="muted">Shade for</span>
        <select
          aria-label="Ask about"
          value={who.kind}
          onChange={({ currentTarget }) => set({ as: currentTarget.value as Who['kind'], who: undefined })}
        >
          {sees.includes('players') && <option value="user">Player</option>}
          {sees.includes('groups') && <option value="group">Group</option>}
        </select>
        <Entry
          label="Who"
          placeholder="No one"
          value={who.name}
          suggestions={players?.items.map(({ id }) => id) ?? groups?.groups.map(({ name }) => name) ?? []}
          onType={setTypedName}
          onCommit={(name) => set({ as: who.kind, who: name.trim() })}
        />
      </div>
      {who.name && (
        <label class="row grow node">
          <span class="muted">Node</span>
          <Entry
            label="Node"
            value={node}
            suggestions={nodes ?? []}
            onType={setTypedNode}
            onCommit={(text) => set({ node: text.trim() })}
          />
        </label>
      )}
    </>
  );
}

export function MapToolbar({ world, y, question }: { world: string; y: number; question: Question }): VNode {
  const { sees, params } = useSession();
  const worlds = useAnswer('worlds', {}).data ?? [];
  const { as, who, node } = params;
  return (
    <div class="wrap toolbar">
      <select
        aria-label="World"
        value={world}
        onChange={({ currentTarget }) => go(linkTo('areas', { world: currentTarget.value, as, who, node }))}
      >
        {worlds.map((each) => (
          <option key={each.world} value={each.world}>
            {shortZone(each.world)} ({count(each.areas, 'area')})
          </option>
        ))}
      </select>
      <label class="row">
        <span class="muted">Height</span>
        <Entry
          label="Height"
          isNumber
          value={String(y)}
          onCommit={(text) => void (/^-?\d{1,8}$/.test(text) && set({ y: text }))}
        />
      </label>
      {(sees.includes('players') || sees.includes('groups')) && <ShadePicker {...question} />}
    </div>
  );
}
