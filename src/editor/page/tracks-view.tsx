import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../commands/reply';
import type { GroupList } from '../messages';
import { NameForm } from './name-form';
import { go, linkTo, redirect } from './route';
import { useAnswer, useSession } from './session';
import { Split } from './split';
import { Adder, Field, Problem } from './widgets';
import { named } from './words';

function TrackCard({
  track,
  choices,
}: {
  track: GroupList['tracks'][number];
  choices: readonly string[];
}): VNode {
  const { stage } = useSession();
  const { name, groups } = track;
  const set = (next: readonly string[], then?: () => void): void =>
    void stage({ kind: 'track', track: name, groups: next }, then);
  const move = (from: number, step: number, label: string, sign: string): VNode => (
    <button
      aria-label={label}
      title={label}
      disabled={!groups[from + step]}
      onClick={() => set(groups.toSpliced(from, 1).toSpliced(from + step, 0, groups[from] as string))}
    >
      {sign}
    </button>
  );
  return (
    <section class="card track">
      <div class="heading">
        <h1>{name}</h1>
        <button class="danger" onClick={() => set([], () => redirect(linkTo('tracks')))}>
          Delete
        </button>
      </div>
      <p class="muted">A first promotion leads to step 1. Promote and demote players on their own page.</p>
      <ol class="plain rows">
        {groups.map((group, index) => (
          <li key={group} class="row">
            <span class="badge">{index + 1}</span>
            <a class="grow" href={linkTo('groups', { name: group })}>
              {group}
            </a>
            {move(index, -1, `Move ${group} earlier`, '↑')}
            {move(index, 1, `Move ${group} later`, '↓')}
            <button
              class="quiet"
              aria-label={`Remove ${group}`}
              disabled={groups.length === 1}
              onClick={() => set(groups.toSpliced(index, 1))}
            >
              Remove
            </button>
          </li>
        ))}
      </ol>
      {choices.length > 0 && (
        <Field label="Next step">
          <Adder what="a step" choices={choices} onAdd={(group) => set([...groups, group])} />
        </Field>
      )}
    </section>
  );
}

export function TracksView(): VNode {
  const { stage, act, params } = useSession();
  const { data, error, isStale } = useAnswer('groups', {});
  const [first, setFirst] = useState('');
  if (!data) return <Problem text={error} />;
  const { tracks } = data;
  const track = params.name ? named(tracks, params.name) : tracks[0];
  const names = data.groups.flatMap(({ name, builtIn }) => (builtIn ? [] : name)).reverse();
  const create = (name: string): Promise<boolean> =>
    // The command that makes a track also replaces one.
    named(tracks, name)
      ? act(() => Promise.reject(new Error(`The track ${name} already exists.`)))
      : stage({ kind: 'track', track: name, groups: [first] }, () => go(linkTo('tracks', { name })));
  const about = 'A track is a ladder of groups, along which players are promoted.';
  return (
    <Split
      label="Tracks"
      back={params.name && linkTo('tracks')}
      tools={
        <NameForm label="New track" verb="Create" isIncomplete={!first} onSubmit={create}>
          <select
            aria-label="First group"
            value={first}
            onChange={({ currentTarget }) => setFirst(currentTarget.value)}
          >
            <option value="">First group…</option>
            {names.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </NameForm>
      }
      list={[
        tracks.map(({ name, groups }) => (
          <a key={name} href={linkTo('tracks', { name })} aria-current={name === track?.name}>
            <span class="name">{name}</span>
            <span class="muted small last">{count(groups.length, 'step')}</span>
          </a>
        )),
        <p class="muted small">{about}</p>,
      ]}
    >
      {track ? (
        <TrackCard
          key={track.name}
          track={track}
          choices={names.filter((name) => !track.groups.includes(name))}
        />
      ) : (
        !isStale && <p class="empty">There is no track {params.name ? `called “${params.name}”` : 'yet'}.</p>
      )}
    </Split>
  );
}
