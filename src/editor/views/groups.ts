import type { Context } from '../../commands/context';
import { KEYS, splitList } from '../../permissions/nodes/nodes';
import { audienceOf } from '../../permissions/subjects/audiences';
import { groupPriority } from '../../permissions/subjects/ranking';
import { SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import { tracksOf } from '../../permissions/subjects/tracks';
import type { GroupList } from '../messages';

export function groupList({ model }: Context): GroupList {
  const isShown = (name: string): boolean => !audienceOf({ kind: 'group', name });
  const groups = model.subjects.groups().map((group) => {
    const linked = (key: string): string[] =>
      splitList(model.value(group, key))
        .map((name) => model.subjects.group(name)?.name ?? name)
        .filter(isShown);
    return {
      name: group.name,
      builtIn: SYSTEM_GROUPS.has(group.name),
      priority: groupPriority(model, group),
      prefix: model.value(group, KEYS.prefix) ?? '',
      suffix: model.value(group, KEYS.suffix) ?? '',
      parents: linked(KEYS.parents),
      includes: linked(KEYS.includes),
      presets: splitList(model.value(group, KEYS.presets)),
    };
  });
  groups.sort((a, b) => b.priority - a.priority || a.name.localeCompare(b.name));
  return { groups, tracks: tracksOf(model) };
}
