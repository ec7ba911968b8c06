import { existsSync } from 'node:fs';
import type { Host } from '../commands/context';
import type { Registry } from '../permissions/registry';
import { Resolver } from '../permissions/resolver';
import { FlatFileStore } from '../storage/flatfile/flat-file-store';
import { Operators } from '../storage/operators';
import { DataError, formatProblem, type Problem, Report } from '../storage/problems';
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
  const host: Host = {
    resolver,
    transact: (edit) => store.transact(edit),
    flush: () => store.flush(),
    reload: async () => [...(await store.reload()), ...operators.reload()].map(formatProblem),
    sourceOf: (zone, subject, key) => {
      const source = store.sourceOf(zone, subject, key);
      return source && `${source.file}:${source.line}`;
    },
    opLevelOf: (player) => operators.levelOf(player),
  };
  return { folder, settings, operators, store, resolver, host, notices: store.notices() };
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
  return openAloud(dir);
}
