import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseUuid } from '../permissions/subjects/subjects';
import { decodeText, encodeText, readBytes } from './formats/text';
import { DataError } from './problems';
import type { ServerFolder } from './server-folder';

export const ACCOUNTS_FILE = '.zonewarden/accounts.txt';
const HEADING = '# The account that each name belongs to, while the server itself knows only names.\n';

export interface Account {
  readonly name: string;
  readonly uuid: string;
}

/** UUIDs by name. Of two lines for one name, the first counts. */
export function readAccounts(folder: ServerFolder): Map<string, string> {
  const accounts = new Map<string, string>();
  for (const [index, line] of (folder.read(ACCOUNTS_FILE) ?? '').split(/\r\n?|\n/).entries()) {
    const [name, written = '', extra] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (!name) continue;
    const uuid = parseUuid(written);
    if (!uuid || extra || !/^\.?\w+$/.test(name))
      throw DataError.at(ACCOUNTS_FILE, index + 1, 'each line must be a name, a space and a UUID');
    if (!accounts.has(name)) accounts.set(name, uuid);
  }
  return accounts;
}

export function addAccounts(folder: ServerFolder, accounts: readonly Account[]): void {
  if (accounts.length === 0) return;
  const path = folder.path(ACCOUNTS_FILE);
  const old = decodeText(readBytes(path, ACCOUNTS_FILE) ?? Buffer.alloc(0), ACCOUNTS_FILE);
  const start = !old.text ? HEADING : /[\r\n]$/.test(old.text) ? '' : '\n';
  const text = start + accounts.map(({ name, uuid }) => `${name} ${uuid}\n`).join('');
  mkdirSync(dirname(path), { recursive: true });
  appendFileSync(path, encodeText({ text, charset: old.charset, bom: false }));
}
