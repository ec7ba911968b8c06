import { existsSync } from 'node:fs';
import { copyFile, mkdir } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { parseUuid } from '../permissions/subjects/subjects';
import { PLAYER_BANS_FILE, readList, WHITELIST_FILE } from './access-lists';
import { type Account, addAccounts, readAccounts } from './accounts';
import { renameFile, replaceFile } from './durable';
import { JsonFile } from './formats/json';
import { offlineUuid, OPS_FILE } from './operators';
import { pathOf, playerFilesIn, type UuidKind, uuidKindOf } from './player-files';
import type { ServerFolder } from './server-folder';

/** The cache is first, since it has the newest names. */
const LISTS = ['usercache.json', OPS_FILE, WHITELIST_FILE, PLAYER_BANS_FILE];

export interface Conversion {
  readonly accounts: readonly Account[];
  readonly renames: readonly { readonly from: string; readonly to: string; readonly name: string }[];
  readonly lists: readonly { readonly file: string; readonly text: string; readonly changed: number }[];
  /** Why a player is left as they are, by their name or UUID. */
  readonly left: ReadonlyMap<string, string>;
}

/** Each account with one name, and each name with one account. Of those that disagree, the first source wins. */
function accountsOf(folder: ServerFolder, to: UuidKind, known: readonly Account[]): Account[] {
  // A player who changed their name has played under the last one.
  const recorded = [...readAccounts(folder)].map(([name, uuid]) => ({ name, uuid })).reverse();
  const listed = LISTS.flatMap((file) => readList(folder, file));
  const taken = new Set<string>();
  const sources = to === 'online' ? [recorded, known, listed] : [listed, known, recorded];
  return sources.flat().flatMap(({ name, uuid }) => {
    if (!name || !uuid || !/^\.?\w+$/.test(name) || uuidKindOf(uuid) !== 'online') return [];
    if (taken.has(name) || taken.has(uuid)) return [];
    taken.add(name).add(uuid);
    return { name, uuid };
  });
}

/** Only the UUIDs change, so that the rest of the file stays as it was written. */
function convertList(
  folder: ServerFolder,
  file: string,
  convert: (uuid: string, name: string | undefined) => string | undefined,
): Conversion['lists'][number] {
  const json = new JsonFile(folder.read(file) ?? '', file);
  let [text, changed] = [json.text, 0];
  for (const entry of json.items(json.root, 'the file').toReversed()) {
    const fields = json.fields(entry, 'each entry');
    const node = fields.get('uuid');
    const old = parseUuid(String(node?.value));
    const uuid = old && convert(old, fields.get('name')?.value);
    if (!node || !uuid) continue;
    text = `${text.slice(0, node.offset)}"${uuid}"${text.slice(node.offset + node.length)}`;
    changed++;
  }
  return { file, text, changed };
}

/** `known` are accounts from elsewhere, such as the store. With `overwrite`, files of the other kind make way. */
export function planConversion(
  folder: ServerFolder,
  to: UuidKind,
  known: readonly Account[],
  overwrite: boolean,
): Conversion {
  const accounts = accountsOf(folder, to, known);
  const targets = new Map<string, Account>();
  for (const { name, uuid } of accounts) {
    if (to === 'offline') targets.set(uuid, { name, uuid: offlineUuid(name) });
    else targets.set(offlineUuid(name), { name, uuid });
  }
  const left = new Map<string, string>();
  const targetOf = (uuid: string, name?: string): Account | undefined => {
    if ((uuidKindOf(uuid) ?? to) === to) return undefined;
    const unknown = to === 'offline' ? 'no name is known that is theirs alone' : 'their account is not known';
    if (!targets.has(uuid)) left.set(name ?? uuid, unknown);
    return targets.get(uuid);
  };
  const moves = playerFilesIn(folder).flatMap((file) => {
    const target = targetOf(file.uuid);
    return target
      ? { from: pathOf(file), to: pathOf({ ...file, uuid: target.uuid }), name: target.name }
      : [];
  });
  const inTheWay = new Set(overwrite ? [] : moves.filter(({ to }) => existsSync(to)).map(({ name }) => name));
  for (const name of inTheWay)
    left.set(name, `they have ${to} files too. --overwrite replaces those, and keeps them in the backup`);
  const lists = LISTS.map((file) => convertList(folder, file, (uuid, name) => targetOf(uuid, name)?.uuid));
  return {
    ...{ accounts, left, renames: moves.filter(({ name }) => !inTheWay.has(name)) },
    lists: lists.filter(({ changed }) => changed > 0),
  };
}

/** All is copied to `backup` first. After a crash, planning it again gives what is left to do. */
export async function applyConversion(
  folder: ServerFolder,
  { accounts, renames, lists }: Conversion,
  backup: string,
): Promise<void> {
  const touched = [
    ...renames
      .flatMap(({ from, to }) => [from, to])
      .map((path) => [path, relative(dirname(folder.world), path)]),
    ...lists.map(({ file }) => [folder.path(file), file]),
  ] as [path: string, name: string][];
  for (const [path, name] of touched.filter(([path]) => existsSync(path))) {
    await mkdir(dirname(join(backup, name)), { recursive: true });
    await copyFile(path, join(backup, name));
  }
  // The way back needs them, and the lists are about to forget them.
  const recorded = readAccounts(folder);
  addAccounts(
    folder,
    accounts.filter(({ name }) => !recorded.has(name)),
  );
  for (const { from, to } of renames) await renameFile(from, to);
  for (const { file, text } of lists) await replaceFile(folder.path(file), text);
}
