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
  expect(await answers()).toEqual(answersIn(input));
  expect(await zonewarden(['exec', '--dir', dir, 'p global allow unasked.node'])).toMatchObject({
    status: 0,
  });
  expect(await answers()).toEqual(answersIn(input));
}

describeWithSharedData('what release aa24934 stored gives its answers, before and after a save', () => {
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
});
