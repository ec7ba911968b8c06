import type { VNode } from 'preact';
import type { Place } from '../../../permissions/zones/geometry';
import type { Cause, Question } from '../../messages';
import { useAnswer } from '../session';
import { Problem, RuleText } from '../widgets';
import { toneOf, whose } from '../words';

function CauseItem(cause: Cause): VNode {
  return (
    <li>
      <RuleText cause={cause} />
      <div class="small">{whose(cause)}</div>
      {cause.source && <div class="muted source">{cause.source}</div>}
    </li>
  );
}

export function Why({ at, question }: { at: Place; question: Question }): VNode {
  const { data, error } = useAnswer('explain', { ...question, at });
  if (!data) return <Problem text={error} />;
  const { effective = 'not set', causes, ranking, byValidator } = data;
  const [winner, ...beaten] = causes;
  const isVerdict = /^(true|false)$/.test(effective);
  return (
    <section aria-label="Why" class="stack">
      <p class={`callout ${isVerdict ? toneOf(effective) : ''}`}>
        <code>{question.node}</code> is <b>{isVerdict ? toneOf(effective) : effective}</b> for{' '}
        {question.who.kind === 'group' && 'a member of '}
        {question.who.name}
      </p>
      {byValidator && <p class="callout warning">A plugin's validator overruled the rules below.</p>}
      <h3>Decided by</h3>
      {winner ? <ul class="plain causes">{CauseItem(winner)}</ul> : <p>No rule or default matches it.</p>}
      {beaten.length > 0 && <h3>It beats</h3>}
      {beaten.length > 0 && <ul class="plain causes beaten">{beaten.map(CauseItem)}</ul>}
      <p class="muted small">Order: {ranking.join(' › ')}</p>
    </section>
  );
}
