import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { checkFolder, warnIfNew } from '../../src/app/server-dir';
import { inputLines } from '../../src/cli/input-lines';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { STORE, writeFiles } from '../support/workbench';

let said;
beforeEach(() => {
  said = [];
  jest.spyOn(console, 'error').mockImplementation((text) => said.push(text));
});
afterEach(() => jest.restoreAllMocks());
afterAll(cleanUp);

describe('a mistyped --dir', () => {
  const root = writeFiles(tempDir(), {
    [`servers/survival/${STORE}/groups/vip.txt`]: 'fe.internal.group=true',
    'servers/survivl/notes.txt': '',
    'network/zonewarden.yaml': 'storage: postgres://127.0.0.1/rules\nserver: lobby',
  });
  const meant = join(root, 'servers/survival');

  test.each(['servers/Survival2', 'server/survival', 'servers/survival/wrold'])(
    '%s is refused, and the near folder is named',
    (path) => {
      expect(() => checkFolder(join(root, path))).toThrow(`does not exist. Did you mean --dir ${meant}?`);
    },
  );

  test.each(['servers', 'servers/survivl', 'servers/survival/world'])(
    '%s exists, and gets a warning',
    (path) => {
      checkFolder(join(root, path));
      expect(said).toEqual([
        `Warning: ${join(root, path)} has no Zonewarden rules, so this works on an empty store. Did you mean --dir ${meant}?`,
      ]);
    },
  );

  test('a folder with rules, in files or in a database, gets none', () => {
    for (const dir of [meant, join(root, 'network')]) warnIfNew(dir);
    expect(said).toEqual([]);
  });

  test('exec still makes a new folder, and says so', async () => {
    const dir = join(root, 'servers/survial');
    const { status, stderr } = await zonewarden(['exec', '--dir', dir, 'p group a create']);
    expect([status, existsSync(join(dir, STORE))]).toEqual([0, true]);
    expect(stderr).toContain(
      `does not exist, so this starts a new, empty store. Did you mean --dir ${meant}?`,
    );
  });
});

describe('standard input', () => {
  const TEXT = 'p user Zoé prefix §a\r\n\r\nlast';
  const linesOf = async (bytes) => {
    const lines = [];
    for await (const line of inputLines(Readable.from([...bytes].map((byte) => Buffer.from([byte])))))
      lines.push(line);
    return lines;
  };

  test.each([
    ['UTF-8', Buffer.from(TEXT), 0],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`), 0],
    ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le'), 0],
    ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le'), 0],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(), 0],
    ['Windows-1252', Buffer.from(TEXT, 'latin1'), 1],
  ])('is read in %s, a byte at a time', async (_, bytes, warnings) => {
    expect([await linesOf(bytes), said.length]).toEqual([TEXT.split('\r\n'), warnings]);
  });
});
