import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Authenticator } from '../protocol/login/authentication';
import type { GameVersion } from '../protocol/versions/game-version';
import { replaceFile } from '../storage/durable';
import { writePermissionLists } from '../storage/permission-lists';
import { ServerFolder } from '../storage/server-folder';
import { defaultSettingsText, MODULES, type Settings, SETTINGS_FILE } from '../storage/settings';
import { ServerConsole } from './console';
import { attachEditor } from './editor';
import { embeddedVersionOf, planEmbeddedWorld } from '../app/backends/embedded-setup';
import { claimFolder } from '../app/folder-lock';
import { inheritedSettings } from '../app/launch/attach';
import { listenFailure, UsageError } from '../app/usage-error';
import { type Flags, withFlags } from './flags';
import { launch } from './launch';
import { EXIT } from './exit';
import { frontProxyOf } from '../app/front-proxy-setup';
import { registryFor } from '../app/game-registry';
import { planOwnServer } from '../app/backends/own-server-setup';
import { suggestionFor } from '../app/server-dir';
import { Server } from '../app/server';
import { checksAccounts, gatewayWarnings, warn } from '../app/backends/setup-warnings';
import { Plugins } from '../api/plugins';
import { oldProtectionNotice } from '../commands/handlers/areas/protection-lines';
import { Commands } from '../commands/commands';
import { openAloud, readSettings, type Workspace } from '../app/workspace';

export interface StartOptions extends Flags {
  readonly dir: string;
  readonly op: readonly string[];
  readonly mcVersion?: string;
  readonly yes?: boolean;
}

function stopSignal(): { stopped: Promise<void>; stop: () => void } {
  let stop!: () => void;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop());
  return { stopped, stop };
}

/** Every step is taken, so that a failed save does not leave a launched server running. */
async function cleanUp([step, ...rest]: readonly (() => unknown)[]): Promise<void> {
  if (!step) return;
  try {
    await cleanUp(rest);
  } finally {
    await step();
  }
}

/** A mistyped folder looks like a server with no rules, where all is allowed. */
function newStoreNotice(folder: ServerFolder, { launch, backend, storage }: Settings): string | undefined {
  if (!(launch || backend) || storage !== 'files' || existsSync(dirname(folder.permissions)))
    return undefined;
  const lack = existsSync(folder.root) ? 'It has no server.properties either' : 'The folder did not exist';
  const doubt = folder.properties.size > 0 ? '' : ` ${lack}: is --dir right?${suggestionFor(folder.root)}`;
  return `${folder.root} has no rules yet, so a new, empty store is made, and nothing is protected.${doubt}`;
}

async function prepareFolder(
  { folder, settings, store, resolver }: Workspace,
  log: (text: string) => void,
): Promise<void> {
  if (!existsSync(folder.path(SETTINGS_FILE))) {
    await replaceFile(folder.path(SETTINGS_FILE), defaultSettingsText(settings.modules));
    log(`Wrote ${folder.path(SETTINGS_FILE)}, with the settings and what they do.`);
  }
  await writePermissionLists(folder, resolver.registry);
  if (settings.storage !== 'files')
    return log(`The rules are in ${settings.storage.label}, where this server is called ${settings.server}.`);
  await store.backUp();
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
  const inherited =
    (options.launch ?? readSettings(folder).launch) && !options.backend ? inheritedSettings(folder) : {};
  const settings = withFlags({ ...readSettings(folder), ...inherited }, options);
  const newStore = newStoreNotice(folder, settings);
  warn(gatewayWarnings(settings));
  const proxy = frontProxyOf(folder, settings, console.log);
  const isNewWorld = !settings.launch && !settings.backend && !embeddedVersionOf(folder);
  const planBackend = settings.backend ? planOwnServer : planEmbeddedWorld;
  const planned = settings.launch ? undefined : await planBackend(folder, settings, options);
  const { stopped, stop } = stopSignal();
  const calledOff = (): number => {
    console.log('Stopped before the start was complete.');
    return EXIT.done;
  };
  const historyFile = join(folder.state, 'console-history.txt');
  const cleanUps: (() => unknown)[] = planned ? [await claimFolder(folder)] : [];
  try {
    const run = { console, historyFile, cleanUps, stopped, stop };
    const launched = planned ? undefined : await launch(folder, settings, options, run);
    const plan = planned ?? launched;
    if (!plan) return calledOff();
    const { version } = plan;
    if (newStore) console.log(newStore);
    const isFirstStart = isNewWorld && !existsSync(folder.path(SETTINGS_FILE));
    const first = isFirstStart ? { ...readSettings(folder), modules: [...MODULES] } : undefined;
    const opening = openAloud(options.dir, registryFor(version), 'write', first);
    const workspace = await Promise.race([opening, stopped]);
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
    cleanUps.push(
      () => link.backend.stop(),
      () => link.close?.(),
    );
    plugins.backend = link.backend;

    const online = settings['online-mode'];
    const authenticator = online ? new Authenticator(settings['session-server']) : undefined;
    const logins = { version, authenticator, proxy, maxPlayers: settings['max-players'] };
    const server = new Server(workspace, commands, plugins, link, logins, console, stop);
    const { host } = settings;
    const port = (await launched?.vacatePort()) ?? settings.port;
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
      ? operatorHint(Boolean(settings.launch || settings.backend), link.backend.hasConsole)
      : undefined;
    console.log(
      welcome(
        `${host.includes(':') ? `[${host}]` : host}:${bound.port}`,
        version,
        checksAccounts(settings),
        hint,
      ).join('\n'),
    );
    if (launched) await launched.handOverConsole(server);
    else console.open(historyFile, server);
    await stopped;
  } finally {
    await cleanUp(cleanUps);
  }
  console.log('Saved, and stopped.');
  return EXIT.done;
}
