import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedWorld } from '../backend/embedded/embedded-world';
import type { WorldOptions } from '../backend/embedded/messages';
import { registerGameNodes } from '../gateway/game-nodes';
import { Authenticator } from '../protocol/authentication';
import { Catalog } from '../protocol/catalog';
import type { GameVersion } from '../protocol/game-version';
import { replaceFile } from '../storage/durable';
import { acquireLock, LockHeldError } from '../storage/lock';
import { writePermissionLists } from '../storage/permission-lists';
import { causeOf, errorCode, formatProblem } from '../storage/problems';
import { ServerFolder } from '../storage/server-folder';
import { defaultSettingsText, SETTINGS_FILE } from '../storage/settings';
import { builtInRegistry } from '../storage/shipped-data';
import { ServerConsole } from './console';
import { markEmbeddedWorld, planEmbeddedWorld } from './embedded-setup';
import { EXIT, UsageError } from './exit';
import { type BackendLink, Server } from './server';
import { openWorkspace, readSettings, type Workspace } from './workspace';

export interface StartOptions {
  readonly dir: string;
  readonly host?: string;
  readonly port?: number;
  readonly offline?: boolean;
  readonly op: readonly string[];
  readonly mcVersion?: string;
}

const SESSION_SERVER = 'https://sessionserver.mojang.com';

async function claimFolder(folder: ServerFolder): Promise<() => void> {
  try {
    return await acquireLock(folder.locks, 'start', 200);
  } catch (error) {
    if (error instanceof LockHeldError)
      throw new UsageError(`Zonewarden is already running on ${folder.root}, as process ${error.pid}.`);
    throw new UsageError(`${folder.root} cannot be written: ${causeOf(error)}.`);
  }
}

async function startEmbedded(
  { folder, operators }: Workspace,
  plan: { version: GameVersion; options: WorldOptions },
  hooks: { log(text: string): void; stop(): void; operatorsChanged(): void },
): Promise<BackendLink & { backend: EmbeddedWorld }> {
  await markEmbeddedWorld(folder, plan.options);
  const backend = new EmbeddedWorld(plan.options, {
    log: hooks.log,
    stopRequested: hooks.stop,
    setOpLevel: (name, level) => {
      operators
        .setLevel({ name }, level)
        .then(hooks.operatorsChanged, (error: Error) =>
          hooks.log(`ops.json was not changed: ${error.message}`),
        );
    },
  });
  await backend.start();
  const prepareFor: BackendLink['prepareFor'] = async (profile) => {
    await operators
      .bind(profile)
      .catch((error: Error) => hooks.log(`ops.json was not changed: ${error.message}`));
    backend.setOpLevel(profile.name, operators.levelOf(profile));
  };
  return { backend, version: plan.version, forwarding: { mode: 'bungeecord' }, prepareFor };
}

function welcome(address: string, version: GameVersion, online: boolean, { operators }: Workspace): string[] {
  return [
    `To join: in Minecraft Java ${version.name}, choose Multiplayer, then Direct Connection, and enter ${address}.`,
    ...(online ? [] : ['Offline mode: accounts are not checked, so anyone can join under any name.']),
    ...(operators.isEmpty
      ? ['To become an operator: type "op YourName" here, or start with --op YourName.']
      : []),
    'Type "p" or "area" for the commands, and "stop" to stop.',
  ];
}

export async function start(options: StartOptions): Promise<number> {
  const badName = options.op.find((name) => !/^\w{1,16}$/.test(name));
  if (badName !== undefined) throw new UsageError(`--op takes a player's name, not "${badName}".`);
  const { promise: stopped, stop } = stopSignal();
  const console = new ServerConsole();
  const folder = new ServerFolder(options.dir);
  const plan = planEmbeddedWorld(folder, readSettings(folder), options.mcVersion);
  const catalog = Catalog.of(plan.version);
  const registry = builtInRegistry((name) => catalog.hasName(name));
  registerGameNodes(registry, catalog);
  const workspace = openWorkspace(options.dir, registry);
  const { settings, store, operators } = workspace;

  const cleanUps: (() => unknown)[] = [await claimFolder(folder), () => store.close()];
  try {
    for (const problem of workspace.warnings) process.stderr.write(`${formatProblem(problem)}\n`);
    if (!existsSync(folder.path(SETTINGS_FILE))) {
      await replaceFile(folder.path(SETTINGS_FILE), defaultSettingsText());
      console.log(`Wrote ${folder.path(SETTINGS_FILE)}, with the settings and what they do.`);
    }
    await writePermissionLists(folder, registry);
    for (const name of options.op) await operators.setLevel({ name }, 4);

    const operatorsChanged = (): void => {
      for (const { profile } of server.gateway.surroundings.players())
        link.backend.setOpLevel(profile.name, operators.levelOf(profile));
      server.gateway.rulesChanged();
    };
    const link = await startEmbedded(workspace, plan, { log: console.log, stop, operatorsChanged });
    cleanUps.push(() => link.backend.stop());

    const online = settings['online-mode'] && !options.offline;
    const authenticator = online ? new Authenticator(SESSION_SERVER) : undefined;
    const server = new Server(
      workspace,
      link,
      { authenticator, maxPlayers: settings['max-players'], loginTimeoutMs: 30_000 },
      console,
      stop,
    );
    const [host, port] = [options.host ?? settings.host, options.port ?? settings.port];
    const bound = await server.gateway.listen(host, port).catch((error: unknown) => {
      const cause =
        errorCode(error) === 'EADDRINUSE'
          ? 'another program uses that port. Pick another with --port'
          : causeOf(error);
      throw new UsageError(`Cannot listen on ${host}:${port}: ${cause}.`);
    });
    cleanUps.push(
      () => server.gateway.close(),
      () => console.close(),
    );
    store.watch();

    const address = `${host.includes(':') ? `[${host}]` : host}:${bound.port}`;
    console.log(
      [
        `Listening on ${address}`,
        ...welcome(address.replace(/^0\.0\.0\.0/, 'localhost'), plan.version, online, workspace),
      ].join('\n'),
    );
    console.open(join(folder.state, 'console-history.txt'), server);
    await stopped;
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
  console.log('Saved, and stopped.');
  return EXIT.done;
}

function stopSignal(): { promise: Promise<void>; stop: () => void } {
  let stop!: () => void;
  const promise = new Promise<void>((resolve) => (stop = resolve));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop());
  return { promise, stop };
}
