import { nodeKey } from '../permissions/nodes/nodes';
import type { Grant, SubjectRef, Zone } from '../permissions/types';
import { formatEnd, grantKey, grantOf, isGrantKey } from '../permissions/subjects/temporary';
import type { Context } from './context';

/** Removes some of a subject's temporary grants in a zone, and returns how many. */
export function dropGrants(
  { model, draft }: Context,
  subject: SubjectRef,
  zone: Zone,
  matches: (grant: Grant) => boolean,
): number {
  const dropped: string[] = [];
  model.subjects
    .exact(subject)
    ?.rules.get(zone)
    ?.forEach(({ node, value }, key) => {
      const grant = isGrantKey(key) && grantOf(node, value);
      if (grant && matches(grant)) dropped.push(node);
    });
  for (const node of dropped) draft.setRule(zone, subject, node, null);
  return dropped.length;
}

export function isOnNode(node: string): (grant: Grant) => boolean {
  return ({ kind, name }) => kind !== 'group' && nodeKey(name) === nodeKey(node);
}

/** An opposite grant that ends later is kept, and comes back. Those that have ended are cleared away. */
export function addGrant(
  context: Context,
  subject: SubjectRef,
  zone: Zone,
  { kind, name, ends }: Grant,
): void {
  const isOutlasted = (other: Grant): boolean =>
    kind !== 'group' && isOnNode(name)(other) && other.ends <= ends;
  dropGrants(context, subject, zone, (other) => other.ends <= Date.now() || isOutlasted(other));
  context.draft.setRule(zone, subject, grantKey(kind, name), formatEnd(ends));
}
