import type { Workspace } from '../app/workspace';
import type { PermissionHolder } from '../permissions/resolving/match';
import { withoutTemplates } from '../permissions/nodes/node-ids';
import { allows, nodeKey } from '../permissions/nodes/nodes';
import type { Description as Entry, Preset as PresetSubject } from '../permissions/nodes/registry';
import { subjectName } from '../permissions/subjects/subjects';
import type { Rule } from '../permissions/types';
import type { Collection, Description, Preset } from './types';

/** A parameter is often a player's text, so it must not be able to reach a sibling or a wildcard. */
function parameterSegments(parameter: string): string | undefined {
  return /^[\w-]+(:[\w-]+(\/[\w-]+)*)?$/.test(parameter) ? parameter.replace(/[:/]/g, '.') : undefined;
}

function assigned({ resolver }: Workspace, key: string, collection: Collection): Map<string, boolean> {
  const { model, roles, registry } = resolver;
  const collections: Record<Collection, () => Iterable<PermissionHolder>> = {
    users: () => model.subjects.loadedPlayers(),
    groups: () => model.subjects.groups(),
    roles: () => roles.ranked,
    presets: () => registry.presets(),
  };
  if (!Object.hasOwn(collections, collection))
    throw new TypeError(`A collection is one of ${Object.keys(collections).join(', ')}.`);
  const found = new Map<string, boolean>();
  for (const subject of collections[collection]()) {
    const rule = ('own' in subject ? subject.own : subject.rules.get(model.server))?.get(key);
    if (rule) found.set(subjectName(subject), allows(rule.value));
  }
  return found;
}

export function publicDescription(
  workspace: Workspace,
  { id, text, owner, level, default: value }: Entry,
): Description {
  const stem = withoutTemplates(id);
  return {
    ...{ id, text, owner, level, default: typeof value === 'boolean' ? value : undefined },
    query(source, ...parameters) {
      const segments = parameters.map(parameterSegments);
      if (segments.includes(undefined)) return false;
      const { allowed, value: decided } = source.check(
        [segments.length > 0 ? stem.replace(/\.\*$/, '') : stem, ...segments].join('.'),
      );
      // In a plugin's namespace, nothing but a validator allows a node that no rule matches.
      return (
        allowed && (decided !== null || workspace.resolver.registry.namespaceOf(nodeKey(stem)) !== undefined)
      );
    },
    assignedSubjects: (collection) => assigned(workspace, nodeKey(stem), collection),
    async findAssignedSubjects(collection) {
      const { onDemand } = workspace.store;
      if (collection !== 'users' || !onDemand) return assigned(workspace, nodeKey(stem), collection);
      const players = await onDemand.playersWith(nodeKey(stem));
      return new Map(players.map(({ name, value: set }) => [name, allows(set)]));
    },
  };
}

export function publicPreset({ name, own, withheld }: PresetSubject): Preset {
  const valuesOf = (rules: Iterable<Rule>): Map<string, boolean> =>
    new Map([...rules].map(({ node, value }) => [node, allows(value)]));
  return {
    id: name,
    role: name.slice(name.indexOf(':') + 1),
    rules: valuesOf(own.values()),
    withheld: valuesOf(withheld),
  };
}
