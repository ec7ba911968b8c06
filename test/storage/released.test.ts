import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithPostgres, folderOn, POSTGRES_BIN, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { describeWithSharedData, readFiles, SHARED_DATA, writeFiles } from '../support/workbench';

const RELEASED = join(SHARED_DATA, 'released/aa24934');

afterAll(cleanUp);

async function expectItsAnswers(dir) {
  const input = readFileSync(join(RELEASED, 'answers.jsonl'), 'utf8');
  const answersIn = (lines) =>
    lines
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .map(({ allowed, value }) => allowed ?? value);
  const answers = async () =>
    answersIn((await zonewarden(['check', '--batch', '--dir', dir], { input })).stdout);
  const [questions, recorded] = [input.split('\n'), answersIn(input)];
  expect(await answers()).toEqual(recorded);
  const run = async (...lines) => {
    const { status, stdout, stderr } = await zonewarden(['exec', '--dir', dir, ...lines]);
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  };
  const shown = await run('p list groups', 'p group _OPS_', 'area info town', 'p global allow unasked.node');
  expect(shown).toMatch(/Trusted: _OPS_, builders.*area protect town/s);
  expect(shown).not.toMatch(/_PROTECTED_|_TRUSTED_/);
  expect(await answers()).toEqual(recorded);

  // Its last change, and then one to a generated group.
  expect(await run('p undo 48', 'p user Sam')).toMatch(/Groups.*doomed/);
  expect(await run('p undo 37', 'area info yard')).toContain('Trusted: _OPS_\n');
  await run('p undo 51', 'p undo 50');

  const upgrades = ['town', 'bank', 'yard'].map((area) => `area flag ${area} doors allow`);
  expect(await run(...upgrades, 'area info bank')).toContain('Trusted: _OPS_, Alex');
  const changed = (await answers()).flatMap((answer, i) => (answer === recorded[i] ? [] : questions[i]));
  // The ban on TNT is no longer copied, so the trusted have it as they have it outside.
  expect(changed.filter((line) => !line.includes('minecraft.tnt'))).toEqual([]);
  const chest = 'p explain Sam fe.protection.interact.minecraft.chest zone town';
  expect(await run('p undo', 'p undo', 'p undo', chest, 'area protect town', chest)).toMatch(
    /is allowed.*is denied/s,
  );
}

describeWithSharedData(
  'what release aa24934 stored gives its answers, before and after a save, and undoes',
  () => {
    const copyOf = (form) => writeFiles(tempDir(), readFiles(join(RELEASED, form), null));

    test('in files', () => expectItsAnswers(copyOf('files')));

    describeWithPostgres('in a database', () => {
      test('from a dump', async () => {
        const url = (await TestPostgres.start()).urlOf('postgres');
        const dump = join(RELEASED, 'postgres/dump.sql');
        execFileSync(join(POSTGRES_BIN, 'psql'), [url, '-Xq', '-v', 'ON_ERROR_STOP=1', '-f', dump]);
        await expectItsAnswers(folderOn(url, 'main', copyOf('postgres')));
      });
    });
  },
);
