import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type * as Nbt from 'prismarine-nbt';
import type { Draft } from '../permissions/draft';
import type { Model } from '../permissions/model';
import { KEYS, splitList } from '../permissions/nodes';
import { parseUuid } from '../permissions/subjects';
import type { PlayerRef } from '../permissions/types';
import { readBytes } from './formats/text';
import { causeOf, DataError } from './problems';
import type { ServerFolder } from './server-folder';

const HEADER_BYTES = 20;
const MAX_FILE_BYTES = 256 * 2 ** 20;
const MAX_RECORD_BYTES = 4 * 2 ** 20;

/** The Player Roles mod's assignments, by UUID. Undefined if there are none, or they have been imported. */
export function pendingAssignments(folder: ServerFolder, model: Model): Map<string, string[]> | undefined {
  const path = folder.playerData.map((data) => join(data, 'player_roles')).find(existsSync);
  if (!path) return undefined;
  const bytes = model.value(model.everyone, KEYS.rolesImported)
    ? undefined
    : readBytes(path, folder.nameOf(path), MAX_FILE_BYTES);
  if (!bytes) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const nbt = require('prismarine-nbt') as typeof Nbt;
  const assignments = new Map<string, string[]>();
  for (let offset = 0; offset < bytes.length;) {
    try {
      const end = offset + HEADER_BYTES + bytes.readUInt32BE(offset + 16);
      const data = gunzipSync(bytes.subarray(offset + HEADER_BYTES, end), {
        maxOutputLength: MAX_RECORD_BYTES,
      });
      const { roles = [] } = nbt.simplify(nbt.parseUncompressed(data)) as { roles?: unknown[] };
      assignments.set(parseUuid(bytes.toString('hex', offset, offset + 16)) as string, roles.map(String));
      offset = end;
    } catch (error) {
      throw DataError.at(
        folder.nameOf(path),
        1,
        `the record at byte ${offset} is damaged: ${causeOf(error)}`,
      );
    }
  }
  return assignments;
}

/** Once only, so that a role that is removed later does not come back. */
export function importAssignments(draft: Draft, assignments: ReadonlyMap<string, readonly string[]>): void {
  const { model } = draft;
  if (model.value(model.everyone, KEYS.rolesImported)) return;
  for (const [uuid, roles] of assignments) {
    const player: PlayerRef = { kind: 'player', uuid };
    const held = splitList(model.value(model.subjects.exact(player), KEYS.playerRoles));
    draft.setList(model.server, player, KEYS.playerRoles, [...new Set([...held, ...roles])]);
  }
  draft.setRule(model.server, model.everyone, KEYS.rolesImported, 'true');
}
