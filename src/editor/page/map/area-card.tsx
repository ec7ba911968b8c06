import type { VNode } from 'preact';
import { formatPoint } from '../../../permissions/zones/geometry';
import type { AreaDetails, Question } from '../../messages';
import { useSession } from '../session';
import { Chat, Entry, Field, RuleText } from '../widgets';
import { ProtectionFields } from './protection-fields';

interface Props {
  readonly area: AreaDetails;
  readonly question: Question | undefined;
  readonly isOpen: boolean;
}

export function AreaCard({ area, question, isOpen }: Props): VNode {
  const { stage } = useSession();
  const { zone } = area;
  const message = (label: string, when: 'entry' | 'exit'): VNode => (
    <Field label={label}>
      <Entry
        label={`${label} message`}
        placeholder="No message"
        value={area[when]}
        onCommit={(text, was) => stage({ kind: 'areaMessage', area: zone, when, text, was })}
      />
      {area[when] && <Chat text={area[when]} />}
    </Field>
  );
  return (
    <details class="area" open={isOpen}>
      <summary>
        <b>{area.name}</b>
        <span class="muted small">
          {area.shape.toLowerCase()}, priority {area.priority}
        </span>
      </summary>
      <div class="stack">
        <p class="muted small">
          From {formatPoint(area.low)} to {formatPoint(area.high)}
        </p>
        {question && (
          <Field label="Node">
            {(['allow', 'deny', 'clear'] as const).map((value) => (
              <button
                title={`${value} ${question.node} for ${question.who.name} in ${area.name}`}
                onClick={() => void stage({ kind: 'rule', ...question, zone, value })}
              >
                {{ allow: 'Allow', deny: 'Deny', clear: 'Unset' }[value]}
              </button>
            ))}
          </Field>
        )}
        <Field label="Priority">
          <Entry
            label="Priority"
            isNumber
            value={String(area.priority)}
            onCommit={(text) => stage({ kind: 'areaPriority', area: zone, priority: Number(text) })}
          />
          <span class="grow" />
          <button class="quiet danger" onClick={() => void stage({ kind: 'areaDelete', area: zone })}>
            Delete area
          </button>
        </Field>
        <ProtectionFields area={zone} protection={area.protection} />
        {message('Entry', 'entry')}
        {message('Exit', 'exit')}
        <ul class="plain causes beaten">
          {area.rules.map((rule) => (
            <li>
              <RuleText cause={rule} />
              <div class="muted small">
                {rule.kind} {rule.owner}
              </div>
            </li>
          ))}
        </ul>
      </div>
    </details>
  );
}
