import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Target, Who } from '../messages';
import { moveInList } from './keys';
import { NodeLine } from './node-line';
import { go, linkHere, type Params, redirect } from './route';
import { useAnswer, useSession } from './session';
import { Duration, Entry, Problem, Search } from './widgets';
import { shortZone } from './words';

interface TableProps {
  readonly target: Target;
  readonly search: string;
  readonly onlySet: boolean;
  readonly open: readonly string[];
  readonly lasts: string | undefined;
  readonly onToggle: (node: string) => void;
  readonly onZone: (zone: string) => void;
}

const ZONES_SHOWN = 12;

function NodeTable({ target, search, onlySet, open, lasts, onToggle, onZone }: TableProps): VNode {
  const { data, error } = useAnswer('nodes', { ...target, search, onlySet, open, keepCleared: true });
  if (!data) return <Problem text={error} />;
  const zones = ['', ...data.zones.slice(0, ZONES_SHOWN)];
  return (
    <>
      {(data.zones.length > 0 || target.zone) && (
        <div class="wrap small">
          <span class="muted">Rules in</span>
          {zones.map((zone) => (
            <button class="tag" aria-pressed={zone === (target.zone ?? '')} onClick={() => onZone(zone)}>
              {shortZone(zone) || 'the whole server'}
            </button>
          ))}
          {data.zones.length > ZONES_SHOWN && (
            <span class="muted">and {data.zones.length - ZONES_SHOWN} more</span>
          )}
        </div>
      )}
      <table
        class="nodes"
        hidden={data.rows.length === 0}
        onKeyDown={(event) => moveInList(event, 'tbody tr')}
      >
        <thead>
          <tr>
            <th>Node</th>
            <th class="own">Set here</th>
            <th class="result">Result, and where it comes from</th>
          </tr>
        </thead>
        <tbody>
          {data.rows.map((row) => (
            <NodeLine key={row.node} {...{ row, target, lasts, onToggle }} />
          ))}
        </tbody>
      </table>
      {data.rows.length === 0 && (
        <p class="empty">
          {onlySet
            ? `${target.who.name} has no rules of its own ${target.zone ? `in ${shortZone(target.zone)}` : 'for the whole server'}. Search for a node to set one.`
            : 'No node matches.'}
        </p>
      )}
      {data.omitted > 0 && <p class="empty">Search to find {data.omitted} more.</p>}
    </>
  );
}

export function NodeTree({ who }: { who: Who }): VNode {
  const { search = '', zone = '', nodes } = useSession().params;
  // The name too, since the first of the list is shown with none in the address.
  const linkWith = (changes: Params): string => linkHere({ name: who.name, ...changes });
  const setZone = (next: string): void => go(linkWith({ zone: next }));
  const onlySet = nodes !== 'all' && !search.trim();
  const [typedZone, setTypedZone] = useState<string>();
  const [lasts, setLasts] = useState<string>();
  const [open, setOpen] = useState(['fe.*', 'fe.protection.*']);
  const zones = useAnswer('zones', { search: typedZone ?? '' }).data;
  const toggle = (node: string): void =>
    setOpen(open.includes(node) ? open.filter((other) => other !== node) : [...open, node]);
  return (
    <section class="card" aria-label="Permissions">
      <div class="wrap toolbar">
        <nav class="tabs" aria-label="Nodes shown">
          <a href={linkWith({ nodes: undefined, search: undefined })} aria-current={onlySet}>
            Own rules
          </a>
          <a href={linkWith({ nodes: 'all' })} aria-current={!onlySet}>
            All nodes
          </a>
        </nav>
        <Search
          label="Search all nodes, or type a new one"
          value={search}
          onInput={(text) => redirect(linkWith({ search: text }))}
        />
        <label class="row">
          <span class="muted">Zone</span>
          <Entry
            label="Zone"
            placeholder="Whole server"
            value={zone}
            suggestions={zones ?? []}
            onType={setTypedZone}
            onCommit={(text) => setZone(text.trim())}
          />
        </label>
        <Duration value={lasts} onChange={setLasts} />
      </div>
      {/* The key keeps one target's rows from being shown, and clicked, under another's name. */}
      <NodeTable
        key={`${who.name} ${zone}`}
        target={{ who, zone: zone || undefined }}
        {...{ search, onlySet, open, lasts }}
        onToggle={toggle}
        onZone={setZone}
      />
    </section>
  );
}
