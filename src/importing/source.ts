// Tells what a file or a folder holds. A file's content decides, whatever its name.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { DataError } from '../storage/problems';
import type { Notes } from './notes';
import { databaseAdvice, IMPORTABLE, otherFormat } from './other-formats';
import { bytesOf, isFolder, namesIn, textOf, treeOf } from './source-file';

export type Source =
  | {
      readonly kind: 'luckperms' | 'permissionsex' | 'worldguard';
      readonly path: string;
      readonly text: string;
    }
  | { readonly kind: 'luckperms-storage' | 'griefprevention'; readonly path: string };

const PLUGIN_FOLDERS = ['LuckPerms', 'PermissionsEx', 'WorldGuard', 'GriefPreventionData'];

function refuse(path: string, message: string): never {
  throw DataError.at(path, 1, message);
}

/** A folder of files may be left over from before a move to a database, so the settings say which counts. */
function luckPermsFolder(path: string, notes: Notes): Source | undefined {
  const config = join(path, 'config.yml');
  const setting = existsSync(config) ? treeOf(config, notes).fields().get('storage-method') : undefined;
  const method = setting
    ?.text()
    .toLowerCase()
    .replace(/^yml$/, 'yaml')
    .replace(/^flatfile$/, 'json');
  const folders = ['yaml', 'json']
    .filter((format) => method === undefined || method.startsWith(format))
    .map((format) => join(path, `${format}-storage`));
  const [found, ...others] = folders.filter(isFolder);
  if (others.length > 0)
    refuse(path, 'it has both yaml-storage and json-storage. Give the one that is in use.');
  if (found) return { kind: 'luckperms-storage', path: found };
  const database = method ?? namesIn(path).find((name) => /^luckperms-.*\.db$/.test(name));
  return database && folders.length !== 1 ? refuse(path, databaseAdvice(database)) : undefined;
}

function folderSource(path: string, notes: Notes): Source {
  const has = (name: string): boolean => existsSync(join(path, name));
  const name = basename(resolve(path));
  if (has('ClaimData')) return { kind: 'griefprevention', path: join(path, 'ClaimData') };
  if (name === 'ClaimData' || has('_nextClaimID')) return { kind: 'griefprevention', path };
  if (name === 'GriefPreventionData')
    refuse(path, 'it has no ClaimData folder. If the claims are in a database, they cannot be imported.');
  const other = otherFormat(resolve(path));
  if (other) refuse(path, other);
  const isServer = has('plugins') || has('server.properties');
  const file = ['regions.yml', ...(isServer ? [] : ['permissions.yml'])].find(has);
  if (file) return fileSource(join(path, file), notes);
  const groups = isFolder(join(path, 'groups')) ? namesIn(join(path, 'groups')) : [];
  if (/^(yaml|json)-storage$/.test(name) || groups.some((each) => /^default\.(yml|json)$/.test(each)))
    return { kind: 'luckperms-storage', path };
  const luckPerms = isServer ? undefined : luckPermsFolder(path, notes);
  if (luckPerms) return luckPerms;
  const worlds = has('worlds') ? join(path, 'worlds') : path;
  const inside = [
    ...PLUGIN_FOLDERS.flatMap((plugin) => [join(path, plugin), join(path, 'plugins', plugin)]),
    ...namesIn(worlds).map((world) => join(worlds, world, 'regions.yml')),
  ].filter(existsSync);
  if (inside.length > 0) refuse(path, `import these one at a time: ${inside.join(', ')}`);
  return refuse(path, `this folder has nothing to import. ${IMPORTABLE}`);
}

/** What to give in place of one file of many. */
function partOf(path: string, text: string): string | undefined {
  if (/^Lesser Boundary Corner:/m.test(text))
    return `this is one of GriefPrevention's claims. Give their folder, ${dirname(path)}.`;
  const storage = /^(.*(?:yaml|json)-storage)[\\/]/.exec(resolve(path))?.[1];
  return storage && `this is one file of LuckPerms' storage. Give the whole folder, ${storage}.`;
}

function fileSource(path: string, notes: Notes): Source {
  const bytes = bytesOf(path);
  const other = otherFormat(resolve(path), bytes.toString('latin1', 0, 65_536));
  let text: string;
  try {
    text = textOf(path, notes, bytes);
  } catch (error) {
    if (other) refuse(path, other);
    throw error;
  }
  const isBlank = !/^\s*[^#\s]/m.test(text);
  if (
    /^\s*\{\s*"?regions"?\s*:|^\s*["']?regions["']?\s*:/im.test(text) ||
    (isBlank && /regions\.ya?ml$/i.test(path))
  )
    return { kind: 'worldguard', path, text };
  const advice = partOf(path, text) ?? other;
  if (advice) refuse(path, advice);
  if (/^\s*(\{|\/[/*])/.test(text)) return { kind: 'luckperms', path, text };
  if (/^ *["']?(groups|users)["']? *:/im.test(text)) return { kind: 'permissionsex', path, text };
  if (basename(path) === 'permissions.yml')
    refuse(
      path,
      "it has no groups or users, so it may be Bukkit's own file. PermissionsEx's is in plugins/PermissionsEx.",
    );
  return refuse(
    path,
    `${isBlank ? 'this file is empty' : 'this is in no format that can be imported'}. ${IMPORTABLE}`,
  );
}

/** Throws a DataError that names the format and the way on, for what cannot be imported. */
export function findSource(path: string, notes: Notes): Source {
  return isFolder(path) ? folderSource(path, notes) : fileSource(path, notes);
}
