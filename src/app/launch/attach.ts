import { LaunchError } from '../../backend/launched/command';
import { findLeftover, forgetServer } from '../../backend/launched/leftover';
import { isTaken, LOOPBACK } from '../../backend/launched/ports';
import { stopServer } from '../../backend/launched/stopping';
import type { ServerFolder } from '../../storage/server-folder';
import { type Settings, SETTINGS_FILE } from '../../storage/settings';
import { saveSettings, type SettingEdits } from '../../storage/settings-editor';
import { isWildcard } from '../backends/setup-warnings';
import { readSettings } from '../workspace';
import { describeChange, listedAddress, neededChanges, placeOf } from './server-properties';
import { changeProperties, ORIGINAL_FILE, PROPERTIES_FILE, readTakeover, type Takeover } from './takeover';

export interface AttachHooks {
  log(text: string): void;
  /** Rejects unless the admin agrees to what has been shown. */
  confirm(): Promise<void>;
}

/** Only for one who holds the folder's lock. */
export async function stopLeftover(
  folder: ServerFolder,
  takeover: Takeover,
  log: (text: string) => void,
): Promise<void> {
  const place = placeOf(folder, takeover);
  const server = await findLeftover(place);
  if (server) {
    log('The server of an earlier run is still running without its gateway. It is saved and stopped first.');
    await stopServer(server, log);
  }
  place.rcon.close();
  await forgetServer(place);
}

/** What the gateway takes over from the server, the first time. */
export function inheritedSettings(folder: ServerFolder): SettingEdits {
  const saved = readSettings(folder);
  // Behind a gateway already, the server's address is not the public one.
  if (readTakeover(folder) || saved.backend) return {};
  const limit = Number(folder.properties.get('max-players'));
  const isHigher = Number.isInteger(limit) && limit > saved['max-players'];
  return { ...listedAddress(folder), ...(isHigher && { 'max-players': Math.min(limit, 100_000) }) };
}

/** Two servers on one world would damage it. */
async function requireStopped(folder: ServerFolder, takeover: Takeover | undefined): Promise<void> {
  if (takeover) {
    const { rcon } = placeOf(folder, takeover);
    if (!(await rcon.takesPassword().finally(() => rcon.close()))) return;
    throw new LaunchError(
      `A server with this folder's RCON password is running already. Stop it first. If this folder is a copy of that server's, empty rcon.password in ${PROPERTIES_FILE}.`,
    );
  }
  const { host, port } = listedAddress(folder);
  if (await isTaken({ host: isWildcard(host) ? LOOPBACK : host, port }))
    throw new LaunchError(`The server's port ${port} is in use. If the server is running, stop it first.`);
}

/** Works out what a launch has to change, and has the admin agree. Resolves with the step that changes it. */
export async function planChanges(
  folder: ServerFolder,
  settings: Settings,
  hooks: AttachHooks,
): Promise<() => Promise<void>> {
  const takeover = readTakeover(folder);
  const saved = readSettings(folder);
  if (takeover) await stopLeftover(folder, takeover, hooks.log);
  await requireStopped(folder, takeover);
  const changes = await neededChanges(folder, takeover, settings.port);
  const edits = Object.entries({ launch: settings.launch, ...inheritedSettings(folder) }).filter(
    ([key, value]) => saved[key as keyof SettingEdits] !== value,
  );
  const lines = changes.map(describeChange);
  if (!takeover) {
    hooks.log([`This will change in ${folder.path(PROPERTIES_FILE)}:`, ...lines].join('\n'));
    if (edits.length > 0)
      hooks.log(
        [`And in ${SETTINGS_FILE}:`, ...edits.map(([key, value]) => `  ${key}: ${value}`)].join('\n'),
      );
    hooks.log(`The original is kept as ${ORIGINAL_FILE}, and "zonewarden detach" puts it back.`);
    await hooks.confirm();
  } else if (changes.length > 0) {
    const hint = `Players' address is set by host and port in ${SETTINGS_FILE}.`;
    hooks.log([`Set again in ${PROPERTIES_FILE}:`, ...lines, hint].join('\n'));
  }
  return async () => {
    // First, since once the folder is taken over, the public address is known only here.
    if (edits.length > 0) await saveSettings(folder, Object.fromEntries(edits));
    const before = edits.map(([key]) => [key, saved[key as keyof SettingEdits]]);
    await changeProperties(folder, changes, Object.fromEntries(before) as SettingEdits);
  };
}
