import { createInterface } from 'node:readline';
import { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { addressProblem } from '../editor/address';
import { Editor } from '../editor/editor';
import { SETTINGS_FILE } from '../storage/settings';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { printLine } from './terminal';
import { checkFolder } from '../app/server-dir';
import { openAloud, type Workspace } from '../app/workspace';

/** Makes `/p editor` work. Nothing listens until someone runs it. */
export function attachEditor(
  workspace: Workspace,
  commands: Commands,
  log: (text: string) => void,
  port: number = workspace.settings['editor-port'],
): Editor {
  const address = { host: workspace.settings['editor-host'], port, url: workspace.settings['editor-url'] };
  const problem = addressProblem(address);
  if (problem) throw new UsageError(`${SETTINGS_FILE}: ${problem}`);
  const service = new Editor(commands, { ...address, log });
  workspace.onChange(() => service.rulesChanged());
  workspace.services.editor = service;
  return service;
}

/** Serves a folder with the console's rights, until it is stopped. */
export async function editor({ dir, port }: { dir: string; port?: number }): Promise<number> {
  checkFolder(dir);
  const workspace = await openAloud(dir);
  const sender: Sender = { tell: (line) => printLine(process.stdout, line) };
  const log = (text: string): void => text.split('\n').forEach((line) => sender.tell([{ text: line }]));
  const commands = new Commands(workspace.services);
  const service = attachEditor(workspace, commands, log, port);
  for (const notice of await workspace.takeOver()) console.error(notice);
  workspace.store.listen({ notice: log });
  const stopFollowing = workspace.follow(log);
  const invite = async (): Promise<boolean> => {
    const { ok, lines } = await commands.run(sender, 'p editor');
    for (const line of lines) printLine(ok ? process.stdout : process.stderr, line);
    return ok;
  };
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  try {
    if (!(await invite())) return EXIT.unusable;
    log('Press Enter for another link, and Ctrl+C to stop.');
    createInterface({ input: process.stdin }).on('line', () => void invite());
    // Signal handlers alone do not keep a process alive once the editor has gone idle and stdin has ended.
    await Promise.race([stopped, new Promise((resolve) => process.once('beforeExit', resolve))]);
    return EXIT.done;
  } finally {
    stopFollowing();
    await service.close();
    await workspace.store.close();
  }
}
