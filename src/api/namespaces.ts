import type { Workspace } from '../cli/workspace';
import { checkName, qualifiedId, withoutTemplates } from '../permissions/node-ids';
import { publicDescription, publicPreset } from './descriptions';
import type { Description, DescriptionOptions, Level, Namespace, NamespaceOptions } from './types';

const LEVEL_NAMES: readonly string[] = [
  'NONE',
  'SPAWN_PROTECTION_BYPASS',
  'CHEAT_COMMANDS_AND_COMMAND_BLOCKS',
  'MULTIPLAYER_MANAGEMENT',
  'ALL_COMMANDS',
];

function levelNumber(id: string, level: Level | undefined): number | undefined {
  const number = typeof level === 'string' ? LEVEL_NAMES.indexOf(level) : level;
  if (number === undefined || LEVEL_NAMES[number]) return number;
  throw new Error(`The level of ${id} must be 0 to 4, or one of ${LEVEL_NAMES.join(', ')}.`);
}

/** The node that a description or an id of a namespace stands for. A template stands for none. */
export function nodeOf(namespace: string, node: Description | string): string {
  const id = typeof node === 'string' ? node : node.id;
  const isWildcard = id.endsWith('.*');
  const full =
    typeof node === 'string'
      ? qualifiedId(namespace, isWildcard ? id.slice(0, -2) : id) + (isWildcard ? '.*' : '')
      : id;
  if (full.includes('<'))
    throw new Error(
      `${full} is a template, which cannot be granted or required; put a real name in place of the <...> part.`,
    );
  return full;
}

/** `changed` is called after each registration. */
export function openNamespace(
  workspace: Workspace,
  options: NamespaceOptions,
  changed: () => void,
): Namespace {
  const { id, displayName = id, wildcardsOnly = false } = options;
  const { registrar } = workspace;
  checkName(id, "A namespace's id");
  registrar.claim({ id, displayName, wildcardsOnly });
  changed();

  const register = ({
    id: written,
    text,
    default: value,
    level,
    values = [],
  }: DescriptionOptions): Description => {
    const full = qualifiedId(id, written);
    if (value !== undefined && typeof value !== 'boolean')
      throw new Error(`The default of ${full} must be true, false or undefined.`);
    if (value !== undefined && level !== undefined)
      throw new Error(`${full} can have a default or a level, but not both.`);
    if (text != null && typeof text !== 'string') throw new Error(`The text of ${full} must be a string.`);
    const entry = { id: full, text, owner: id, default: value, level: levelNumber(full, level) };
    const instances = values.map((each) => ({
      id: qualifiedId(id, `${withoutTemplates(full)}.${each.replace(/[:/]/g, '.')}`),
      text,
    }));
    registrar.describe(id, entry, instances);
    changed();
    return publicDescription(workspace, entry);
  };

  const preset: Namespace['preset'] = (role, entries) => {
    checkName(role, "A preset's role");
    const rules = entries.map(({ node, value = true, firstRunOnly = false }) => {
      if (typeof value !== 'boolean')
        throw new Error(`The value of ${nodeOf(id, node)} in ${id}:${role} must be true or false.`);
      return { node: nodeOf(id, node), value, firstRunOnly };
    });
    const registered = registrar.addPreset(`${id}:${role}`, rules);
    changed();
    return publicPreset(registered);
  };

  return { id, displayName, register, preset };
}
