import { SELECTORS } from '../permissions/commands/judge-command';
import { didYouMean } from '../permissions/nearest';
import { EVERYONE, type Role, ROLE_KEYS, RoleBook, type RoleSource } from '../permissions/roles';
import type { RuleSet } from '../permissions/types';
import { readChatFormat, readChatType } from './chat-types';
import { readDecoration } from './decoration';
import { readCommandRules, readPermissionKeys } from './patterns';
import {
  booleanOf,
  fieldsOf,
  integerOf,
  type Member,
  membersOf,
  type Node,
  type RolesSource,
  stringsOf,
} from './source';

const SWITCHES: Readonly<Record<string, string>> = {
  mute: ROLE_KEYS.mute,
  command_feedback: ROLE_KEYS.commandFeedback,
  bypass_player_limit: ROLE_KEYS.bypassPlayerLimit,
  entity_selectors: SELECTORS,
};
const OVERRIDES = [
  ...Object.keys(SWITCHES),
  'commands',
  'permission_keys',
  'permission_level',
  'name_decoration',
  'name_style',
  'chat_type',
  'chat_format',
];
const ROLE_FIELDS = ['level', 'includes', 'apply', 'overrides'];
const SOURCES: Readonly<Record<string, RoleSource>> = {
  command_block: 'command-block',
  function: 'function',
  functions: 'function',
};
const MAX_LEVEL = 2 ** 31 - 1;

type Overrides = Pick<Role, 'own' | 'nodePatterns' | 'commandPatterns' | 'decoration' | 'chatFormat'>;

function readOverrides(source: RolesSource, node: Node | undefined): Overrides {
  const beside = (key: string): string | undefined =>
    ROLE_FIELDS.includes(key)
      ? `"${key}" does nothing inside "overrides"; move it beside "overrides"`
      : undefined;
  const fields = fieldsOf(source, node, 'overrides', OVERRIDES, beside);
  const own: RuleSet = new Map();
  const set = (key: string, value: unknown, at: Node): void =>
    void own.set(key, { node: key, value: String(value), source: source.placeOf(at) });
  const read = <T>(name: string, reader: (field: Node) => T): T | undefined => {
    const field = fields.get(name);
    return field && reader(field);
  };

  const nodePatterns = read('permission_keys', (field) => readPermissionKeys(source, field, own));
  for (const [name, key] of Object.entries(SWITCHES))
    read(name, (field) => set(key, booleanOf(source, field, name), field));
  read('permission_level', (field) =>
    set(ROLE_KEYS.permissionLevel, integerOf(source, field, 'permission_level', 0, 4), field),
  );
  const decorated = fields.get('name_decoration') ?? fields.get('name_style');
  if (decorated) set(ROLE_KEYS.nameDecoration, 'set', decorated);
  const chat =
    read('chat_type', (field) => readChatType(source, field)) ??
    read('chat_format', (field) => readChatFormat(source, field));
  if (chat) set(ROLE_KEYS.chatType, chat.id, (fields.get('chat_type') ?? fields.get('chat_format')) as Node);
  return {
    ...{ own, nodePatterns, chatFormat: chat?.format },
    commandPatterns: read('commands', (field) => readCommandRules(source, field)),
    decoration: decorated && readDecoration(source, fields.get('name_decoration'), fields.get('name_style')),
  };
}

function readRole(
  source: RolesSource,
  { key: name, keyNode, value }: Member,
): { role: Role; includes: Node | undefined } {
  if (!/^[^\s,]{1,64}$/.test(name))
    source.error(
      keyNode,
      `"${name}" cannot be a role's name: use up to 64 characters, with no space or comma`,
    );
  const inside = (key: string): string | undefined =>
    OVERRIDES.includes(key)
      ? `"${key}" does nothing beside "overrides"; move it inside "overrides"`
      : undefined;
  const fields = fieldsOf(source, value, `the role ${name}`, ROLE_FIELDS, inside);
  const written = fields.get('level');
  const applied = [...fieldsOf(source, fields.get('apply'), 'apply', Object.keys(SOURCES))];
  const role: Role = {
    ...{ kind: 'role', name, includes: [] },
    level: written ? integerOf(source, written, 'a level', -MAX_LEVEL, MAX_LEVEL) : 0,
    appliesTo: applied.flatMap(([key, field]) => (booleanOf(source, field, key) ? (SOURCES[key] ?? []) : [])),
    ...readOverrides(source, fields.get('overrides')),
  };
  return { role, includes: fields.get('includes') };
}

/** Reads a roles.json. The result is of no use if the source was given an error. */
export function readRoles(source: RolesSource): RoleBook {
  const read = membersOf(source, source.root, 'the file').map((member) => readRole(source, member));
  const isEveryone = ({ name }: Role): number => Number(name.toLowerCase() === EVERYONE);
  // The sort is stable, so among equal levels the role written first wins.
  const book = new RoleBook(
    read.map(({ role }) => role).sort((a, b) => isEveryone(a) - isEveryone(b) || b.level - a.level),
  );
  for (const { role, includes } of read) {
    for (const { text, node } of stringsOf(source, includes, 'includes')) {
      const other = book.get(text);
      if (!other) {
        source.error(
          node,
          `there is no role called "${text}".${didYouMean(
            text,
            book.ranked.map(({ name }) => name),
          )}`,
        );
      } else if (book.ranked.indexOf(other) <= book.ranked.indexOf(role)) {
        source.error(
          node,
          `${role.name} can only include roles that rank below it; give it a higher "level" than ${other.name}`,
        );
      } else {
        role.includes.push(other);
      }
    }
  }
  return book;
}
