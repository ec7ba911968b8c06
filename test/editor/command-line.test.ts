import { group, rule } from '../support/editor-bench';
import { EditorClient, linkIn, startEditor } from '../support/editor-client.mjs';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

afterEach(cleanUp);

test('zonewarden editor serves a folder on loopback, gives a link for each Enter, and saves', async () => {
  const dir = tempDir();
  const { child, exited, output } = startEditor(dir);
  const first = linkIn(await output.next('Open the editor'));
  expect(first).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#[\w-]{32}$/);
  await output.next('Press Enter');
  child.stdin.write('\n');

  const client = await new EditorClient(linkIn(await output.next('Open the editor'))).open();
  await client.stage(rule(group('_ALL_'), 'deny', 'shop.buy'));
  const { commands } = await client.ask('review');
  expect((await zonewarden(['exec', '--dir', dir, 'p global allow shop.buy'])).status).toBe(0);
  expect((await client.attempt('apply', { commands })).error).toMatch('changed elsewhere');
  await client.ask('unstage');
  await client.stage(rule(group('_ALL_'), 'deny', 'shop.buy'));
  await client.apply();
  child.kill('SIGINT');
  expect((await exited)[0]).toBe(0);
  expect((await zonewarden(['check', 'Alex', 'shop.buy', '--dir', dir])).status).toBe(1);
});

test('a bad editor-url is an error', async () => {
  const dir = writeFiles(tempDir(), { 'zonewarden.yaml': 'editor-url: perms' });
  expect(await zonewarden(['editor', '--dir', dir])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('editor-url must be like'),
  });
});
