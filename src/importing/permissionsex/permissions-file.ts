// Puts PermissionsEx's permissions.yml in the terms of a LuckPerms export.
import { parseUuid } from '../../permissions/subjects/subjects';
import { addTo } from '../importer';
import type { Dialect } from '../luckperms/dialect';
import type { Export, ExportedHolder, ExportedNode } from '../luckperms/export';
import type { Notes } from '../notes';
import { Tree } from '../tree';
import { type Link, PermissionsExAnswers } from './answers';
import { Section } from './entities';

/** For each world that inherits, itself and then the worlds whose rules hold in it too. */
function worldChains(worlds: Tree | undefined): Map<string, string[]> {
  const parents = new Map(
    [...(worlds?.fields() ?? [])].map(([name, tree]) => [
      name,
      // PermissionsEx passes over a world that is not written as it should be.
      (tree.isList || tree.isText ? [] : (tree.fields().get('inheritance')?.items() ?? [])).map((item) =>
        item.text().toLowerCase(),
      ),
    ]),
  );
  return new Map(
    [...parents.keys()].map((name) => {
      const chain = new Set([name]);
      for (const world of chain) for (const parent of parents.get(world) ?? []) chain.add(parent);
      return [name, [...chain]];
    }),
  );
}

function nodesOf(section: Section, chains: ReadonlyMap<string, readonly string[]>): ExportedNode[] {
  const worlds = section.worlds();
  const local = [...new Set([...worlds.keys(), ...chains.keys()])].flatMap((world) =>
    (chains.get(world) ?? [world]).flatMap((each) => worlds.get(each)?.nodes(world) ?? []),
  );
  return [...local, ...section.nodes()];
}

function entitiesIn(tree: Tree | undefined, notes: Notes): [string, Tree][] {
  const last = tree?.fields() ?? new Map<string, Tree>();
  for (const entry of tree?.entries() ?? []) {
    const other = last.get(entry.key.toLowerCase()) as Tree;
    if (other.key !== entry.key) other.fail(`${entry.key} is also spelled ${other.key}; make the two one`);
    if (other.line !== entry.line)
      notes.add(
        'harmless',
        entry,
        undefined,
        `${entry.key} is there again on line ${other.line}, which counts, as it did in PermissionsEx`,
        'twice',
      );
  }
  return [...last];
}

/** A ladder climbs from the highest number to the lowest. */
function laddersOf(groups: readonly { name: string; line: number; section: Section }[]): Export['tracks'] {
  const ladders = new Map<string, (typeof groups)[number][]>();
  for (const group of groups.filter(({ section }) => section.number('rank') > 0))
    addTo(ladders, group.section.options.get('rank-ladder')?.text().toLowerCase() || 'default', group);
  return [...ladders].map(([name, steps]) => ({
    name,
    line: steps[0]?.line ?? 1,
    groups: steps
      .sort((a, b) => b.section.number('rank') - a.section.number('rank'))
      .map((step) => step.name),
  }));
}

function usersIn(
  tree: Tree | undefined,
  chains: ReadonlyMap<string, string[]>,
  notes: Notes,
): ExportedHolder[] {
  const users = entitiesIn(tree, notes).map(([id, entry]) => {
    const uuid = parseUuid(id);
    const name = uuid ? entry.fields().get('options')?.fields().get('name')?.text() || undefined : entry.key;
    return { uuid, name, entry };
  });
  const converted = new Set(users.flatMap(({ uuid, name }) => (uuid && name?.toLowerCase()) || []));
  return users.flatMap(({ uuid, name, entry }) => {
    const label = `user ${name ?? uuid}`;
    const isName = /^[.*]?\w{1,16}$/.test(name ?? '');
    if (!uuid && (!isName || converted.has(entry.key.toLowerCase()))) {
      notes.add(
        'harmless',
        entry,
        label,
        isName ? 'left out: the entry with their UUID counts' : 'left out: it is neither a name nor a UUID',
      );
      return [];
    }
    const nodes = nodesOf(new Section(entry, 'group', label, notes), chains);
    const parents = nodes.filter(({ key }) => key.startsWith('group.'));
    if (parents.length > 0 && parents.every(({ context }) => context.size > 0))
      notes.add(
        'looser',
        entry,
        label,
        'has groups only in some worlds. In one that cannot be told here, they have the default groups',
      );
    if (!uuid && nodes.length > 0)
      notes.add(
        'changed',
        entry,
        label,
        'has no UUID, so whoever first joins with that name gets their rights',
      );
    return { uuid, name: isName ? name : undefined, nodes, line: entry.line };
  });
}

/** Throws a DataError at the first thing that is not as it should be. */
export function readPermissionsEx(text: string, file: string, notes: Notes): [Export, Dialect] {
  const tree = Tree.parse(text, file);
  const root = tree.fields();
  if (!root.has('groups') && !root.has('users'))
    tree.fail(`this is not PermissionsEx's permissions.yml: it has neither "groups" nor "users"`);
  const chains = worldChains(root.get('worlds'));
  const entities = entitiesIn(root.get('groups'), notes).map(([name, entry]) => ({
    ...{ name, line: entry.line },
    section: new Section(entry, 'inheritance', `group ${name}`, notes),
  }));
  // There the lowest weight is asked first, and here the highest.
  const weights = [...new Set([0, ...entities.map(({ section }) => section.number('weight'))])].sort(
    (a, b) => b - a,
  );
  const groupOf = (name: string, line: number, weight: number, nodes: ExportedNode[]): ExportedHolder => ({
    ...{ name, line },
    nodes: [
      ...nodes,
      { key: `weight.${weights.indexOf(weight)}`, value: true, ends: Infinity, context: new Map(), line },
    ],
  });
  const groups = entities.map(({ name, line, section }) =>
    groupOf(name, line, section.number('weight'), nodesOf(section, chains)),
  );
  const users = usersIn(root.get('users'), chains, notes);
  // A group that is only named is an empty one there, and its members are not in the default groups.
  const names = new Set(groups.map(({ name }) => name));
  for (const { key, line } of users
    .flatMap(({ nodes }) => nodes)
    .filter((node) => node.key.startsWith('group.'))) {
    const name = key.slice('group.'.length);
    if (names.size === names.add(name).size) continue;
    groups.push(groupOf(name, line, 0, []));
    notes.add('harmless', { line }, `group ${name}`, 'has members and no entry, so it is made empty');
  }
  const defaults = entities.flatMap(({ name, line, section }): Link | [] => {
    if (section.isDefault) return { key: name, isDoubtful: false };
    if (![...section.worlds().values()].some(({ isDefault }) => isDefault)) return [];
    notes.add(
      'stricter',
      { line },
      `group ${name}`,
      'is the default in some worlds only, so guests get its denies everywhere, and not its allows',
    );
    return { key: name, isDoubtful: true };
  });
  return [
    { groups, users, tracks: laddersOf(entities) },
    {
      plugin: 'PermissionsEx',
      defaults: defaults.filter(({ isDoubtful }) => !isDoubtful).map(({ key }) => key),
      answers: (holders, holder, moment) => new PermissionsExAnswers(holders, defaults, holder, moment),
    },
  ];
}
