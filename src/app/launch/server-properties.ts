// What a launched server's server.properties has to say.
import { randomBytes } from 'node:crypto';
import type { Address } from '../../backend/connect';
import type { ServerPlace } from '../../backend/launched/leftover';
import { freePort, LOOPBACK } from '../../backend/launched/ports';
import { Rcon } from '../../backend/rcon';
import { parseProperties } from '../../storage/formats/properties';
import { DataError, Report } from '../../storage/problems';
import type { ServerFolder } from '../../storage/server-folder';
import { isPlaceholder } from '../backends/setup-warnings';
import { LAUNCH_FOLDER, PROPERTIES_FILE, type PropertyChange, type Takeover } from './takeover';

const [GAME_PORT, RCON_PORT] = [25565, 25575];

const REASONS: Readonly<Record<string, string>> = {
  'server-ip': 'only this machine reaches the server',
  'server-port': 'the gateway takes the public port',
  'enable-rcon': "the gateway's way to the server's console",
  'enforce-secure-profile': 'the gateway carries chat unsigned',
  'spawn-protection': 'it would overrule your rules; protect an area instead',
  'broadcast-rcon-to-ops': "keeps the gateway's orders out of operators' chat",
};

function portOf(folder: ServerFolder, key: string, usual: number): number {
  const text = folder.properties.get(key)?.trim() || String(usual);
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  const entries = parseProperties(folder.read(PROPERTIES_FILE) ?? '', new Report(PROPERTIES_FILE));
  const line = entries.findLast((entry) => entry.key === key)?.line ?? 1;
  throw DataError.at(PROPERTIES_FILE, line, `${key} must be a number up to 65535, not "${text}"`);
}

/** Where the file tells the server to listen. */
export function listedAddress(folder: ServerFolder): Address {
  const host = folder.properties.get('server-ip')?.trim() || '0.0.0.0';
  return { host, port: portOf(folder, 'server-port', GAME_PORT) };
}

function writtenValue(takeover: Takeover | undefined, key: string): string | undefined {
  return takeover?.properties.find((change) => change.key === key)?.after;
}

/** The game's port is the one that we wrote, since a panel may have written another since. */
export function placeOf(folder: ServerFolder, takeover: Takeover | undefined): ServerPlace {
  const rconAddress = { host: LOOPBACK, port: portOf(folder, 'rcon.port', RCON_PORT) };
  return {
    folder: folder.root,
    noteFile: folder.path(`${LAUNCH_FOLDER}/process.json`),
    address: { host: LOOPBACK, port: Number(writtenValue(takeover, 'server-port')) },
    rcon: new Rcon(rconAddress, folder.properties.get('rcon.password') ?? ''),
  };
}

export function differences(folder: ServerFolder, wanted: Record<string, string | number>): PropertyChange[] {
  return Object.entries(wanted)
    .map(([key, value]) => ({ key, before: folder.properties.get(key) ?? null, after: String(value) }))
    .filter(({ before, after }) => before !== after);
}

/** What the gateway cannot do without is set at each start. The rest is set once, and is then the admin's. */
export async function neededChanges(
  folder: ServerFolder,
  takeover: Takeover | undefined,
  publicPort: number,
): Promise<PropertyChange[]> {
  const listedRcon = portOf(folder, 'rcon.port', RCON_PORT);
  const others = [publicPort, listedRcon, ...(takeover ? [] : [listedAddress(folder).port])];
  const port = await freePort(others, Number(writtenValue(takeover, 'server-port')));
  // Most servers list the same RCON port, so it stays only where something may rely on it.
  const usesRcon = takeover || folder.properties.get('enable-rcon') === 'true';
  const password = folder.properties.get('rcon.password');
  const keepsPassword = takeover && password && !isPlaceholder(password);
  return differences(folder, {
    'server-ip': LOOPBACK,
    'server-port': port,
    'enable-rcon': 'true',
    'rcon.port': await freePort([publicPort, port], usesRcon ? listedRcon : undefined),
    'rcon.password': keepsPassword ? password : randomBytes(24).toString('hex'),
    'enforce-secure-profile': 'false',
    ...(!takeover && { 'spawn-protection': 0, 'broadcast-rcon-to-ops': 'false' }),
  });
}

export function describeChange({ key, before, after }: PropertyChange): string {
  if (key === 'rcon.password') return `  ${key}: a new, random one`;
  const reason = REASONS[key] ? `  (${REASONS[key]})` : '';
  return `  ${key}: ${before === null ? 'not set' : before || 'empty'} -> ${after}${reason}`;
}
