import type { VNode } from 'preact';
import { nodeKey } from '../../permissions/nodes/nodes';
import type { NodeRow, Target } from '../messages';
import { Choice } from './choice';
import { moveInRow } from './keys';
import { useSession } from './session';
import { Entry, When } from './widgets';
import { settingOf, toneOf, whose } from './words';

interface Props {
  readonly row: NodeRow;
  readonly target: Target;
  readonly lasts: string | undefined;
  readonly onToggle: (key: string) => void;
}

function Setting({ row, target, lasts }: Props): VNode {
  const { node, own, property } = row;
  const { stage } = useSession();
  if (property || !/^(true|false|)$/.test(own)) {
    return (
      <Entry
        label={node}
        value={own}
        placeholder="Unset"
        onCommit={(text, was) => stage({ kind: 'property', ...target, node, text, was })}
      />
    );
  }
  return (
    <Choice
      label={node}
      value={settingOf(row)}
      onChoose={(value) =>
        stage({
          kind: 'rule',
          ...target,
          node,
          value,
          was: own,
          lasts: value === 'clear' ? undefined : lasts,
        })
      }
    />
  );
}

function Result({ row: { node, property, effective, cause, temporary } }: Props): VNode {
  // "Allowed" would mislead, since the nodes under it can have defaults of their own.
  if (!cause && node.endsWith('*')) return <span class="muted small">No rule covers them all</span>;
  const rule = cause && nodeKey(cause.node) !== nodeKey(node) ? cause.node : undefined;
  return (
    <div class="row">
      {property ? (
        effective !== undefined && <code class="badge">{effective}</code>
      ) : (
        <span class={`badge verdict ${toneOf(effective ?? '')}`}>{toneOf(effective ?? '')}</span>
      )}
      <span class={cause && !cause.isDefault ? 'small' : 'muted small'}>
        {cause ? whose(cause) : 'No rule'}
        {temporary && (
          <>
            , ends <When time={temporary.ends} />
          </>
        )}
        {rule && <code class="by muted">{rule}</code>}
      </span>
    </div>
  );
}

export function NodeLine(props: Props): VNode {
  const { node, depth, open, description, staged, setBelow } = props.row;
  const stem = depth > 0 ? node.replace(/[^.]+(\.\*)?$/, '') : '';
  return (
    <tr class={staged ? 'staged' : ''} onKeyDown={moveInRow}>
      <td>
        <div class="row" style={{ paddingLeft: `calc(${depth} * var(--indent))` }}>
          {open === undefined ? (
            <span class="fold" />
          ) : (
            <button
              class="fold"
              data-control="fold"
              aria-label={`Nodes under ${node}`}
              aria-expanded={open}
              onClick={() => props.onToggle(nodeKey(node))}
            />
          )}
          <div>
            <code>
              <span class="muted">{stem}</span>
              {node.slice(stem.length)}
            </code>
            {setBelow > 0 && !open && <span class="badge accent">{setBelow} set</span>}
            {staged && <span class="badge pending">staged</span>}
            {description && <div class="muted small">{description}</div>}
          </div>
        </div>
      </td>
      <td>
        <Setting {...props} />
      </td>
      <td>
        <Result {...props} />
      </td>
    </tr>
  );
}
