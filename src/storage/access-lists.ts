import { isIP } from 'node:net';
import { parseUuid } from '../permissions/subjects/subjects';
import type { PlayerIdentity } from '../permissions/types';
import { JsonFile, type JsonNode } from './formats/json';
import type { ServerFolder } from './server-folder';

export const PLAYER_BANS_FILE = 'banned-players.json';
export const ADDRESS_BANS_FILE = 'banned-ips.json';
export const WHITELIST_FILE = 'whitelist.json';

/** An entry of one of the game's lists. It has an address, or a name or a UUID or both. */
export interface ListEntry extends PlayerIdentity {
  readonly address?: string | undefined;
  readonly reason?: string | undefined;
  /** In milliseconds since 1970. Infinity for good. */
  readonly expires: number;
}

/** As in the game, what is not a date in its form means "forever". */
function expiryOf(text = ''): number {
  const [, day, time, hours, minutes] = /^(\S+) (\S+) ([+-]\d\d):?(\d\d)$/.exec(text) ?? [];
  return Date.parse(`${day}T${time}${hours}:${minutes}`) || Infinity;
}

function readEntry(json: JsonFile, node: JsonNode, isOfAddresses: boolean): ListEntry {
  const fields = json.fields(node, 'each entry');
  const text = (key: string): string | undefined => {
    const field = fields.get(key);
    return (field && json.scalar(field, key).trim()) || undefined;
  };
  const terms = { reason: text('reason'), expires: expiryOf(text('expires')) };
  if (isOfAddresses) {
    const address = (text('ip') ?? json.fail(node, 'an entry needs an "ip"')).replace(/^\[|%.*|\]$/g, '');
    // Plugins leave names here, which the game ignores.
    return { ...terms, address: isIP(address) ? address : undefined };
  }
  const [name, uuid] = [text('name'), parseUuid(text('uuid') ?? '')];
  if (!uuid && !name) json.fail(node, 'an entry needs a "name" or a "uuid"');
  return { ...terms, name, uuid };
}

export function readList(folder: ServerFolder, file: string): ListEntry[] {
  const json = new JsonFile(folder.read(file) ?? '', file);
  return json.items(json.root, 'the file').map((node) => readEntry(json, node, file === ADDRESS_BANS_FILE));
}
