import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Who } from '../messages';
import { Affixes } from './affixes';
import { linkTo } from './route';
import { useAnswer, useSession } from './session';
import { Adder, Chip, Duration, Field, Problem, When } from './widgets';
import { pageOf, shortZone } from './words';

export function PlayerCards({ who }: { who: Who }): VNode {
  const { stage, sees } = useSession();
  const { data: player, error } = useAnswer('player', { who });
  const { groups = [], tracks = [] } =
    useAnswer('groups', sees.includes('groups') ? {} : undefined).data ?? {};
  const [lasts, setLasts] = useState<string>();
  if (!player) return <Problem text={error} />;
  const isHeld = (name: string): boolean =>
    player.memberships.some(({ group, zone, ends }) => group === name && !zone && !ends);
  return (
    <div class="pair">
      <section class="card">
        <div class="heading">
          <h1>{player.name}</h1>
          {player.opLevel > 0 && <span class="badge">Operator, level {player.opLevel}</span>}
          {player.online && <span class="badge allowed">Online</span>}
        </div>
        <Field label="UUID">
          {player.uuid ? <code>{player.uuid}</code> : <span class="muted">None until they join</span>}
        </Field>
        <Affixes who={who} name={player.name} own={player} shown={player.shown} />
      </section>
      <section class="card">
        <div class="heading">
          <h2>Groups and roles</h2>
        </div>
        <Field label="Groups">
          {player.memberships.map(({ group, zone, ends }) => (
            <Chip
              label={group}
              href={pageOf({ kind: 'group', name: group }, sees)}
              onRemove={() => stage({ kind: 'membership', who, zone, action: 'remove', group })}
            >
              {[zone && `in ${shortZone(zone)}`, ends && 'temporary'].filter(Boolean).join(', ') || undefined}
            </Chip>
          ))}
          <Adder
            what="a group"
            choices={groups.filter(({ name, builtIn }) => !builtIn && !isHeld(name)).map(({ name }) => name)}
            onAdd={(group) => stage({ kind: 'membership', who, action: 'add', group, lasts })}
          >
            <Duration value={lasts} onChange={setLasts} />
          </Adder>
        </Field>
        {tracks.length > 0 && (
          <Field label="Tracks">
            {tracks.map(({ name: track, groups: steps }) => {
              const step = steps.findLastIndex(isHeld);
              const move = (action: 'promote' | 'demote'): void =>
                void stage({ kind: 'trackMove', who, action, track });
              return (
                <div key={track} class="wrap line" role="group" aria-label={`Track ${track}`}>
                  <span class="grow">
                    <a href={linkTo('tracks', { name: track })}>{track}</a>: {steps[step] ?? 'not on it'}
                  </span>
                  <button disabled={step < 0} onClick={() => move('demote')}>
                    Demote
                  </button>
                  <button disabled={step === steps.length - 1} onClick={() => move('promote')}>
                    Promote
                  </button>
                </div>
              );
            })}
          </Field>
        )}
        <Field label="Roles">
          {player.roles.map((role) => (
            <Chip label={role} onRemove={() => stage({ kind: 'role', who, action: 'remove', role })} />
          ))}
          <Adder
            what="a role"
            choices={player.knownRoles.filter((role) => !player.roles.includes(role))}
            onAdd={(role) => stage({ kind: 'role', who, action: 'add', role })}
          />
          {player.roles.length + player.knownRoles.length === 0 && (
            <span class="muted">None in roles.json</span>
          )}
        </Field>
        <Field label="Expiries">
          <ul class="plain">
            {player.expiries.map(({ what, zone, ends }) => (
              <li>
                <code>{what}</code> {zone && `in ${shortZone(zone)} `}
                <span class="muted">
                  ends <When time={ends} />
                </span>
              </li>
            ))}
            {player.expiries.length === 0 && <li class="muted">Nothing is temporary</li>}
          </ul>
        </Field>
        <Field label="Order">
          <span class="muted">{player.ranking.join(' › ')}</span>
        </Field>
      </section>
    </div>
  );
}
