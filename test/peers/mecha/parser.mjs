import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseLine } from '../../../dist/src/permissions/commands/parse-line.js';
import { builtInRegistry } from '../../../dist/src/storage/shipped-data.js';
import { commandLines } from '../../support/generated-lines.mjs';
import { fromReport, linesOf } from '../../support/mojang-trees.mjs';
import { folder, parse, versions } from './mecha.mjs';

const table = builtInRegistry().commands;
const STRAYS = ['run', 'op', 'Sam', '"', "'", '{', ']', '@s', 'execute', '1', 'run op Sam', 'summon cow'];

/** Generated lines with a word dropped, added or replaced, so that no one knows beforehand what they do. */
function mutatedLines() {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.subarray(STRAYS, { maxLength: 1 }));
  const lines = commandLines('brigadier', { plain: true }).filter(({ text }) =>
    /^(execute|return)/.test(text),
  );
  const mutated = fc.tuple(lines, fc.array(edit, { maxLength: 2 })).map(([{ text }, edits]) => {
    const words = text.split(' ');
    for (const [at, dropped, added] of edits) words.splice(at % words.length, dropped, ...added);
    return words.join(' ');
  });
  return [...new Set(fc.sample(mutated, { seed: 15, numRuns: 4000 }))];
}

/** `execute:subcommand`, `execute:as:targets:subcommand`, `execute:run:subcommand`, `op:targets` is execute, op. */
function namesIn(paths) {
  const isFirst = (_, i) => i === 0 || /:run:subcommand$/.test(paths[i - 1]);
  return paths.filter(isFirst).map((path) => path.split(':')[0]);
}

/** Yields `[name, problem]` for each check of the gateway's own parser. */
export function* checkParser() {
  for (const version of versions) {
    const tree = JSON.parse(readFileSync(join(folder, `${version.replace('.', '_')}.json`), 'utf8'));
    const unread = linesOf(fromReport(tree)).filter((line) => {
      const { parts, obstacle } = parseLine(table, line, 'brigadier');
      return !parts[0].isVanilla || (obstacle && obstacle.kind !== 'unchecked');
    });
    yield [`${version}: every path through the tree is parsed whole`, unread.slice(0, 5).join('\n  ')];
  }

  const lines = mutatedLines();
  const [verdicts] = Object.values(parse({ [versions.at(-1)]: lines }));
  let compared = 0;
  for (const [index, { commands }] of verdicts.entries()) {
    if (!commands) continue;
    const { parts, obstacle } = parseLine(table, lines[index], 'brigadier');
    const ours = parts.filter(({ kind }) => kind === 'command').map(({ invocation }) => invocation.label);
    const theirs = namesIn(commands);
    // A line that we could not parse never reaches the console, and its denials must still be found.
    const agrees = obstacle ? theirs.every((name) => ours.includes(name)) : ours.join() === theirs.join();
    yield [
      `we find the commands that mecha finds in: ${lines[index]}`,
      agrees ? undefined : `${ours}, not ${theirs}`,
    ];
    compared++;
  }
  yield ['mecha accepts enough of the mutated lines', compared >= 500 ? undefined : `only ${compared}`];
}
