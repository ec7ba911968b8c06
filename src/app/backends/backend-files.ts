import { parse } from 'yaml';
import type { ServerFolder } from '../../storage/server-folder';

/** One forwarding switch in a backend's own files. */
export interface ForwardingSwitch {
  readonly mode: 'velocity' | 'bungeecord';
  readonly file: string;
  readonly key: string;
  readonly isOn: boolean;
  readonly secret?: string;
}

export const FABRIC_PROXY_FILE = 'config/FabricProxy-Lite.toml';

/** A file that cannot be read tells us nothing, and is the backend's to complain about. */
function textOf(folder: ServerFolder, file: string): string | undefined {
  try {
    return folder.read(file);
  } catch {
    return undefined;
  }
}

function yamlValue(folder: ServerFolder, file: string, path: string): string | undefined {
  try {
    let value: unknown = parse(textOf(folder, file) ?? '', { schema: 'failsafe', logLevel: 'error' });
    for (const key of path.split('.')) value = (value as Record<string, unknown> | null)?.[key];
    return typeof value === 'string' ? value : undefined;
  } catch {
    return undefined;
  }
}

function yamlSwitch(
  folder: ServerFolder,
  mode: ForwardingSwitch['mode'],
  file: string,
  key: string,
): ForwardingSwitch | undefined {
  const value = yamlValue(folder, file, key);
  if (value === undefined) return undefined;
  const secret = mode === 'velocity' ? yamlValue(folder, file, key.replace(/enabled$/, 'secret')) : undefined;
  return { mode, file, key, isOn: /^(true|yes|on)$/i.test(value), secret };
}

function fabricSwitch(folder: ServerFolder): ForwardingSwitch | undefined {
  const text = textOf(folder, FABRIC_PROXY_FILE);
  if (text === undefined) return undefined;
  const secret = /^\s*secret\s*=\s*(["'])([^"'\\]*)\1/m.exec(text)?.[2];
  return { mode: 'velocity', file: FABRIC_PROXY_FILE, key: 'FabricProxy-Lite', isOn: true, secret };
}

/** The switches of Spigot, Paper and FabricProxy-Lite that the folder has. */
export function forwardingSwitches(folder: ServerFolder): ForwardingSwitch[] {
  return [
    yamlSwitch(folder, 'bungeecord', 'spigot.yml', 'settings.bungeecord'),
    yamlSwitch(folder, 'velocity', 'config/paper-global.yml', 'proxies.velocity.enabled') ??
      yamlSwitch(folder, 'velocity', 'paper.yml', 'settings.velocity-support.enabled'),
    fabricSwitch(folder),
  ].filter((found) => found !== undefined);
}
