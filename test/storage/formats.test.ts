import fc from 'fast-check';
import { editProperties, parseProperties } from '../../src/storage/formats/properties';
import { decodeText, encodeText } from '../../src/storage/formats/text';
import { Report } from '../../src/storage/problems';
import { runAtOnce } from '../../src/permissions/steps';
import { SEED } from '../support/generated-server';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { storeWith, workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const read = (text) =>
  Object.fromEntries(parseProperties(text, new Report('')).map(({ key, value }) => [key, value]));

// Each row is a rule from the documentation of java.util.Properties.load.
test.each([
  ['a = 1\n  b:2\nc \t\f 3', { a: '1', b: '2', c: '3' }],
  ['a=1\rb=2\r\nc=3\n', { a: '1', b: '2', c: '3' }],
  ['# no\n  ! no\n\n \t\na=#yes', { a: '#yes' }],
  ['a=1, \\\n    2, \\\r\n\t3', { a: '1, 2, 3' }],
  ['a=1\\\\\nb=2\\\\\\\n3', { a: '1\\', b: '2\\3' }],
  ['# a comment does not go on\\\na=1', { a: '1' }],
  ['a=1\\\n# not a comment', { a: '1# not a comment' }],
  ['a=1\\\n\nb=2', { a: '1', b: '2' }],
  ['\\:\\=\\ x=1', { ':= x': '1' }],
  ['a = = 1\nb :=2', { a: '= 1', b: '=2' }],
  ['a=\\u00e9\\t\\n\\z\\b', { a: 'é\t\nzb' }],
  ['a=\\ 1 ', { a: ' 1 ' }],
  ['a\nb=', { a: '', b: '' }],
  ['a=1\\', { a: '1' }],
])('%j reads as Java reads it', (text, expected) => {
  expect(read(text)).toEqual(expected);
});

test('an edit to any text sets its key, in ASCII, and changes no other', () => {
  const junk = fc.string({ unit: fc.constantFrom(...'ab =:\\#!\n\r\té'), maxLength: 30 });
  const value = fc.option(fc.string({ unit: 'binary' }), { nil: null });
  fc.assert(
    fc.property(junk, fc.constantFrom('a', 'b', 'a b', '#'), value, (text, key, newValue) => {
      const edited = runAtOnce(
        editProperties(text, new Map([[key, { key, value: newValue }]]), (name) => name),
      );
      expect(read(edited)).toEqual({ ...read(text), [key]: newValue ?? undefined });
      expect(edited.replaceAll('é', '')).toMatch(/^[ -~\t\r\n]*$/);
    }),
    { seed: SEED, numRuns: 5000 },
  );
});

const SAVED_AS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 big-endian': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'stray spaces': (text) => Buffer.from(text.replace(/^(?!<\?xml)/gm, '  ').replace(/(?<!€)$/gm, ' ')),
};

describe.each(Object.entries(SAVED_AS))('files saved as %s', (_, save) => {
  const entries = (values) =>
    `<?xml version="1.0"?>\n<properties>\n${Object.entries(values)
      .map(([key, value]) => `<entry key="${key}"> ${value} </entry>\n`)
      .join('')}</properties>\n`;
  const store = {
    'Groups/VIP.TXT': '# café\nShop.Buy : FALSE # later\nfe.internal.prefix=é€\n',
    'players/x.txt': 'FE.Internal.Player.Name=Alex\nfe.internal.player.groups = vip ,\n',
    'w/World.XML': entries({ id: 2, DIMID: 0 }),
    'w/a/area.xml': entries({ id: 3, name: 'café', x1: 5, y1: 0, z1: 0, X2: 0, y2: 9, z2: 9, shape: 'box' }),
    'w/a/groups/vip.txt': 'shop.sell false\n',
  };
  const files = {
    ...Object.fromEntries(
      Object.entries(store).map(([path, text]) => [`world/FEData/permissions/${path}`, text]),
    ),
    'ops.json': '[\n// staff\n{ "Name": "Boss", "level": "3" },\n]\n',
    'zonewarden.yaml': '# café\nUnset_Nodes:Deny # strict\nmotd: é€\n',
  };

  test('give the same answers, and keep their form through a save', async () => {
    const bench = workbench(
      writeFiles(
        tempDir(),
        Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)])),
      ),
    );
    const calculator = bench.resolver.at({ name: 'alex' }, { world: 'overworld', x: 1, y: 1, z: 1 });
    expect(['shop.buy', 'shop.sell', 'fe.internal.prefix'].map((node) => calculator.text(node))).toEqual([
      'false',
      'false',
      'é€',
    ]);
    expect(calculator.zones[0].area.name).toBe('café');
    expect([
      bench.operators.levelOf({ name: 'boss' }),
      bench.settings['unset-nodes'],
      bench.settings.motd,
    ]).toEqual([3, 'deny', 'é€']);

    await bench.run('p group vip allow shop.buy');
    const saved = Buffer.from(bench.files()['Groups/VIP.TXT'], 'latin1');
    const expected = save(store['Groups/VIP.TXT'].replace('FALSE', 'true'));
    expect(saved.subarray(0, expected.length)).toEqual(expected);
  });
});

test('any bytes that are text can be written back exactly', () => {
  fc.assert(
    fc.property(fc.uint8Array({ min: 1, maxLength: 40 }), (array) => {
      // Without the bytes that start UTF-8's accents, since a mix of encodings is refused.
      const bytes = Buffer.from(array.filter((byte) => ![0xc2, 0xc3, 0xe2].includes(byte)));
      expect(encodeText(decodeText(bytes, 'file'))).toEqual(bytes);
    }),
    { seed: SEED, numRuns: 1000 },
  );
});

const WORLD = {
  'w/world.xml': '<properties><entry key="id">2</entry><entry key="dimId">0</entry></properties>',
};

test.each([
  ...['flase', 'fals', 'False.', '"false"', '= false', 'false not yet', 'ture', 'flase # typo'].map(
    (value) => [
      { 'groups/a.txt': `# one\n\nshop.buy=${value}\n` },
      /groups\/a.txt:3: shop.buy has the value .* Did you mean (false|true)\?/,
    ],
  ),
  ...['no', 'Deny', 'off', '0', '"no"'].map((value) => [
    { 'groups/a.txt': `fe.protection.break.minecraft.stone=${value}` },
    /a.txt:1: .* Did you mean false\?/,
  ]),
  [{ 'groups/a.txt': 'a=true\nshop.buy\n' }, /a.txt:2: shop.buy has no value/],
  [{ 'groups/a.txt': 'a=C:\\users' }, /a.txt:1: \\u needs four hex digits/],
  [{ 'groups/a.txt': 'fe.internal.group.priority=high' }, /a.txt:1: a priority is a whole number/],
  [
    { 'groups/a.txt': Buffer.from('#\xe9\na=\xc3\xa9', 'latin1') },
    /a.txt:2: this line is UTF-8, but others are not/,
  ],
  [{ 'players/a.txt': 'fe.internal.player.name="Alex"' }, /a.txt:1: write the name without quotes/],
  [{ 'players/a.txt': 'fe.internal.player.groups="vip"' }, /a.txt:1: write the groups without quotes/],
  [{ 'groups/a.txt': Buffer.alloc(100) }, /a.txt:1: this is not text/],
  [{ 'players/a.txt': 'fe.internal.player.uuid=123' }, /a.txt:1: "123" is not a UUID/],
  [{ 'groups/a.txt': Buffer.alloc(17 * 2 ** 20, '#') }, /a.txt:1: .*larger than the limit of 16 MiB/],
  [{ 'groups/a.txt': `\na=${'x'.repeat(70_000)}` }, /a.txt:2: the line is longer than the limit/],
  [{ 'groups/a.txt': `${'a.'.repeat(64)}b=true` }, /a.txt:1: a node has at most 64 parts/],
  [{ 'w/world.xml': '<properties>\n<entry key="id">2</entry>\n' }, /world.xml:2: not valid XML/],
  [{ 'w/world.xml': '' }, /world.xml:1: not valid XML/],
  [
    { 'server.xml': '<!DOCTYPE p [<!ENTITY x SYSTEM "ops.json">]><properties>&x;</properties>' },
    /server.xml:1: .*entities cannot be declared/,
  ],
  [
    { ...WORLD, 'w/a/area.xml': '<properties>\n<entry key="x1">1O</entry></properties>' },
    /area.xml:2: x1 must be a whole number/,
  ],
  [{ ...WORLD, 'w/a/groups/a.txt': 'a=false' }, /w\/a\/area.xml is missing/],
  [
    { '../permissions.json': '{\n"groupPermissions": {\n"a": {\n"shop.buy": "flase"}}}' },
    /permissions.json:4: shop.buy/,
  ],
  [{ '../permissions.json': '{\n"groupPermissions": {' }, /permissions.json:2: not valid JSON/],
  [{ '../permissions.json': '' }, /permissions.json:1: the file is empty/],
  [{ '../../../ops.json': '[\n{"name": "a", "level": 9}]' }, /^ops.json:2: the level must be 0 to 4/],
  [
    { '../../../zonewarden.yaml': '\nonline-mode: flase' },
    /^zonewarden.yaml:2: online-mode must be true or false/,
  ],
])('broken store %# is refused, with the place and the cause', (files, message) => {
  expect(() => workbench(storeWith(files))).toThrow(message);
});

test('other text on a node that nothing registers is a value, not a mistake', () => {
  const bench = workbench(
    storeWith({ 'groups/_ALL_.txt': 'shop.mode=no\nshop.wood=tree\nfe.internal.prefix=False\n' }),
  );
  expect(
    ['shop.mode', 'shop.wood', 'fe.internal.prefix'].map((node) =>
      bench.resolver.at({ groups: ['x'] }).text(node),
    ),
  ).toEqual(['no', 'tree', 'False']);
});
