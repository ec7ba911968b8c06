import fc from 'fast-check';
import { assemble } from '../../src/storage/flatfile/assemble';
import { entryIn, lineOf } from '../../src/storage/flatfile/history-lines';
import { patch } from '../../src/storage/flatfile/patch';
import { parseFile, plainFile } from '../../src/storage/flatfile/stored-file';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { runAtOnce, sorted } from '../../src/permissions/steps';
import { SEED } from '../support/generated-server';
import { contentsOf, uuidOf } from '../support/network';

const registry = builtInRegistry();
const xml = (fields) =>
  `<properties>${Object.entries(fields)
    .map(([key, value]) => (value === undefined ? '' : `<entry key="${key}">${value}</entry>`))
    .join('')}</properties>`;
const areaXml = (id, name, x2) => xml({ id, name, x1: 0, y1: 0, z1: 0, x2, y2: 9, z2: 9 });
const read = (path, text) => runAtOnce(parseFile(path, path, plainFile(text), registry));
const assembled = (files) => runAtOnce(assemble(files, (file) => ({ file, line: 1 })));

const zone = fc.constantFrom('', 'W/', 'W/a/', 'W/b/');
const rules = fc.subarray(['a=true\n', 'A=false\n', 'b=1\n', 'c=false\n']).map((lines) => lines.join(''));
const groupFile = fc
  .tuple(zone, fc.constantFrom('vip', 'VIP', 'mod', '_OPS_', '_ops_'), rules)
  .map(([folder, name, text]) => [`${folder}groups/${name}.txt`, text]);
const playerFile = fc
  .tuple(
    zone,
    fc.constantFrom('x', 'y'),
    fc.constantFrom('Al', 'Al', 'al', 'Bo', 'no one', ''),
    fc.constantFrom('', '', uuidOf(1), uuidOf(2)),
    rules,
  )
  .map(([folder, file, name, uuid, text]) => [
    `${folder}players/${file}.txt`,
    `fe.internal.player.name=${name}\nfe.internal.player.uuid=${uuid}\n${text}`,
  ]);
const areaFile = fc
  .tuple(
    fc.constantFrom('a', 'b', 'c'),
    fc.constantFrom(2, 3, 4, 5, undefined),
    fc.constantFrom('a', 'B', 'new', undefined),
    fc.nat(3),
  )
  .map(([folder, ...fields]) => [`W/${folder}/area.xml`, areaXml(...fields)]);
const file = fc.oneof(groupFile, playerFile, areaFile);
const edit = fc.oneof(file, fc.nat(20), fc.constantFrom('W/a/', 'W/b/'));

function describeAssembly({ model, layout, problems }) {
  const subjects = [...model.subjects.groups(), ...model.subjects.players()];
  const files = subjects.flatMap((subject) =>
    layout
      .zonesOf(subject)
      .flatMap((id) => layout.filesOf(subject, id).map((path) => `${path} ${id} ${subject.name}`)),
  );
  const answersTo = ['Al', 'al', 'Bo'].map((name) => model.subjects.player({ name })?.uuid);
  const { sets, zones } = contentsOf(model);
  return { sets, zones, answersTo, files: files.sort(), zoneFiles: layout.zoneFiles, problems };
}

test('a model that is patched in place equals one that is read afresh, and the patch can be taken back', async () => {
  const seen = new Set();
  const zones = [
    ['server.xml', xml({ id: 1, maxZoneId: 9 })],
    ['W/world.xml', xml({ id: 2, dimId: 0 })],
    ['W/a/area.xml', areaXml(3, 'a', 1)],
    ['W/b/area.xml', areaXml(4, 'b', 1)],
  ];
  const property = fc.asyncProperty(
    fc.array(fc.oneof(groupFile, playerFile), { maxLength: 6 }),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    async (first, edits) => {
      const old = new Map([...zones, ...first].map(([path, text]) => [path, read(path, text)]));
      const files = new Map(old);
      for (const each of edits) {
        if (Array.isArray(each)) files.set(each[0], read(...each));
        else if (typeof each === 'number') files.delete([...files.keys()][each % files.size]);
        else for (const path of files.keys()) if (path.startsWith(each)) files.delete(path);
      }
      const edited = [...old.keys(), ...files.keys()].filter((path) => old.get(path) !== files.get(path));
      const assembly = assembled(old);
      const before = contentsOf(assembly.model);
      const patched = await patch(
        assembly,
        new Map(edited.map((path) => [path, old.get(path)?.record])),
        files,
      );
      expect(describeAssembly(assembly)).toEqual(describeAssembly(assembled(patched ? files : old)));
      for (const { op, exists, area } of patched?.changes ?? []) seen.add(`${op} ${exists ?? area !== null}`);
      for (const inverse of patched?.inverses.toReversed() ?? []) assembly.model.apply(inverse);
      expect(contentsOf(assembly.model)).toEqual(before);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 600 });
  expect([...seen].sort()).toEqual([
    'area false',
    'area true',
    'rule true',
    'rule-set false',
    'rule-set true',
  ]);
});

test('a sort in steps gives the usual order', () => {
  const texts = fc.sample(fc.string(), { seed: SEED, numRuns: 2345 });
  expect(runAtOnce(sorted(texts))).toEqual(texts.toSorted());
  const byLength = (a, b) => a.length - b.length;
  expect(runAtOnce(sorted(texts, byLength))).toEqual(texts.toSorted(byLength));
});

describe('a long entry of the history', () => {
  const subject = { kind: 'group', name: 'é],"inverses":[' };
  const changes = Array.from({ length: 1001 }, (_, index) => ({
    op: 'rule',
    zone: 1,
    subject,
    node: `n${index}`,
    value: '},{"op":',
  }));
  const entry = {
    id: 1,
    at: 0,
    by: 'console',
    command: ',"changes":[',
    changes,
    inverses: changes.toReversed(),
  };
  const line = JSON.stringify({ format: 1, ...entry });
  const readLine = (text) => runAtOnce(entryIn(Buffer.from(text)));

  test('is plain JSON, and is read back in pieces', () => {
    expect(runAtOnce(lineOf(entry)).toString()).toBe(`${line}\n`);
    expect(readLine(line)).toEqual(entry);
    expect([...entryIn(Buffer.from(line))].length).toBeGreaterThan(4);
  });

  test('is read in another layout too, and not if it is damaged', () => {
    expect(readLine(`${JSON.stringify({ ...entry, format: 1 })}\r`)).toEqual(entry);
    const unpaired = JSON.stringify({ format: 1, ...entry, inverses: changes.slice(1) });
    for (const damaged of [line.slice(0, -1), line.replace('"n900"', '900'), unpaired])
      expect(readLine(damaged)).toBeUndefined();
  });
});
