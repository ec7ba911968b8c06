import type { Change } from '../changes/changes';
import type { Draft } from '../changes/draft';
import { KEYS, nodeKey, splitList } from '../nodes/nodes';
import { isOffline } from './subject-directory';
import type { Player, PlayerRef } from '../types';

function absorb(draft: Draft, from: Player, into: PlayerRef): void {
  for (const [zone, rules] of from.rules) {
    for (const { node, value } of rules.values()) {
      const key = nodeKey(node);
      const held = splitList(draft.model.value(draft.model.subjects.exact(into), key, zone));
      if (key === KEYS.playerGroups || key === KEYS.playerRoles)
        draft.setList(zone, into, key, [...new Set([...held, ...splitList(value)])]);
      else draft.setRule(zone, into, node, value);
    }
  }
  draft.removeSubject(from);
}

/**
 * Binds a name to the UUID that has just proved it. Whoever had the name before keeps their rules, under
 * their UUID alone. In offline mode, another spelling is another player's name, and is left alone.
 * Returns whether the store had never seen this UUID.
 */
export function recordJoin(draft: Draft, uuid: string, name: string): boolean {
  const { subjects, server } = draft.model;
  const joiner: PlayerRef = { kind: 'player', uuid, name };
  const known = subjects.exact(joiner) as Player | undefined;
  if (known && known.name !== name) {
    draft.apply({ op: 'identity', from: { uuid, name: known.name }, to: { uuid, name } });
  }
  for (const holder of subjects.named(name)) {
    const from = { uuid: holder.uuid, name: holder.name };
    if (holder === known || (isOffline(joiner) && holder.name !== name)) continue;
    if (holder.uuid) draft.apply({ op: 'identity', from, to: { uuid: holder.uuid } });
    else if (known) absorb(draft, holder, joiner);
    else draft.apply({ op: 'identity', from, to: { uuid, name } });
  }
  if (!known) draft.setRule(server, joiner, KEYS.playerKnown, 'true');
  return !known;
}

/** Whether changes say no more than that a player has been here, which gives and takes no rights. */
export function onlyRecordJoins(changes: readonly Change[]): boolean {
  const isRecord = (change: Change): boolean =>
    change.op === 'rule' && (change.node === KEYS.playerKnown || change.node === KEYS.playerSeen);
  return (
    changes.some(isRecord) &&
    changes.every(
      (change) =>
        isRecord(change) || (change.op === 'rule-set' && change.exists && change.subject.kind === 'player'),
    )
  );
}
