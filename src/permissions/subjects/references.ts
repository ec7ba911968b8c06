import type { Draft } from '../changes/draft';
import type { Model } from '../model';
import { GROUP_LIST_KEYS, isInternal, nodeKey, splitList, TRACK_PREFIX } from '../nodes/nodes';
import { forEach, type Steps } from '../steps';
import type { Group, Rule, Subject, Zone } from '../types';
import { grantKey, grantOf } from './temporary';

export interface Reference {
  readonly subject: Subject;
  readonly zone: Zone;
  readonly rule: Rule;
}

/** The groups that a rule names: as a membership, an include, a parent or a track. */
export function groupsNamedBy(node: string, value: string): string[] {
  const key = nodeKey(node);
  if (GROUP_LIST_KEYS.has(key) || key.startsWith(TRACK_PREFIX)) return splitList(value);
  const grant = grantOf(node, value);
  return grant?.kind === 'group' ? [grant.name] : [];
}

export function* referencesTo(
  model: Model,
  group: string,
  isIt: (name: string) => boolean,
): Steps<Reference[]> {
  const found: Reference[] = [];
  yield* forEach(
    [...model.subjects.groupsAndAudiences(), ...model.subjects.possibleMembers(group)],
    (subject) => {
      for (const [zone, rules] of subject.rules) {
        rules.forEach((rule, key) => {
          if (isInternal(key) && groupsNamedBy(rule.node, rule.value).some(isIt))
            found.push({ subject, zone, rule });
        });
      }
    },
  );
  return found;
}

/** Puts another name, or none, wherever a group is named. Returns how many rules named it. */
export function* replaceReferences(
  draft: Draft,
  group: Group,
  replacement: string | undefined,
): Steps<number> {
  const isIt = (name: string): boolean => draft.model.subjects.group(name) === group;
  const references = yield* referencesTo(draft.model, group.name, isIt);
  yield* forEach(references, ({ subject, zone, rule }) => {
    if (grantOf(rule.node, rule.value)) {
      draft.setRule(zone, subject, rule.node, null);
      if (replacement) draft.setRule(zone, subject, grantKey('group', replacement), rule.value);
    } else {
      const names = splitList(rule.value).flatMap((name) => (isIt(name) ? (replacement ?? []) : name));
      draft.setList(zone, subject, rule.node, names);
    }
  });
  return references.length;
}
