import { existsSync } from 'node:fs';
import type { CommandServices } from '../commands/context';
import type { Change } from '../permissions/changes/changes';
import { Draft } from '../permissions/changes/draft';
import type { Registry } from '../permissions/nodes/registry';
import { Resolver } from '../permissions/resolving/resolver';
import { importWaypoints } from '../storage/fe-waypoints';
import { ArchiveFile } from '../storage/flatfile/archive-file';
import { FlatFileStore } from '../storage/flatfile/flat-file-store';
import { followFile } from '../storage/follow-file';
import { readText } from '../storage/formats/text';
import { Operators, OPS_FILE } from '../storage/operators';
import type * as PostgresModule from '../storage/postgres/postgres-store';
import { PRESETS_FILE, readPresets } from '../storage/presets-file';
import { DataError, formatProblem, isError, type Problem, Report } from '../storage/problems';
import { type ArchiveKeeper, Registrar } from '../storage/registrar';
import { importAssignments, pendingAssignments } from '../storage/role-assignments';
import { loadRoles, ROLES_FILE } from '../storage/roles-file';
import { ServerFolder } from '../storage/server-folder';
import { loadSettings, type Settings, SETTINGS_FILE } from '../storage/settings';
import { builtInRegistry, registerModules } from '../storage/shipped-data';
import type { Access, Store } from '../storage/store';
import { byCause, firstFew } from './causes';

type ChangeListener = (changes?: readonly Change[]) => void;

/** One server folder, opened: its settings, operators, roles, registrations and rules. */
export class Workspace {
  readonly operators: Operators;
  readonly resolver: Resolver;
  readonly services: CommandServices;
  /** What had to be made of the files, such as a zone that was renumbered. */
  readonly notices: readonly Problem[];
  private readonly listeners: ChangeListener[] = [];

  /** Throws a DataError if any file is broken. */
  constructor(
    readonly folder: ServerFolder,
    readonly settings: Settings,
    readonly store: Store,
    registry: Registry,
    readonly registrar: Registrar,
  ) {
    if (store.errors().length > 0) throw new DataError(store.errors());
    const { book, problems } = loadRoles(folder);
    if (!book) throw new DataError(problems.filter(isError));
    this.operators = new Operators(folder);
    this.notices = [...store.notices(), ...problems, ...folder.warnings()];
    this.resolver = new Resolver(store, registry, settings['unset-nodes'] === 'allow');
    this.resolver.roles = book;
    this.operators.onChange = () => this.changed();
    store.listen({
      changed: (changes) => {
        if (settings.storage !== 'files') registrar.adopt();
        this.changed(changes);
      },
    });
    this.services = {
      resolver: this.resolver,
      transact: (edit) => store.transact(edit),
      history: () => store.history(),
      flush: () => store.flush(),
      reload: async () => [...(await store.reload()), ...this.operators.reload()].map(formatProblem),
      reloadRoles: () => this.reloadRoles(),
      readFile: (file, maxBytes) => readText(folder.path(file), file, maxBytes),
      sourceOf: (zone, subject, key) => {
        const source = store.sourceOf(zone, subject, key);
        return source && `${source.file}:${source.line}`;
      },
      opLevelOf: (player) => this.operators.levelOf(player),
    };
  }

  onChange(listener: ChangeListener): void {
    this.listeners.push(listener);
  }

  /** Something that decisions depend on has changed. */
  changed(changes?: readonly Change[]): void {
    this.resolver.actorsChanged();
    for (const listener of this.listeners) listener(changes);
  }

  /** Follows the files that people edit, and says what comes of it. Returns a way to stop. */
  follow(tell: (text: string) => void): () => void {
    this.store.watch();
    const stops = [
      followFile(this.folder.path(ROLES_FILE), () => {
        if (!existsSync(this.folder.path(ROLES_FILE)))
          return tell(
            `${ROLES_FILE} is missing. The last good roles stay in force. If that was meant, run /role reload.`,
          );
        const { ok, problems } = this.reloadRoles();
        for (const text of [...problems, ok ? 'Reloaded the roles.' : 'The last good roles stay in force.'])
          tell(text);
      }),
      followFile(this.folder.path(OPS_FILE), () => {
        for (const problem of this.operators.reload())
          tell(`${formatProblem(problem)}. The last good list stays in force.`);
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }

  /** For a process that may write: records presets as seen, and imports what mods have left in the folder. */
  async takeOver(): Promise<string[]> {
    await this.registrar.save();
    const said = await this.importRoles();
    const hasWaypoints = this.settings.modules.includes('teleport');
    return hasWaypoints ? [...said, ...(await importWaypoints(this.folder, this.store))] : said;
  }

  private async importRoles(): Promise<string[]> {
    const assignments = pendingAssignments(this.folder, this.store.model);
    if (!assignments) return [];
    const { notices } = await this.store.transact((draft) => importAssignments(draft, assignments));
    return [
      ...notices,
      `Imported the roles of ${assignments.size} players from the mod's player_roles file, which is left as it is.`,
    ];
  }

  private reloadRoles(): { ok: boolean; problems: string[] } {
    const { book, problems } = loadRoles(this.folder);
    this.resolver.roles = book ?? this.resolver.roles;
    this.changed();
    return { ok: book !== undefined, problems: problems.map(formatProblem) };
  }
}

export function readSettings(folder: ServerFolder): Settings {
  const report = new Report(SETTINGS_FILE);
  const settings = loadSettings(folder, report);
  report.throwIfFailed();
  return settings;
}

/** Fills a registry with what plugins have registered, and with the folder's own presets. */
export function openRegistrar(folder: ServerFolder, registry: Registry, keeper: ArchiveKeeper): Registrar {
  const registrar = new Registrar(registry, keeper);
  const report = new Report(PRESETS_FILE);
  const text = folder.read(PRESETS_FILE);
  const presets = readPresets(text ?? '', report);
  registrar.hasPresetsFile = text !== undefined;
  report.throwIfFailed();
  for (const [id, entries] of presets) registrar.addPreset(id, entries, true);
  return registrar;
}

/** Opens a folder's own files, whatever its settings say of storage. Writes nothing. */
export function openFiles(dir: string, registry: Registry = builtInRegistry()): Workspace {
  const folder = new ServerFolder(dir);
  return onFiles(folder, readSettings(folder), registry);
}

function onFiles(folder: ServerFolder, settings: Settings, registry: Registry): Workspace {
  registerModules(registry, settings.modules);
  const registrar = openRegistrar(folder, registry, new ArchiveFile(folder));
  return new Workspace(folder, settings, new FlatFileStore(folder, registry), registry, registrar);
}

/** Undefined if the rules are in files, which never pay for loading the driver. */
export async function openDatabase(
  folder: ServerFolder,
  { storage, server, modules }: Settings,
  registry: Registry,
  access: Access,
): Promise<PostgresModule.PostgresStore | undefined> {
  if (storage === 'files') return undefined;
  registerModules(registry, modules);
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { PostgresStore } = require('../storage/postgres/postgres-store') as typeof PostgresModule;
  return PostgresStore.open(folder, storage, server, registry, access);
}

/** Writes no file. Rejects with a DataError if one is broken, or a SaveError if the database cannot be used. */
export async function openWorkspace(
  dir: string,
  registry: Registry = builtInRegistry(),
  access: Access = 'write',
  settings: Settings = readSettings(new ServerFolder(dir)),
): Promise<Workspace> {
  const folder = new ServerFolder(dir);
  const store = await openDatabase(folder, settings, registry, access);
  if (!store) return onFiles(folder, settings, registry);
  try {
    return new Workspace(folder, settings, store, registry, openRegistrar(folder, registry, store));
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** For the command line: notices go to stderr. */
export async function openAloud(...args: Parameters<typeof openWorkspace>): Promise<Workspace> {
  const workspace = await openWorkspace(...args);
  for (const alike of byCause(workspace.notices, ({ cause, message }) => cause ?? message))
    for (const line of firstFew(alike.map(formatProblem), 3)) console.error(line);
  return workspace;
}

export async function openExistingWorkspace(dir: string, registry?: Registry): Promise<Workspace> {
  const workspace = await openAloud(dir, registry, 'read');
  // In memory only, so that the answers are the ones that the game will give.
  const assignments = pendingAssignments(workspace.folder, workspace.store.model);
  if (!assignments) return workspace;
  await workspace.store.onDemand?.hold([...assignments.keys()].map((uuid) => ({ uuid })));
  importAssignments(new Draft(workspace.store.model), assignments);
  return workspace;
}
