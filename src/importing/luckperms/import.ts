import type { HistoryEntry } from '../../permissions/changes/history';
import type { Registry } from '../../permissions/nodes/registry';
import { subjectName, SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import type { Subject } from '../../permissions/types';
import { type Importer, playerRef, summaryOf } from '../importer';
import { Notes, someOf } from '../notes';
import { DEFAULT_GROUP, LuckPermsAnswers } from './answers';
import type { Dialect } from './dialect';
import { type Export, readExport } from './export';
import { entriesOf, GroupImport, GUEST, type Holders } from './group-import';
import { type Holder, holderOf, type ServerNames } from './holders';
import { Ledger, MAX_DIGESTS } from './ledger';
import { Vocabulary } from './vocabulary';

export interface GroupOptions extends ServerNames {
  readonly history?: readonly HistoryEntry[];
}

export const LUCKPERMS: Dialect = {
  plugin: 'LuckPerms',
  defaults: [DEFAULT_GROUP],
  answers: (groups, holder, moment) => new LuckPermsAnswers(groups, holder, moment),
};

/** By these, Modifyworld, EssentialsX AntiBuild and PermissionsBukkit keep players from building. */
const BUILDING = /^(modifyworld|essentials\.build|permissions\.build)(\.|$)/;

/** Most users only hold the default groups, and a guest here has those. Of several, a user may have an order of their own. */
function isPlain(user: Holder, { defaults }: Dialect): boolean {
  const { parents, affixes } = user;
  return (
    affixes.length === 0 &&
    entriesOf(user).length === parents.length &&
    parents.every(({ key }) => defaults.includes(key)) &&
    (parents.length === 0 || defaults.length === 1)
  );
}

function noteBuilding({ dialect, groups, vocabulary }: Holders, notes: Notes): void {
  const nodes = vocabulary.pluginNodes.filter((key) => BUILDING.test(key));
  for (const holder of nodes.length > 0 ? [GUEST, ...groups.values()] : []) {
    const answers = dialect.answers(groups, holder, { world: undefined, until: Infinity });
    if (nodes.some((key) => !answers.of(key)))
      notes.add(
        'looser',
        holder,
        holder.label,
        'a plugin may have limited their building, by modifyworld or build nodes. Here only fe.protection.break.* and fe.protection.place.* do',
      );
  }
}

function pluginRemark({ dialect, vocabulary }: Holders, registry: Registry): string | undefined {
  const nodes = vocabulary.pluginNodes.filter((key) => !registry.namespaceOf(key));
  if (nodes.length === 0) return undefined;
  const counts = new Map<string, number>();
  for (const [plugin = ''] of nodes.map((key) => key.split('.')))
    counts.set(plugin, (counts.get(plugin) ?? 0) + 1);
  const plugins = [...counts].sort((a, b) => b[1] - a[1]).map(([plugin, count]) => `${plugin} ${count}`);
  return `Only a Bukkit plugin would ask about ${nodes.length} of the ${summaryOf({ node: vocabulary.size })} (${someOf(plugins, 5)}). Plugins do not ask Zonewarden, so keep ${dialect.plugin} on the server for them.`;
}

/** For any source that has been put in the terms of a LuckPerms export. */
export function groupImporter(exported: Export, dialect: Dialect, options: GroupOptions): Importer {
  const read = new Notes();
  const groups = new Map(
    exported.groups.map((group) => [group.name as string, holderOf(group, false, options, read)]),
  );
  const users = exported.users
    .map((user) => holderOf(user, true, options, read))
    .filter((user) => !isPlain(user, dialect));
  return {
    players: users.map(({ uuid, name }) => ({ uuid, name })),
    write(draft, resolver) {
      const { model } = draft;
      const vocabulary = new Vocabulary([...groups.values(), ...users], resolver.registry.commands);
      const holders = { dialect, groups, users, vocabulary };
      const ledger = new Ledger(model, dialect.plugin);
      ledger.adoptOldImports(draft, options.history ?? []);

      const notes = new Notes();
      noteBuilding(holders, notes);
      for (const holder of [...groups.values(), ...users].filter(
        (each) => entriesOf(each).length > MAX_DIGESTS / 2,
      ))
        notes.add(
          'looser',
          holder,
          holder.label,
          `only ${MAX_DIGESTS} of their rules are recorded, so importing again may not take the rest back`,
        );
      const present = new Set<Subject | undefined>(
        users.map((user) => model.subjects.exact(playerRef(model, user))),
      );
      for (const [source, group] of ledger.groups()) {
        if (groups.has(source)) present.add(group);
        else
          notes.add(
            'looser',
            GUEST,
            `group ${group.name}`,
            'the source no longer has it. It stays, with its rules and any members that you gave it, until "/p group NAME delete"',
          );
      }
      for (const [, player] of ledger
        .recorded()
        .filter(([, each]) => each.kind === 'player' && !present.has(each)))
        notes.add(
          'changed',
          GUEST,
          `user ${subjectName(player)}`,
          'the source now has nothing for them, so the groups, allows and denies of the last import are taken back',
        );

      let written = new Notes();
      const isKept = (subject: Subject): boolean =>
        subject.kind === 'group' && !SYSTEM_GROUPS.has(subject.name) && !present.has(subject);
      ledger.update(draft, isKept, (trial) => {
        const work = new GroupImport(trial, resolver, ledger, holders);
        work.run(exported.tracks);
        written = work.notes;
      });
      return {
        summary: summaryOf({
          group: groups.size,
          track: exported.tracks.length,
          user: exported.users.length,
        }),
        notes: [read, notes, written].flatMap((each) => each.all()),
        remark: pluginRemark(holders, resolver.registry),
      };
    },
  };
}

export function luckPermsImporter(text: string, file: string, options: GroupOptions): Importer {
  return groupImporter(readExport(text, file), LUCKPERMS, options);
}
