import type { VNode } from 'preact';
import { count } from '../../commands/reply';
import type { Effect } from '../messages';
import { shortZone } from './words';

type Summary = Omit<Effect, 'node'> & { readonly nodes: string[] };

const VERBS = {
  gain: ['gains', 'gain', 'allowed', '+'],
  lose: ['loses', 'lose', 'denied', '−'],
  change: ['gets another', 'get another', 'accent', '~'],
} as const;

function EffectLine({ verb, nodes, where, players, names }: Summary): VNode {
  const [one, many, tone, sign] = VERBS[verb];
  const more = players - names.length;
  return (
    <li class="row">
      <span class={`badge sign ${tone}`} aria-hidden="true">
        {sign}
      </span>
      <div>
        <div>
          <b>{count(players, 'player')}</b> {players === 1 ? one : many}{' '}
          {nodes.length > 1 ? count(nodes.length, 'node') : <code>{nodes[0]}</code>}
          {where && ` in ${shortZone(where)}`}
        </div>
        {nodes.length > 1 && <code class="small">{nodes.join(', ')}</code>}
        {names.length > 0 && (
          <div class="muted small">
            {names.join(', ')}
            {more > 0 && ` and ${more} more`}
          </div>
        )}
      </div>
    </li>
  );
}

/** Effects that differ only by their node share a line: protecting an area has a dozen. */
export function EffectList({ effects }: { effects: readonly Effect[] }): VNode {
  const summaries = new Map<string, Summary>();
  for (const { node, ...rest } of effects) {
    const key = JSON.stringify(rest);
    summaries.set(key, { ...rest, nodes: [...(summaries.get(key)?.nodes ?? []), node] });
  }
  return <ul class="plain effects">{[...summaries.values()].map(EffectLine)}</ul>;
}
