import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { openWorkspace } from '../../src/cli/workspace';
import { openNode } from '../support/network';
import { describeWithPostgres, folderOn, POSTGRES_BIN, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, zonewarden } from '../support/processes.mjs';

const TABLES = ['history', 'log', 'migrations', 'rule_sets', 'rules', 'state', 'subjects', 'zones']
  .map((name) => `zonewarden_${name}`)
  .join();

describeWithPostgres('a database that is not whole', () => {
  let postgres, url, node;
  const dump = (...flags) => {
    const schema = url.split('%3D')[1];
    return execFileSync(join(POSTGRES_BIN, 'pg_dump'), [url, '-n', schema, ...flags], { encoding: 'utf8' });
  };
  const psql = (input) =>
    execFileSync(join(POSTGRES_BIN, 'psql'), [url, '-Xq', '-v', 'ON_ERROR_STOP=1'], { input });
  const answers = () => [node.has('Alex', 'a'), node.has('Alex', 'b'), node.has('Alex', 'c', [1, 1, 1])];

  beforeAll(async () => void (postgres = await TestPostgres.start()));
  beforeEach(async () => {
    url = await postgres.newStore();
    node = await openNode(folderOn(url, 'lobby'));
    await node.hold('Alex');
    await node.run(
      'p global deny a',
      'p user Alex deny b',
      'area define yard 0 0 0 5 5 5',
      'p global zone yard deny c',
    );
  });
  afterEach(() => node.store.close());
  afterAll(cleanUp);

  test.each([
    ['--clean', ''],
    ['--data-only', `TRUNCATE ${TABLES};`],
  ])('at no step of restoring pg_dump %s is a rule dropped or anything written', async (flag, first) => {
    // Each entry of a dump has a heading. The last few hold nothing that matters to the rules.
    const entries = (first + dump(flag))
      .replace(/^\\(un)?restrict.*/gm, '')
      .split(/^(?=-- (?:Data for )?Name: )/m);
    const last = entries.findLastIndex((entry) => /ADD CONSTRAINT|^COPY /m.test(entry));
    await node.run('p global deny later');
    const newcomer = folderOn(url, 'survival');
    for (const entry of entries.slice(0, last)) {
      psql(entry);
      expect((await node.attempt('p global allow a')).text).toMatch(
        /^Nothing was changed. The database is not whole/,
      );
      await expect(node.hold('Bo')).rejects.toThrow('is not whole');
      await expect(openWorkspace(node.dir)).rejects.toThrow(/is not whole|has lost its rules/);
      if (entry.includes('COPY')) await expect(openWorkspace(newcomer)).rejects.toThrow('is not whole');
      expect([...answers(), node.has('Alex', 'later')]).toEqual([false, false, false, false]);
    }
    psql(entries.slice(last).join(''));
    await node.sees(() => node.has('Alex', 'later'));
    await node.run('p global deny d');
    expect(answers()).toEqual([false, false, false]);
    expect(node.notices.lines).toEqual([
      expect.stringContaining('accept-loss'),
      expect.stringContaining('whole again'),
    ]);
  });

  test('tables that another gateway makes afresh count only once the loss is accepted', async () => {
    psql(`DROP TABLE ${TABLES}`);
    await (await openWorkspace(folderOn(url, 'survival'))).store.close();
    expect((await node.attempt('p global deny d')).text).toMatch(/made afresh.*accept-loss/);
    await expect(openWorkspace(node.dir)).rejects.toThrow('made afresh');
    expect(answers()).toEqual([false, false, false]);
    expect((await zonewarden(['accept-loss', '--dir', node.dir])).status).toBe(0);
    await node.run('p global deny d');
    expect(answers()).toEqual([true, true, true]);
  });

  test('a damaged entry in the history stops neither the log nor the next edit', async () => {
    psql(`UPDATE zonewarden_history SET entry = '{"changes": [null]}' WHERE id = 4`);
    await node.run('p reload', 'p global deny d');
    expect(await node.run('p log alex')).toMatch(/^1 change,/);
  });
});
