import { gzipSync } from 'node:zlib';
import nbt from 'prismarine-nbt';
import { Model } from '../../src/permissions/model';
import { pendingAssignments } from '../../src/storage/role-assignments';
import { ServerFolder } from '../../src/storage/server-folder';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

afterEach(cleanUp);

test("the mod's assignments are found where Minecraft 26.1 keeps players' files", () => {
  const data = gzipSync(nbt.writeUncompressed(nbt.comp({ roles: nbt.list(nbt.string(['quiet'])) }, '')));
  const header = Buffer.alloc(20);
  header.writeUInt32BE(data.length, 16);
  const dir = writeFiles(tempDir(), { 'world/players/data/player_roles': Buffer.concat([header, data]) });
  expect([...pendingAssignments(new ServerFolder(dir), new Model()).values()]).toEqual([['quiet']]);
});
