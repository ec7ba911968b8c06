import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { nodeKey } from '../../../permissions/nodes/nodes';
import { formatPoint } from '../../../permissions/zones/geometry';
import type { AreaDetails, Cause, MapArea, Question } from '../../messages';
import { Choice } from '../choice';
import { NameForm } from '../name-form';
import { go, linkHere, redirect } from '../route';
import { useAnswer, useSession } from '../session';
import { Chat, Entry, Field, Problem, RuleText } from '../widgets';
import { pageOf, settingOf } from '../words';
import { ProtectionFields } from './protection-fields';
import { sizeOf } from './words';

const RULES_SHOWN = 100;

function Rules({ area, question }: { area: AreaDetails; question: Question | undefined }): VNode {
  const { stage, sees } = useSession();
  const { zone, rules } = area;
  const asked = useAnswer(
    'nodes',
    question && { who: question.who, zone, search: question.node, open: [], onlySet: true },
  );
  const own = asked.data?.rows.find(({ node }) => nodeKey(node) === nodeKey(question?.node ?? ''));
  const holderOf = ({ kind, owner }: Cause): string | undefined =>
    kind === 'for'
      ? undefined
      : pageOf({ kind: kind === 'group' ? 'group' : 'user', name: owner }, sees, zone);
  const everyone = pageOf({ kind: 'group', name: '_ALL_' }, sees, zone);
  return (
    <>
      <div class="heading part">
        <h3>Rules</h3>
        {everyone && <a href={everyone}>Add one for everyone</a>}
      </div>
      {question && asked.data && (
        <div class="flag">
          <div>
            <code>{question.node}</code>
            <div class="muted small">for {question.who.name}</div>
          </div>
          <Choice
            label={question.node}
            value={settingOf(own)}
            onChoose={(value) => stage({ kind: 'rule', ...question, zone, value })}
          />
        </div>
      )}
      <ul class="plain causes beaten">
        {rules.slice(0, RULES_SHOWN).map((rule) => (
          <li>
            <RuleText cause={rule} />
            <div class="muted small">
              {rule.kind} <a href={holderOf(rule)}>{rule.owner}</a>
            </div>
          </li>
        ))}
      </ul>
      {rules.length > RULES_SHOWN && <p class="muted small">and {rules.length - RULES_SHOWN} more</p>}
    </>
  );
}

function Settings({ area, question }: { area: AreaDetails; question: Question | undefined }): VNode {
  const { stage } = useSession();
  const message = (label: string, when: 'entry' | 'exit'): VNode => (
    <Field label={label}>
      <Entry
        label={`Message ${label.toLowerCase()}`}
        placeholder="No message"
        value={area[when]}
        onCommit={(text, was) => stage({ kind: 'areaMessage', area: area.zone, when, text, was })}
      />
      {area[when] && <Chat text={area[when]} />}
    </Field>
  );
  return (
    <>
      <ProtectionFields {...area} />
      <h3 class="part">Settings</h3>
      <Field label="Priority">
        <Entry
          label="Priority"
          isNumber
          value={String(area.priority)}
          onCommit={(text) => stage({ kind: 'areaPriority', area: area.zone, priority: Number(text) })}
        />
        <span class="muted small">Higher wins an overlap</span>
      </Field>
      {message('On entry', 'entry')}
      {message('On exit', 'exit')}
      <Rules area={area} question={question} />
    </>
  );
}

export function AreaPanel({ area, question }: { area: MapArea; question: Question | undefined }): VNode {
  const { stage, sees } = useSession();
  const { zone, name, shape, low, high } = area;
  const mayAsk = sees.includes('areaInfo');
  const { data, error, isStale } = useAnswer('area', mayAsk ? { area: zone } : undefined);
  const [isRenaming, setRenaming] = useState(false);
  const show = (next?: string) => () => redirect(linkHere({ area: next }));
  return (
    <>
      <div class="heading">
        <h1>{name}</h1>
        <div class="wrap">
          <button onClick={() => go(linkHere({ draw: '1' }))}>Resize</button>
          <button onClick={() => setRenaming(true)}>Rename</button>
          <button class="danger" onClick={() => void stage({ kind: 'areaDelete', area: zone }, show())}>
            Delete
          </button>
        </div>
      </div>
      {isRenaming && (
        <NameForm
          label="New name"
          verb="Set name"
          initial={name}
          onClose={() => setRenaming(false)}
          onSubmit={(next) => stage({ kind: 'areaRename', area: zone, name: next }, show(next))}
        />
      )}
      <p class="muted small">
        {sizeOf(area)} {area.plotOwner ? `plot of ${area.plotOwner}` : shape.toLowerCase()}, from{' '}
        {formatPoint(low)} to {formatPoint(high)}
      </p>
      <Problem text={error} />
      {data && <Settings area={data} question={question} />}
      {(!mayAsk || (data === null && !isStale)) && (
        <p class="empty">Its settings take fe.perm.zone.info here.</p>
      )}
    </>
  );
}
