import { openSocket } from '../backend/connect';
import { OwnServer } from '../backend/own-server';
import { Rcon } from '../backend/rcon';
import { pingBackend } from '../gateway/doorway';
import { GameVersion, NEWEST_VERSION, OLDEST_VERSION } from '../protocol/game-version';
import type { Forwarding } from '../protocol/login';
import type { ServerFolder } from '../storage/server-folder';
import type { Settings } from '../storage/settings';
import type { BackendPlan } from './backend-link';
import { UsageError } from './exit';
import { backendWarnings, warn } from './setup-warnings';

interface Address {
  readonly host: string;
  readonly port: number;
}

const SUPPORTED = `Zonewarden speaks ${OLDEST_VERSION} to ${NEWEST_VERSION}`;

function parseAddress(text: string, what: string): Address {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:\s]+)):(\d{1,5})$/.exec(text) ?? [];
  if (!port || Number(port) < 1 || Number(port) > 65535)
    throw new UsageError(`${what} must be HOST:PORT, not "${text}".`);
  return { host: (bracketed ?? plain) as string, port: Number(port) };
}

function forwardingOf(folder: ServerFolder, { forwarding: mode }: Settings): Forwarding {
  if (mode !== 'velocity') return { mode };
  const secret = (process.env.ZONEWARDEN_FORWARDING_SECRET || folder.read('forwarding.secret'))?.trim();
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
  const listed = { host: backend.host, port: Number(properties.get('rcon.port')) || 25575 };
  return new Rcon(settings.rcon ? parseAddress(settings.rcon, 'rcon') : listed, password);
}

async function versionOf(address: Address, asked: string | undefined): Promise<GameVersion> {
  const named = GameVersion.named(asked ?? OLDEST_VERSION);
  if (!named) throw new UsageError(`${SUPPORTED}, not ${asked}.`);
  // No version is -1, so a server that speaks several answers with its own.
  const status = await pingBackend(() => openSocket(address), named, {
    ...address,
    protocol: -1,
    wantsStatus: true,
  }).catch((error: Error) => {
    if (asked) return undefined;
    throw new UsageError(
      `The backend at ${address.host}:${address.port} does not answer: ${error.message}. Start it first, or give --mc-version.`,
    );
  });
  if (!status) return named;
  const { name, protocol } = status.version ?? {};
  const version = GameVersion.speaking(protocol, asked ?? /\d+(\.\d+)+/.exec(name)?.[0]);
  if (!version) throw new UsageError(`The backend runs ${name} (protocol ${protocol}). ${SUPPORTED}.`);
  if (asked && version.protocol !== named.protocol)
    throw new UsageError(`The backend runs ${version.name}, not ${asked}.`);
  return version;
}

/** Finds out what the backend is. */
export async function planOwnServer(
  folder: ServerFolder,
  settings: Settings,
  asked: { mcVersion?: string; op: readonly string[] },
): Promise<BackendPlan> {
  const address = parseAddress(settings.backend, 'The backend');
  const forwarding = forwardingOf(folder, settings);
  const rcon = rconOf(folder, settings, address);
  // Before the ping, since a warning may be why it fails.
  warn(backendWarnings(folder, settings, { address, forwarding, hasRcon: rcon !== undefined }));
  const version = await versionOf(address, asked.mcVersion);
  if (forwarding.mode === 'velocity' && !version.since('1.13'))
    warn([
      `Velocity forwarding needs Minecraft 1.13 or newer, so no one can join. Use "forwarding: bungeecord".`,
    ]);
  const start: BackendPlan['start'] = async ({ operators }, { log }) => {
    for (const name of asked.op) operators.forThisRun.add(name.toLowerCase());
    if (!rcon)
      log(
        "RCON is not set up. Denials work; spawns, zone effects and commands above a player's level do not.",
      );
    await rcon?.run().catch((error: Error) => warn([error.message]));
    return { backend: new OwnServer(address, rcon, (release) => version.since(release)), forwarding };
  };
  return { version, start };
}
