import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { moveInList } from './keys';
import { NodeTree } from './node-tree';
import { PlayerCards } from './player-cards';
import { useAnswer } from './session';
import { Problem, Search } from './widgets';

export function PlayersView(): VNode {
  const [search, setSearch] = useState('');
  const [chosen, setChosen] = useState<string>();
  const { data, error } = useAnswer('players', { search });
  const players = data?.items ?? [];
  const id = chosen ?? players[0]?.id;
  const isNewName =
    /^[.*]?\w{1,16}$/.test(search) &&
    !players.some(({ name }) => name.toLowerCase() === search.toLowerCase());
  return (
    <main class="split">
      <aside aria-label="Players">
        <div class="row">
          <Search label="Name, UUID or group" value={search} onInput={setSearch} />
        </div>
        <Problem text={error} />
        <div class="list" onKeyDown={(event) => moveInList(event, 'button')}>
          {players.map((player) => (
            <button key={player.id} aria-current={player.id === id} onClick={() => setChosen(player.id)}>
              <span
                class={player.online ? 'dot online' : 'dot'}
                title={player.online ? 'Online' : 'Offline'}
              />
              <span class="name">{player.name}</span>
              <span class="muted small last">{player.memberships.map(({ group }) => group).join(', ')}</span>
            </button>
          ))}
          {data && data.total > players.length && (
            <p class="muted small">Search to find {data.total - players.length} more.</p>
          )}
          {isNewName && (
            <button aria-current={search === id} onClick={() => setChosen(search)}>
              <span class="muted">{error ? `Open “${search}”` : `Set up “${search}” before they join`}</span>
            </button>
          )}
        </div>
      </aside>
      {id === undefined ? (
        data && <p class="empty">No player is known by that. Type a name to set someone up.</p>
      ) : (
        <div class="content">
          <PlayerCards key={id} who={{ kind: 'user', name: id }} />
          <NodeTree who={{ kind: 'user', name: id }} />
        </div>
      )}
    </main>
  );
}
