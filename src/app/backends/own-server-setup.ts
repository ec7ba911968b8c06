import type { Address } from '../../backend/connect';
import { OwnServer } from '../../backend/own-server';
import { PluginFolder } from '../../backend/plugin-commands';
import { Rcon } from '../../backend/rcon';
import type { Forwarding } from '../../protocol/login/login';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import type { BackendPlan } from './backend-link';
import { findVersions } from './backend-version';
import { UsageError } from '../usage-error';
import { requireMatchingUuids } from './uuid-check';
import { backendWarnings, warn } from './setup-warnings';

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
  const hasAccounts = settings['online-mode'] || settings.proxy !== 'none';
  requireMatchingUuids(folder, forwarding.mode !== 'none' && hasAccounts ? 'online' : 'offline');
  const { version, release } = await findVersions(address, asked.mcVersion);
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
    return { backend: new OwnServer(address, rcon, release, () => plugins.read()), forwarding };
  };
  return { version, start };
}
