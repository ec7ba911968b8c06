import { readdirSync, readFileSync } from 'node:fs';
import { parseLine } from '../../src/permissions/commands/parse-line';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { fromPacket, fromReport, linesOf } from '../support/mojang-trees.mjs';

const table = builtInRegistry().commands;
const json = (path) => JSON.parse(readFileSync(path, 'utf8'));
const DATA = 'node_modules/minecraft-data/minecraft-data/data/pc';
const CAPTURES = 'node_modules/minecraft-packets/minecraft-packets/data/pc';
const having = (folder, name) =>
  readdirSync(folder, { recursive: true }).filter((path) => path.replaceAll('\\', '/').endsWith(name));

// minecraft-data has the same file for every version from 1.13 to 1.16.2.
const reports = having(DATA, '/commands.json').filter((path) => !/^1\.1[3-5]/.test(path));
const captures = having(CAPTURES, 'declare_commands/2.json');

test('there are trees to compare with', () => {
  expect(reports.length).toBeGreaterThanOrEqual(8);
  expect(captures.length).toBeGreaterThanOrEqual(11);
});

test.each([
  ...reports.map((path) => [path, () => fromReport(json(`${DATA}/${path}`).root)]),
  ...captures.map((path) => [path, () => fromPacket(json(`${CAPTURES}/${path}`))]),
])("every path through Mojang's tree in %s is parsed whole", (_, tree) => {
  const lines = linesOf(tree());
  expect(lines.length).toBeGreaterThan(1000);
  const isWhole = (line) => {
    const { parts, obstacle } = parseLine(table, line, 'brigadier');
    const names = parts.filter(({ kind }) => kind === 'command').map(({ invocation }) => invocation.label);
    const expected = [line.split(' ')[0], ...(line.endsWith(' run seed') ? ['seed'] : [])];
    const isRefusedByDesign = /^(function \S+ .|data modify (block|entity) .* (from|string) )/.test(line);
    return (
      names.join() === expected.join() && obstacle?.kind === (isRefusedByDesign ? 'unchecked' : undefined)
    );
  };
  expect(lines.filter((line) => !isWhole(line)).slice(0, 10)).toEqual([]);
});

test('the grammar of 1.12.2 has the commands whose usage that version prints', () => {
  const usages = Object.entries(json(`${DATA}/1.12/language.json`)).filter(([key]) =>
    /^commands\..*usage$/.test(key),
  );
  // /chunkinfo is in the texts, and not in the game.
  const names = usages.flatMap(([, text]) => /^\/(?!chunkinfo)([\w-]+)/.exec(text)?.[1] ?? []);
  expect(new Set(names).size).toBeGreaterThan(55);
  expect(names.filter((name) => !parseLine(table, name, 'legacy').parts[0].isVanilla)).toEqual([]);
});
