import type { Draft } from '../../permissions/changes/draft';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import { TRUSTED, VISITORS } from '../../permissions/subjects/audiences';
import { OPS } from '../../permissions/subjects/subjects';
import type { SubjectRef } from '../../permissions/types';
import { isOpen, isProtected, type Protectable, setFlag } from '../../permissions/zones/protection';
import { PROTECTION_FLAGS } from '../../permissions/zones/flags';
import type { Action } from './action';
import type { Person } from './people';
import type { Scene } from './scene';

/** Gives the first zone of a scene the flags that come nearest to WorldGuard's answers, and rules for what is still wrong. */
export function writeRules(
  draft: Draft,
  zone: Protectable,
  scene: Scene,
  trusted: ReadonlySet<string>,
): void {
  const { model } = draft;
  const { people, actions, operator } = scene;
  const members = people.filter(({ held }) => held.some((key) => trusted.has(key)));
  const visitors = people.filter((person) => !members.includes(person));
  const allMay = (audience: readonly Person[], action: Action): boolean =>
    audience.every((person) => scene.wanted(person, action));

  const settle = (subject: SubjectRef, audience: readonly Person[], action: Action): void => {
    if (scene.isRight(audience, action)) return;
    const may = allMay(audience, action);
    if (may ? action.isUngrantable : audience.every((person) => !scene.given(person, action))) return;
    const isInTheWay = (nodes: readonly string[]): boolean =>
      !action.also || audience.some((person) => !scene.passes(person, nodes));
    const nodes = may ? [action.nodes, action.also ?? []].filter(isInTheWay).flat() : action.nodes;
    for (const node of nodes) draft.setRule(zone, subject, node, String(may !== (node === KNOCKBACK)));
  };

  for (const flag of isProtected(model, zone) ? PROTECTION_FLAGS : []) {
    const open = actions.every((action) => action.opens !== flag || allMay(visitors, action));
    if (open !== isOpen(model, zone, flag)) setFlag(draft, zone, flag, open);
  }
  for (const action of actions) {
    if (action.forEveryone && new Set(people.map((person) => scene.wanted(person, action))).size === 1)
      settle(model.everyone, [...people, operator], action);
    settle(VISITORS, visitors, action);
    settle(TRUSTED, members.length === 0 && action.hasNoBypass ? [operator] : members, action);
  }
  // Operators are among the trusted, and WorldGuard lets them past a deny that holds for members.
  const stopsOperators = (action: Action): boolean =>
    !action.forEveryone &&
    Boolean(action.nodes[0]?.startsWith('fe.protection.')) &&
    !scene.given(operator, action);
  if (actions.some(stopsOperators))
    draft.setRule(zone, { kind: 'group', name: OPS }, 'fe.protection.overrideProtection', 'true');
}
