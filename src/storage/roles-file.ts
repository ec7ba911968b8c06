import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type ChatFormat, RoleBook } from '../permissions/subjects/roles';
import type * as RolesReader from '../roles/read-roles';
import { JsonFile, jsonLibrary } from './formats/json';
import { DataError, type Problem, Report } from './problems';
import type { ServerFolder } from './server-folder';

export const ROLES_FILE = 'config/roles.json';

function datapacks(folder: ServerFolder): string[] {
  try {
    const packs = readdirSync(join(folder.world, 'datapacks'), { withFileTypes: true });
    return packs
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(folder.world, 'datapacks', name));
  } catch {
    return [];
  }
}

function datapackChatType(folder: ServerFolder, id: string): ChatFormat | undefined {
  const [namespace = '', name] = id.split(':');
  for (const pack of datapacks(folder)) {
    const file = folder.nameOf(join(pack, 'data', namespace, 'chat_type', `${name}.json`));
    const text = folder.read(file);
    if (text === undefined) continue;
    const json = new JsonFile(text, file);
    const chat = json.fields(json.root, 'the file').get('chat');
    // 1.19.0 had one more level.
    const decoration = json.fields(json.fields(chat, '"chat"').get('decoration') ?? chat, '"chat"');
    const key =
      decoration.get('translation_key') ?? json.fail({ offset: 0 }, '"chat" needs a "translation_key"');
    const parameters = json
      .items(decoration.get('parameters'), '"parameters"')
      .map((item) => json.scalar(item, 'a parameter'));
    const style = decoration.get('style');
    return {
      translate: json.scalar(key, 'translation_key'),
      parameters,
      style: style && { ...jsonLibrary().getNodeValue(style) },
    };
  }
  return undefined;
}

/** Reads the folder's roles. There is no book if any problem is an error. */
export function loadRoles(folder: ServerFolder): { book?: RoleBook; problems: readonly Problem[] } {
  const report = new Report(ROLES_FILE);
  try {
    const text = folder.read(ROLES_FILE);
    if (text === undefined) return { book: RoleBook.EMPTY, problems: [] };
    const json = new JsonFile(text, ROLES_FILE);
    if (!json.root) json.fail({ offset: 0 }, 'the file is empty; write {} for no roles');
    // Loaded only now, since the pattern engine takes a while and most servers have no roles.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const { readRoles } = require('../roles/read-roles') as typeof RolesReader;
    const book = readRoles({
      root: json.root,
      placeOf: (node) => `${ROLES_FILE}:${json.lineOf(node)}`,
      error: (node, message) => report.error(json.lineOf(node), message),
      warn: (node, message) => report.warn(json.lineOf(node), message),
      chatType: (id) => datapackChatType(folder, id),
    });
    return { book: report.failed ? undefined : book, problems: report.problems };
  } catch (error) {
    if (error instanceof DataError) return { problems: [...report.problems, ...error.problems] };
    throw error;
  }
}
