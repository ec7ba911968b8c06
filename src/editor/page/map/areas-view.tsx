import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../../commands/reply';
import type { Place } from '../../../permissions/zones/geometry';
import { OVERWORLD } from '../../../permissions/zones/worlds';
import type { Who } from '../../messages';
import { useAnswer, useSession } from '../session';
import { Entry } from '../widgets';
import { shortZone } from '../words';
import { PointPanel } from './point-panel';
import { WorldMap } from './world-map';

const SEA_LEVEL = 64;

function WhoPicker({ who, onChange }: { who: Who; onChange: (who: Who) => void }): VNode {
  const { sees } = useSession();
  const [search, setSearch] = useState<string>();
  const players = useAnswer('players', who.kind === 'user' ? { search: search ?? '' } : undefined).data;
  const groups = useAnswer('groups', who.kind === 'group' ? {} : undefined).data;
  const names = players?.items.map(({ id }) => id) ?? groups?.groups.map(({ name }) => name);
  return (
    <div class="row">
      <select
        aria-label="Ask about"
        value={who.kind}
        onChange={({ currentTarget }) => onChange({ kind: currentTarget.value as Who['kind'], name: '' })}
      >
        {sees.includes('players') && <option value="user">Player</option>}
        {sees.includes('groups') && <option value="group">Group</option>}
      </select>
      <Entry
        label="Who"
        placeholder="Pick one to shade"
        value={who.name}
        suggestions={names ?? []}
        onType={setSearch}
        onCommit={(name) => onChange({ ...who, name: name.trim() })}
      />
    </div>
  );
}

export function AreasView(): VNode {
  const { sees } = useSession();
  const worlds = useAnswer('worlds', {}).data ?? [];
  const [world, setWorld] = useState(OVERWORLD);
  const [y, setY] = useState(SEA_LEVEL);
  const [who, setWho] = useState<Who>({ kind: sees.includes('players') ? 'user' : 'group', name: '' });
  const [node, setNode] = useState('fe.protection.break.*');
  const [typedNode, setTypedNode] = useState<string>();
  const [picked, setPicked] = useState<Place>();
  const nodes = useAnswer('nodeNames', { search: typedNode ?? 'fe.protection' }).data;
  const question = who.name && node ? { who, node } : undefined;
  const point = picked?.world === world ? picked : undefined;
  const pick = (place: Place): void => {
    setPicked(place);
    setY(place.y);
  };
  const setHeight = (height: number): void => {
    if (!Number.isInteger(height)) return;
    setY(height);
    setPicked(picked && { ...picked, y: height });
  };
  return (
    <main class="atlas">
      <div class="wrap toolbar">
        <select
          aria-label="World"
          value={world}
          onChange={({ currentTarget }) => setWorld(currentTarget.value)}
        >
          {worlds.map((each) => (
            <option key={each.world} value={each.world}>
              {shortZone(each.world)} ({count(each.areas, 'area')})
            </option>
          ))}
        </select>
        <label class="row">
          <span class="muted">Height</span>
          <Entry label="Height" isNumber value={String(y)} onCommit={(text) => setHeight(Number(text))} />
        </label>
        {(sees.includes('players') || sees.includes('groups')) && (
          <>
            <WhoPicker who={who} onChange={setWho} />
            <label class="row grow">
              <span class="muted">Node</span>
              <Entry
                label="Node"
                value={node}
                suggestions={nodes ?? []}
                onType={setTypedNode}
                onCommit={(text) => setNode(text.trim())}
              />
            </label>
          </>
        )}
      </div>
      <WorldMap key={world} {...{ world, y, question, point }} onPick={pick} />
      <aside aria-label="This point">
        {point ? (
          <PointPanel key={JSON.stringify([point, question])} at={point} question={question} />
        ) : (
          <div class="empty">
            <p>Pick a player and a node, and the map shades where it is allowed.</p>
            <p>Click a point to see its areas, and why.</p>
          </div>
        )}
      </aside>
    </main>
  );
}
