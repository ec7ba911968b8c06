// A mistyped --dir looks like a server with no rules, where all is allowed.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { nearest } from '../permissions/nodes/nearest';
import { DataError, Report } from '../storage/problems';
import { ROLES_FILE } from '../storage/roles-file';
import { ServerFolder } from '../storage/server-folder';
import { loadSettings, SETTINGS_FILE } from '../storage/settings';
import { UsageError } from './usage-error';

const MAX_NEIGHBOURS = 200;

/** Also true for a folder whose store is lost or whose settings are broken, which opening it reports. */
function hasRules(path: string): boolean {
  try {
    const folder = new ServerFolder(path);
    return (
      [dirname(folder.permissions), folder.instance, folder.path(ROLES_FILE)].some(existsSync) ||
      loadSettings(folder, new Report(SETTINGS_FILE)).storage !== 'files'
    );
  } catch (error) {
    if (error instanceof DataError) return true;
    throw error;
  }
}

function foldersIn(path: string): string[] {
  try {
    const entries = readdirSync(path, { withFileTypes: true });
    return entries.filter((entry) => !entry.isFile()).map(({ name }) => name);
  } catch {
    return [];
  }
}

/** The path, with each part that does not exist replaced by the nearest that does. */
function respelled(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const parent = respelled(dirname(path));
  return join(parent, nearest(basename(path), foldersIn(parent)) ?? basename(path));
}

/** A server's folder that is spelled nearly so, or lies just inside or around. */
function nearFolder(path: string): string | undefined {
  const [parent, name] = [dirname(path), basename(path)];
  const siblings = foldersIn(parent).filter((other) => other !== name && nearest(name, [other]));
  const candidates = [
    respelled(path),
    ...siblings.slice(0, MAX_NEIGHBOURS).map((other) => join(parent, other)),
    ...foldersIn(path)
      .slice(0, MAX_NEIGHBOURS)
      .map((child) => join(path, child)),
    ...[parent, dirname(parent), dirname(dirname(parent))],
  ].filter((other) => other !== path);
  const signs = [join('world', 'FEData'), '.zonewarden', SETTINGS_FILE, 'server.properties'];
  for (const sign of signs) {
    const found = candidates.find((other) => existsSync(join(other, sign)));
    if (found) return found;
  }
  return undefined;
}

export function suggestionFor(dir: string): string {
  const near = nearFolder(resolve(dir));
  return near ? ` Did you mean --dir ${isAbsolute(dir) ? near : relative('.', near) || '.'}?` : '';
}

/** For commands that scripts run in a new folder, and so cannot refuse one. */
export function warnIfNew(dir: string, consequence = 'so this starts a new, empty store'): void {
  if (hasRules(dir)) return;
  const state = existsSync(dir) ? 'has no Zonewarden rules' : 'does not exist';
  console.error(`Warning: ${resolve(dir)} ${state}, ${consequence}.${suggestionFor(dir)}`);
}

export function requireFolder(dir: string): void {
  if (!existsSync(dir)) throw new UsageError(`The folder ${dir} does not exist.${suggestionFor(dir)}`);
}

/** Refuses a folder that does not exist, and warns of one with no rules. */
export function checkFolder(dir: string): void {
  requireFolder(dir);
  warnIfNew(dir, 'so this works on an empty store');
}
