import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Authenticator } from '../protocol/login/authentication';
import type { GameVersion } from '../protocol/versions/game-version';
import { replaceFile } from '../storage/durable';
import { acquireLock, LockHeldError } from '../storage/lock';
import { writePermissionLists } from '../storage/permission-lists';
import { causeOf, errorCode } from '../storage/problems';
import { ServerFolder } from '../storage/server-folder';
import { defaultSettingsText, type Settings, SETTINGS_FILE } from '../storage/settings';
import { ServerConsole } from './console';
import { attachEditor } from './editor';
import { planEmbeddedWorld } from '../app/backends/embedded-setup';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { frontProxyOf } from '../app/front-proxy-setup';
import { registryFor } from '../app/game-registry';
import { planOwnServer } from '../app/backends/own-server-setup';
import { Server } from '../app/server';
import { gatewayWarnings, warn } from '../app/backends/setup-warnings';
import { Plugins } from '../api/plugins';
import { oldProtectionNotice } from '../commands/handlers/areas/protection-lines';
import { Commands } from '../commands/commands';
import { openAloud, readSettings, type Workspace } from '../app/workspace';

export interface StartOptions {
  readonly dir: string;
  readonly host?: string;
  readonly port?: number;
  readonly offline?: boolean;
  readonly op: readonly string[];
  readonly mcVersion?: string;
  readonly backend?: string;
}

function withFlags(settings: Settings, { host, port, backend, offline }: StartOptions): Settings {
  return {
    ...settings,
    ...{ host: host ?? settings.host, port: port ?? settings.port, backend: backend ?? settings.backend },
    'online-mode': settings['online-mode'] && !offline,
  };
}

function stopSignal(): { stopped: Promise<void>; stop: () => void } {
  let stop!: () => void;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop());
  return { stopped, stop };
}

async function claimFolder(folder: ServerFolder, locks: string): Promise<() => void> {
  try {
    return await acquireLock(locks, 'start', 200);
  } catch (error) {
    if (error instanceof LockHeldError)
      throw new UsageError(`Zonewarden is already running on ${folder.root}, as process ${error.pid}.`);
    throw new UsageError(`${folder.root} cannot be written: ${causeOf(error)}.`);
  }
}

async function prepareFolder(
  { folder, settings, store, resolver }: Workspace,
  log: (text: string) => void,
): Promise<void> {
  if (!existsSync(folder.path(SETTINGS_FILE))) {
    await replaceFile(folder.path(SETTINGS_FILE), defaultSettingsText());
    log(`Wrote ${folder.path(SETTINGS_FILE)}, with the settings and what they do.`);
  }
  await writePermissionLists(folder, resolver.registry);
  if (settings.storage !== 'files')
    return log(`The rules are in ${settings.storage.label}, where this server is called ${settings.server}.`);
  await store.backUp();
}

function listenFailure(address: string, error: unknown): UsageError {
  const cause =
    errorCode(error) === 'EADDRINUSE'
      ? 'another program uses that port. Pick another with --port'
      : causeOf(error);
  return new UsageError(`Cannot listen on ${address}: ${cause}.`);
}

function operatorHint(isOutside: boolean, hasConsole: boolean): string {
  if (!isOutside) return 'To become an operator: type "op YourName" here, or start with --op YourName.';
  const where = hasConsole ? 'here' : "in the backend's own console";
  return `To become an operator: join, then type "op YourName" ${where}. --op YourName counts only for Zonewarden's rules, and only for that run.`;
}

function welcome(address: string, version: GameVersion, online: boolean, hint: string | undefined): string[] {
  const reachable = address.replace(/^0\.0\.0\.0/, 'localhost');
  return [
    `Listening on ${address}`,
    `To join: in Minecraft Java ${version.name}, choose Multiplayer, then Direct Connection, and enter ${reachable}.`,
    ...(online ? [] : ['Offline mode: accounts are not checked, so anyone can join under any name.']),
    ...(hint ? [hint] : []),
    'Type "p" or "area" for the commands, and "stop" to stop.',
  ];
}

export async function start(options: StartOptions): Promise<number> {
  const badName = options.op.find((name) => !/^\w{1,16}$/.test(name));
  if (badName !== undefined) throw new UsageError(`--op takes a player's name, not "${badName}".`);
  const console = new ServerConsole();
  const folder = new ServerFolder(options.dir);
  const settings = withFlags(readSettings(folder), options);
  warn(gatewayWarnings(settings));
  const { version, ...plan } = await (settings.backend ? planOwnServer : planEmbeddedWorld)(
    folder,
    settings,
    options,
  );
  const proxy = frontProxyOf(folder, settings, version, console.log);
  const { stopped, stop } = stopSignal();
  const calledOff = (): number => {
    console.log('Stopped before the start was complete.');
    return EXIT.done;
  };
  // Outside the store, so that it holds while the store is moved away.
  const cleanUps: (() => unknown)[] = [await claimFolder(folder, join(folder.instance, 'locks'))];
  try {
    const workspace = await Promise.race([openAloud(options.dir, registryFor(version)), stopped]);
    if (!workspace) return calledOff();
    cleanUps.push(() => workspace.store.close());
    // Earlier releases know only this lock. It is released last, as the store is still written while it closes.
    cleanUps.unshift(await claimFolder(folder, folder.locks));
    const commands = new Commands(workspace.services);
    const editor = attachEditor(workspace, commands, console.log);
    const plugins = new Plugins(workspace, commands, console.log);
    if (!(await Promise.race([plugins.load(settings.plugins).then(() => true), stopped]))) return calledOff();
    await prepareFolder(workspace, console.log);
    for (const notice of await workspace.takeOver()) console.log(notice);
    for (const notice of oldProtectionNotice(workspace.store.model)) console.log(notice);
    const link = await plan.start(workspace, { log: console.log, stop });
    cleanUps.push(() => link.backend.stop());
    plugins.backend = link.backend;

    const online = settings['online-mode'];
    const authenticator = online ? new Authenticator(settings['session-server']) : undefined;
    const logins = { version, authenticator, proxy, maxPlayers: settings['max-players'] };
    const server = new Server(workspace, commands, plugins, link, logins, console, stop);
    const { host, port } = settings;
    const bound = await server.gateway.listen(host, port).catch((error: unknown) => {
      throw listenFailure(`${host}:${port}`, error);
    });
    cleanUps.push(
      () => server.gateway.close(),
      server.followBans(),
      workspace.follow((text) => server.tellOperators(text)),
      () => console.close(),
      () => editor.close(),
    );

    const hint = workspace.operators.isEmpty
      ? operatorHint(Boolean(settings.backend), link.backend.hasConsole)
      : undefined;
    console.log(
      welcome(`${host.includes(':') ? `[${host}]` : host}:${bound.port}`, version, online, hint).join('\n'),
    );
    console.open(join(folder.state, 'console-history.txt'), server);
    await stopped;
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
  console.log('Saved, and stopped.');
  return EXIT.done;
}
