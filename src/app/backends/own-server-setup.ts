import type { Address } from '../../backend/connect';
import { OwnServer } from '../../backend/own-server';
import { PluginFolder } from '../../backend/plugin-commands';
import { Rcon } from '../../backend/rcon';
import type { Forwarding } from '../../protocol/login/login';
import { SessionServer } from '../../protocol/login/session-server';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import type { BackendPlan } from './backend-link';
import { findVersions } from './backend-version';
import { requireMatchingUuids, uuidKindFor } from './uuid-check';
import { listenFailure, UsageError } from '../usage-error';
import { backendWarnings, isPlaceholder, sessionObstacle, warn } from './setup-warnings';

/** How the gateway reaches a backend. */
export interface BackendAccess {
  readonly address: Address;
  readonly forwarding: Forwarding;
  readonly rcon: Rcon | undefined;
  /** Set for a server that we have launched. */
  readonly isUp?: () => boolean;
}

function refusePlaceholder(secret: string, what: string): void {
  if (isPlaceholder(secret))
    throw new UsageError(
      `${what} is the manual's example, which anyone can read. Replace it on both sides with a random one, such as "openssl rand -hex 24" prints.`,
    );
}

function parseAddress(text: string, what: string): Address {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:\s]+)):(\d{1,5})$/.exec(text) ?? [];
  if (!port || Number(port) < 1 || Number(port) > 65535)
    throw new UsageError(`${what} must be HOST:PORT, not "${text}".`);
  return { host: (bracketed ?? plain) as string, port: Number(port) };
}

export function forwardingOf(folder: ServerFolder, settings: Settings): Forwarding {
  const { forwarding: mode, 'session-server': session, 'account-services': accounts } = settings;
  if (mode === 'session')
    return { mode, sessions: new SessionServer({ session, accounts }, settings['session-port']) };
  if (mode !== 'velocity') return { mode };
  const secret = (process.env.ZONEWARDEN_FORWARDING_SECRET || folder.read('forwarding.secret'))?.trim();
  refusePlaceholder(secret ?? '', 'The forwarding secret');
  if (secret) return { mode, secret };
  throw new UsageError(
    'Velocity forwarding needs its secret, in the file forwarding.secret or in ZONEWARDEN_FORWARDING_SECRET.',
  );
}

function rconOf({ properties }: ServerFolder, settings: Settings, backend: Address): Rcon | undefined {
  const isEnabled = properties.get('enable-rcon')?.trim().toLowerCase() === 'true';
  const password =
    process.env.ZONEWARDEN_RCON_PASSWORD || (isEnabled ? properties.get('rcon.password') : undefined);
  if (!password) return undefined;
  refusePlaceholder(password, 'The RCON password');
  const listed = { host: backend.host, port: Number(properties.get('rcon.port')) || 25575 };
  return new Rcon(settings.rcon ? parseAddress(settings.rcon, 'rcon') : listed, password);
}

export function backendAccess(folder: ServerFolder, settings: Settings): BackendAccess {
  const address = parseAddress(settings.backend, 'The backend');
  return { address, forwarding: forwardingOf(folder, settings), rcon: rconOf(folder, settings, address) };
}

export function javaFlagsNotice({ javaFlags }: SessionServer): string {
  return `The server needs these Java flags, before -jar or in JAVA_TOOL_OPTIONS:\n${javaFlags.join(' ')}`;
}

/** Finds out what the backend is. */
export async function planOwnServer(
  folder: ServerFolder,
  settings: Settings,
  asked: { mcVersion?: string; op: readonly string[] },
  { address, forwarding, rcon, isUp }: BackendAccess = backendAccess(folder, settings),
): Promise<BackendPlan> {
  // A launch has started its own already.
  const sessions = forwarding.mode === 'session' && !isUp ? forwarding.sessions : undefined;
  if (sessions) console.error(javaFlagsNotice(sessions));
  // Before the ping, since a warning may be why it fails.
  warn(backendWarnings(folder, settings, { address, forwarding, hasRcon: rcon !== undefined }));
  // A launch has looked before it changed anything.
  if (!isUp) requireMatchingUuids(folder, uuidKindFor(settings, forwarding.mode));
  const { version, own, release } = await findVersions(address, asked.mcVersion);
  const obstacle = forwarding.mode === 'session' && sessionObstacle(settings, own ?? version);
  if (obstacle) throw new UsageError(obstacle);
  if (forwarding.mode === 'velocity' && !version.since('1.13'))
    warn([
      `Velocity forwarding needs Minecraft 1.13 or newer, so no one can join. Use "forwarding: bungeecord".`,
    ]);
  const start: BackendPlan['start'] = async ({ operators }, { log }) => {
    for (const name of asked.op) operators.forThisRun.add(name);
    if (!rcon)
      log(
        "RCON is not set up. Denials work; spawns, zone effects and commands above a player's level do not. " +
          'Nor do the flags monsters and invincible, and nothing that is under way is stopped: lit TNT, TNT minecarts, creepers, fireballs, withers, endermen and falling blocks.',
      );
    await rcon?.run().catch((error: Error) => warn([error.message]));
    const plugins = new PluginFolder(folder.root, (text) => warn([text]));
    // Read here first, so that no player waits for it, and its warnings come at the start.
    plugins.read();
    await sessions?.listen().catch((error: unknown) => {
      throw listenFailure(sessions.url, error, 'session-port in zonewarden.yaml');
    });
    const backend = new OwnServer(address, rcon, release, () => plugins.read(), isUp);
    return { backend, forwarding, close: () => sessions?.close() };
  };
  return { version, start };
}
