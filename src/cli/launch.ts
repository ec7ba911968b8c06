import { createInterface } from 'node:readline';
import type { BackendPlan } from '../app/backends/backend-link';
import { requireMatchingUuids, uuidKindFor } from '../app/backends/uuid-check';
import { claimFolder } from '../app/folder-lock';
import { planChanges } from '../app/launch/attach';
import { launchedForwarding, launchObstacles } from '../app/launch/launch-checks';
import { prepareLaunch } from '../app/launch/launch-setup';
import { requireFolder } from '../app/server-dir';
import { listenFailure, UsageError } from '../app/usage-error';
import { openWorkspace } from '../app/workspace';
import { WaitingRoom } from '../gateway/waiting-room';
import type { ServerFolder } from '../storage/server-folder';
import type { Settings } from '../storage/settings';
import type { ConsoleHandler, ServerConsole } from './console';

/** One run of `start`, as far as a launch has a part in it. */
export interface Run {
  readonly console: ServerConsole;
  readonly historyFile: string;
  /** Run in reverse when it ends. */
  readonly cleanUps: (() => unknown)[];
  readonly stopped: Promise<void>;
  stop(): void;
}

/** A server that is up, while the gateway is not yet. */
export interface Launched extends BackendPlan {
  /** Frees the public port, and resolves with its number. */
  vacatePort(): Promise<number>;
  handOverConsole(handler: ConsoleHandler): Promise<void>;
}

async function confirm(stopped: Promise<void>): Promise<void> {
  if (!process.stdin.isTTY)
    throw new UsageError('Nothing was changed, as there is no terminal to ask on. To agree, add --yes.');
  const input = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await new Promise<string>((resolve) => {
    input.on('close', () => resolve('')).question('Go on? [y/N] ', resolve);
    void stopped.then(() => resolve(''));
  });
  input.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new UsageError('Nothing was changed.');
}

/** A start can take minutes. `stop` works at once, and other lines wait for the gateway. */
function openEarlyConsole({ console, historyFile, stop }: Run): Launched['handOverConsole'] {
  const waiting: string[] = [];
  let handler: ConsoleHandler | undefined;
  const run = async (line: string): Promise<void> => {
    if (handler) return handler.run(line);
    if (/^\s*\/?stop\s*$/i.test(line)) return stop();
    if (line.trim() === '') return;
    waiting.push(line);
    console.log('That will be run once the server has started.');
  };
  console.open(historyFile, { run, complete: (line) => handler?.complete(line) ?? [], interrupt: stop });
  return async (ready) => {
    for (const line of waiting) await ready.run(line);
    handler = ready;
  };
}

/** Takes the folder over and starts its server. Undefined if the run is stopped first. */
export async function launch(
  folder: ServerFolder,
  settings: Settings,
  options: { yes?: boolean; mcVersion?: string; op: readonly string[] },
  run: Run,
): Promise<Launched | undefined> {
  const { console, cleanUps, stopped, stop } = run;
  requireFolder(folder.root);
  const obstacles = launchObstacles(folder, settings, options.mcVersion);
  if (obstacles.length > 0) throw new UsageError(obstacles.join('\n'));
  requireMatchingUuids(folder, uuidKindFor(settings, launchedForwarding(folder, settings)));
  cleanUps.push(await claimFolder(folder));
  // Broken rules are better found before the world is loaded.
  const workspace = await Promise.race([openWorkspace(folder.root, undefined, 'read'), stopped]);
  if (!workspace) return undefined;
  await workspace.store.close();

  const makeChanges = await planChanges(folder, settings, {
    log: console.log,
    confirm: () => (options.yes ? Promise.resolve() : confirm(stopped)),
  });
  const room = new WaitingRoom(settings.proxy === 'proxy-protocol');
  const port = await room.listen(settings.host, settings.port).catch((error: unknown) => {
    throw listenFailure(`${settings.host}:${settings.port}`, error);
  });
  await makeChanges();
  const server = prepareLaunch(folder.root, settings, options, { log: console.log, stop });
  cleanUps.push(
    () => server.stop(),
    () => room.close(),
    () => console.close(),
  );
  const handOverConsole = openEarlyConsole(run);
  console.log(`Launching ${settings.launch}. Until it is ready, port ${port} tells players so.`);
  const plan = await Promise.race([server.plan(), stopped]);
  return plan ? { ...plan, handOverConsole, vacatePort: () => room.close().then(() => port) } : undefined;
}
