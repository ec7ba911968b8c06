import { existsSync } from 'node:fs';
import type { Model } from '../permissions/model';
import { ArchiveFile } from '../storage/flatfile/archive-file';
import { FlatFileStore } from '../storage/flatfile/flat-file-store';
import { HistoryFile } from '../storage/flatfile/history-file';
import { replaceStoreFiles } from '../storage/flatfile/restore';
import { listStore } from '../storage/flatfile/scan';
import type { DatabaseAddress } from '../storage/postgres/address';
import { beyondFiles, filesOf } from '../storage/postgres/to-files';
import { acceptDatabase, type Contents, fillDatabase, readDatabase } from '../storage/postgres/transfer';
import { DataError } from '../storage/problems';
import { type Archive, type ArchiveKeeper, EMPTY_ARCHIVE } from '../storage/registrar';
import { ServerFolder } from '../storage/server-folder';
import { SETTINGS_FILE } from '../storage/settings';
import { builtInRegistry } from '../storage/shipped-data';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { printable } from './terminal';
import { checkFolder } from '../app/server-dir';
import { openRegistrar, readSettings } from '../app/workspace';

const MAX_LISTED = 10;

export interface MigrateOptions {
  readonly dir: string;
  readonly overwrite?: boolean;
  readonly thisServerOnly?: boolean;
}

interface Move extends MigrateOptions {
  readonly folder: ServerFolder;
  readonly address: DatabaseAddress;
  readonly server: string;
}

function summary({ model, history }: Contents): string {
  const counts = {
    Groups: model.subjects.groups().length,
    Players: [...model.subjects.players()].length,
    Areas: model.areas().length,
    'History entries': history.length,
  };
  return Object.entries(counts)
    .map(([what, count]) => `${what}: ${count}.`)
    .join(' ');
}

function hasRuleFiles(folder: ServerFolder): boolean {
  return listStore(folder.permissions).files.size > 0 || existsSync(`${folder.permissions}.json`);
}

function inMemory(current: Archive, server?: string): ArchiveKeeper {
  const keeper = {
    ...{ current, server },
    update: async (edit: (archive: Archive) => Archive) => void (keeper.current = edit(keeper.current)),
  };
  return keeper;
}

async function toDatabase({ folder, address, server, overwrite = false }: Move): Promise<string> {
  const source = folder.nameOf(folder.permissions);
  if (!hasRuleFiles(folder)) throw new UsageError(`There is nothing to copy: ${source} has no files.`);
  const registry = builtInRegistry();
  const keeper = inMemory(new ArchiveFile(folder).current, server);
  // The folder's own presets go too, since other servers cannot read its file.
  await openRegistrar(folder, registry, keeper).save();
  const store = new FlatFileStore(folder, registry);
  if (store.errors().length > 0) throw new DataError(store.errors());
  const contents = { model: store.model, history: new HistoryFile(folder).all(), archive: keeper.current };
  if (!(await fillDatabase(address, server, contents, overwrite))) {
    throw new UsageError(
      `${address.label} already has data, so nothing was copied. --overwrite replaces all of it, every server's areas included.`,
    );
  }
  await acceptDatabase(folder, address, server);
  return `Copied ${source} to ${address.label}, as the server ${server}. ${summary(contents)}`;
}

function refuseLosses(model: Model, thisServerOnly: boolean | undefined): void {
  const { own, others } = beyondFiles(model);
  const refusal = (items: readonly string[], advice: string): UsageError => {
    const more = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
    const list = [...items.slice(0, MAX_LISTED), ...more].map((item) => `  ${printable(item)}`);
    return new UsageError(['Nothing was copied, since files have no place for:', ...list, advice].join('\n'));
  };
  if (own.length > 0)
    throw refusal(own, 'Set these network-wide or in a world, and clear them for the server.');
  if (others.length > 0 && !thisServerOnly)
    throw refusal(others, 'They belong to other servers. --this-server-only copies the rest.');
}

async function toFiles({ folder, address, server, overwrite, thisServerOnly }: Move): Promise<string> {
  const target = folder.nameOf(folder.permissions);
  const keeper = new ArchiveFile(folder);
  const hasData =
    hasRuleFiles(folder) || keeper.current !== EMPTY_ARCHIVE || new HistoryFile(folder).entries().length > 0;
  if (hasData && !overwrite)
    throw new UsageError(
      `${target} already has data, so nothing was copied. --overwrite replaces it, and keeps its rules as a backup.`,
    );
  const contents = await readDatabase(address, server);
  const { model, history, archive } = contents;
  if (!model.local) throw new UsageError(`No server called ${server} has used ${address.label}.`);
  refuseLosses(model, thisServerOnly);
  const registry = builtInRegistry();
  openRegistrar(folder, registry, inMemory(archive));
  await replaceStoreFiles(folder, filesOf(model, registry));
  await keeper.update(() => archive);
  await new FlatFileStore(folder, registry).replaceHistory(
    history.map((entry) => (entry.server === server ? { ...entry, server: undefined } : entry)),
  );
  return `Copied ${address.label} to ${target}. ${summary(contents)}\nTo use the files, set "storage: files".`;
}

/** Copies one store to the other. The one that is read stays as it is. */
export async function migrate(to: string, options: MigrateOptions): Promise<number> {
  // What was typed is not repeated, as it may be an address with a password.
  if (to !== 'postgres' && to !== 'files') throw new UsageError('Say where to: "postgres" or "files".');
  checkFolder(options.dir);
  const folder = new ServerFolder(options.dir);
  const { storage: address, server } = readSettings(folder);
  if (address === 'files')
    throw new UsageError(
      `Name the database first, with "storage: postgres://..." in ${SETTINGS_FILE} or in ZONEWARDEN_STORAGE.`,
    );
  console.log(await (to === 'postgres' ? toDatabase : toFiles)({ ...options, folder, address, server }));
  return EXIT.done;
}
