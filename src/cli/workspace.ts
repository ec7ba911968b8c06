import { existsSync } from 'node:fs';
import type { Host } from '../commands/context';
import type { Registry } from '../permissions/registry';
import { Resolver } from '../permissions/resolver';
import { FlatFileStore } from '../storage/flatfile/flat-file-store';
import { Operators } from '../storage/operators';
import { importAssignments, pendingAssignments } from '../storage/role-assignments';
import { loadRoles } from '../storage/roles-file';
import { Draft } from '../permissions/draft';
import { DataError, formatProblem, isError, type Problem, Report } from '../storage/problems';
import { ServerFolder } from '../storage/server-folder';
import { loadSettings, type Settings, SETTINGS_FILE } from '../storage/settings';
import { builtInRegistry } from '../storage/shipped-data';
import type { Store } from '../storage/store';
import { UsageError } from './exit';

/** One server folder, opened: its settings, its operators and its rules. */
export interface Workspace {
  readonly folder: ServerFolder;
  readonly settings: Settings;
  readonly operators: Operators;
  readonly store: Store;
  readonly resolver: Resolver;
  readonly host: Host;
  /** What had to be made of the files, such as a zone that was renumbered. */
  readonly notices: readonly Problem[];
}

export function readSettings(folder: ServerFolder): Settings {
  const report = new Report(SETTINGS_FILE);
  const settings = loadSettings(folder, report);
  report.throwIfFailed();
  return settings;
}

/** Writes nothing. Throws a DataError if any file is broken. */
export function openWorkspace(dir: string, registry: Registry = builtInRegistry()): Workspace {
  const folder = new ServerFolder(dir);
  const settings = readSettings(folder);
  const operators = new Operators(folder);
  const store = new FlatFileStore(folder, registry);
  if (store.errors().length > 0) throw new DataError(store.errors());
  const resolver = new Resolver(store, registry, settings['unset-nodes'] === 'allow');
  const roles = loadRoles(folder);
  if (!roles.book) throw new DataError(roles.problems.filter(isError));
  resolver.roles = roles.book;
  const reloadRoles: Host['reloadRoles'] = () => {
    const { book, problems } = loadRoles(folder);
    resolver.roles = book ?? resolver.roles;
    host.game?.rulesChanged();
    return { ok: book !== undefined, problems: problems.map(formatProblem) };
  };
  const host: Host = {
    resolver,
    reloadRoles,
    transact: (edit) => store.transact(edit),
    flush: () => store.flush(),
    reload: async () => [...(await store.reload()), ...operators.reload()].map(formatProblem),
    sourceOf: (zone, subject, key) => {
      const source = store.sourceOf(zone, subject, key);
      return source && `${source.file}:${source.line}`;
    },
    opLevelOf: (player) => operators.levelOf(player),
  };
  return {
    folder,
    settings,
    operators,
    store,
    resolver,
    host,
    notices: [...store.notices(), ...roles.problems],
  };
}

/** Takes over the Player Roles mod's assignments, the first time that they are there. Returns what to say. */
export async function importRoleAssignments({ folder, store }: Workspace): Promise<string[]> {
  const assignments = pendingAssignments(folder, store.model);
  if (!assignments) return [];
  const { notices } = await store.transact((draft) => importAssignments(draft, assignments));
  return [
    ...notices,
    `Imported the roles of ${assignments.size} players from playerdata/player_roles, which is left as it is.`,
  ];
}

/** For commands that only read. A mistyped folder would look like a server with no rules, where all is allowed. */
export function requireFolder(dir: string): void {
  if (!existsSync(dir)) throw new UsageError(`The folder ${dir} does not exist.`);
}

/** For the command line: notices go to stderr. */
export function openAloud(dir: string, registry?: Registry): Workspace {
  const workspace = openWorkspace(dir, registry);
  for (const notice of workspace.notices) console.error(formatProblem(notice));
  return workspace;
}

export function openExistingWorkspace(dir: string): Workspace {
  requireFolder(dir);
  const workspace = openAloud(dir);
  // In memory only, so that the answers are the ones that the game will give.
  const assignments = pendingAssignments(workspace.folder, workspace.store.model);
  if (assignments) importAssignments(new Draft(workspace.store.model), assignments);
  return workspace;
}
