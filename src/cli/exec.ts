import { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { UsageError } from '../app/usage-error';
import { warnIfNew } from '../app/server-dir';
import { inputLines } from './input-lines';
import { EXIT } from './exit';
import { printLine } from './terminal';
import { openAloud } from '../app/workspace';

/** Runs every command, even after one fails, as a console would. */
export async function exec(given: readonly string[], { dir }: { dir: string }): Promise<number> {
  if (given.length === 0 && process.stdin.isTTY)
    throw new UsageError('Give commands as arguments, or one a line on stdin.');
  warnIfNew(dir);
  const workspace = await openAloud(dir);
  const { services, store } = workspace;
  store.listen({ notice: (text) => console.error(text) });
  for (const notice of await workspace.takeOver()) console.error(notice);
  const commands = new Commands(services);
  const sender: Sender = { tell: (line) => printLine(process.stdout, line) };
  let status: number = EXIT.done;
  for await (const typed of given.length > 0 ? given : inputLines()) {
    const line = commands.names.withoutSlash(typed);
    if (line === '' || line.startsWith('#')) continue;
    const reply = await commands.run(sender, line);
    for (const text of reply.lines) printLine(reply.ok ? process.stdout : process.stderr, text);
    if (!reply.ok) status = EXIT.refused;
  }
  await store.close();
  return status;
}
