import type { VNode } from 'preact';
import { NodeTree } from './node-tree';
import { PlayerCards } from './player-cards';
import { linkHere, linkTo, redirect } from './route';
import { useAnswer, useSession } from './session';
import { Split } from './split';
import { Problem, Search } from './widgets';
import { named } from './words';

export function PlayersView(): VNode {
  const { name: chosen, find = '' } = useSession().params;
  const { data, error } = useAnswer('players', { search: find });
  const players = data?.items ?? [];
  const id = chosen ?? players[0]?.id;
  const isGroup = players.some(({ memberships }) => memberships.some(({ group }) => group === find));
  const isNewName = /^[.*]?\w{1,16}$/.test(find) && !named(players, find) && !isGroup;
  const list = (
    <>
      <Problem text={error} />
      {players.map((player) => (
        <a
          key={player.id}
          href={linkTo('players', { name: player.id, find })}
          aria-current={player.id === id}
        >
          <span class={player.online ? 'dot online' : 'dot'} title={player.online ? 'Online' : 'Offline'} />
          <span class="name">{player.name}</span>
          <span class="muted small last">{player.memberships.map(({ group }) => group).join(', ')}</span>
        </a>
      ))}
      {data && data.total > players.length && (
        <p class="muted small">Search to find {data.total - players.length} more.</p>
      )}
      {isNewName && (
        <a href={linkTo('players', { name: find, find })} aria-current={find === id}>
          <span class="muted">{error ? `Open “${find}”` : `Set up “${find}” before they join`}</span>
        </a>
      )}
    </>
  );
  return (
    <Split
      label="Players"
      back={chosen && linkTo('players', { find })}
      tools={
        <Search
          label="Name, UUID or group"
          value={find}
          onInput={(text) => redirect(linkHere({ find: text }))}
        />
      }
      list={list}
    >
      {id === undefined ? (
        data && <p class="empty">No player is known by that. Type a name to set someone up.</p>
      ) : (
        <>
          <PlayerCards key={id} who={{ kind: 'user', name: id }} />
          <NodeTree who={{ kind: 'user', name: id }} />
        </>
      )}
    </Split>
  );
}
