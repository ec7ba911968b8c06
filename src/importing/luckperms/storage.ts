// LuckPerms' yaml-storage and json-storage: a file for each group, user and track, or one for each kind.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseUuid } from '../../permissions/subjects/subjects';
import { DataError } from '../../storage/problems';
import type { Notes } from '../notes';
import { namesIn, treeOf } from '../source-file';
import type { Tree } from '../tree';
import { type Export, type ExportedHolder, type ExportedNode, LATEST_EXPIRY } from './export';

/** Each list of a holder, with the field that names an item in its long form. */
const LISTS = {
  permissions: 'permission',
  parents: 'group',
  prefixes: 'prefix',
  suffixes: 'suffix',
  meta: 'key',
};
const ATTRIBUTES = ['value', 'expiry', 'context', 'server', 'world', 'priority'];
const HOLDER_FIELDS = ['name', 'uuid', 'primary-group', 'primarygroup', ...Object.keys(LISTS)];

/** An item is `name`, `name: {attributes}`, or the attributes with the name among them. */
function partsOf(item: Tree, nameField: string): [name: string, attributes: Map<string, Tree>] {
  if (item.isText) return [item.text(), new Map()];
  const [only, ...more] = item.entries();
  if (only && more.length === 0 && only.key !== nameField) return [only.exactKey, only.fields()];
  const attributes = item.fields();
  const name = attributes.get(nameField) ?? item.fail(`this item of ${item.key} has no "${nameField}"`);
  attributes.delete(nameField);
  return [name.exactText(), attributes];
}

function readNode(item: Tree, nameField: string): ExportedNode | [] {
  const [name, attributes] = partsOf(item, nameField);
  if (!name) return [];
  // A slip in "expiry" or "world" would otherwise grant for ever, or everywhere.
  for (const [key, stray] of attributes)
    if (!ATTRIBUTES.includes(key))
      stray.fail(`${name} has no "${stray.key}"; it has ${ATTRIBUTES.join(', ')}`);
  const context = new Map<string, string[]>();
  const scopes = ['server', 'world'].flatMap((key) => attributes.get(key) ?? []);
  for (const each of [...(attributes.get('context')?.entries() ?? []), ...scopes]) {
    const values = (each.isList ? each.items() : [each]).map((value) => value.text().toLowerCase());
    const key = each.key.toLowerCase();
    if (!scopes.includes(each) || values.join() !== 'global')
      context.set(key, [...(context.get(key) ?? []), ...values]);
  }
  const expiry = attributes.get('expiry')?.integer() ?? 0;
  if (expiry < 0 || expiry > LATEST_EXPIRY)
    item.fail(`the expiry of ${name} must be in seconds since 1970, not ${expiry}`);
  const value = attributes.get('value');
  const affix = (): string =>
    `${nameField}.${attributes.get('priority')?.integer() ?? 0}.${name.replaceAll('.', '\\.')}`;
  const keys: Record<string, () => string> = {
    permission: () => name,
    group: () => `group.${name}`,
    key: () => `meta.${name}.${value?.text()}`,
  };
  return {
    key: (keys[nameField] ?? affix)(),
    value: nameField === 'key' || (value?.boolean() ?? true),
    ends: expiry * 1000 || Infinity,
    context,
    line: item.line,
  };
}

function readHolder(tree: Tree, notes: Notes): ExportedHolder {
  const fields = tree.fields();
  if (fields.size === 0)
    notes.add('looser', tree, undefined, 'this is empty, so any denies that it had are lost');
  for (const [key, stray] of fields)
    if (!HOLDER_FIELDS.includes(key))
      notes.add(
        'harmless',
        stray,
        undefined,
        `"${stray.key}" is left out: LuckPerms does not read it either`,
        'stray',
      );
  const nodes = Object.entries(LISTS).flatMap(
    ([list, nameField]) =>
      fields
        .get(list)
        ?.items()
        .flatMap((item) => readNode(item, nameField)) ?? [],
  );
  return { nodes, file: tree.file, line: tree.line };
}

/** Throws a DataError at the first file that is not as it should be. */
export function readStorage(folder: string, notes: Notes): Export {
  const section = (kind: string): [id: string, tree: Tree][] => {
    const combined = ['yml', 'json'].map((ending) => join(folder, `${kind}.${ending}`)).filter(existsSync);
    const separate = namesIn(join(folder, kind)).filter((name) => /\.(yml|json)$/.test(name));
    if (combined.length > 0 && separate.length > 0)
      throw DataError.at(
        folder,
        1,
        `it has ${kind} both in one file and in a folder. Move away the one that is not in use`,
      );
    const found = new Map<string, Tree>();
    for (const [id, tree] of [
      ...combined.flatMap((file) => treeOf(file, notes).entries()).map((each) => [each.key, each] as const),
      ...separate.map(
        (name) => [name.replace(/\.\w+$/, ''), treeOf(join(folder, kind, name), notes)] as const,
      ),
    ]) {
      if (found.has(id.toLowerCase())) tree.fail(`${id} is in ${kind} twice; remove one`);
      found.set(id.toLowerCase(), tree);
    }
    return [...found];
  };
  const groups = section('groups').map(([name, tree]) => ({ name, ...readHolder(tree, notes) }));
  // LuckPerms always has one. Going on would take back all that an earlier import gave.
  if (groups.length === 0)
    throw DataError.at(
      folder,
      1,
      'it has no groups, so LuckPerms keeps its data elsewhere. Run "/lp export NAME", and import that file',
    );
  return {
    groups,
    users: section('users').flatMap(([id, tree]) => {
      const [uuid, fields] = [parseUuid(id), tree.fields()];
      if (!uuid)
        notes.add(
          'harmless',
          tree,
          undefined,
          `${id} is left out: it is not a UUID, so LuckPerms does not read it either`,
          'no UUID',
        );
      const name =
        fields
          .get('name')
          ?.text()
          .replace(/^null$/, '') || undefined;
      const primaryGroup = (fields.get('primary-group') ?? fields.get('primarygroup'))?.text().toLowerCase();
      return uuid ? { uuid, name, primaryGroup, ...readHolder(tree, notes) } : [];
    }),
    tracks: section('tracks').map(([name, tree]) => ({
      ...{ name, file: tree.file, line: tree.line },
      groups: (tree.fields().get('groups')?.items() ?? []).map((item) => item.text().toLowerCase()),
    })),
  };
}
