import { isIP } from 'node:net';
import { didYouMean } from '../permissions/nodes/nearest';
import { YamlFile } from './formats/yaml';
import { DatabaseAddress } from './postgres/address';
import { Report } from './problems';
import type { ServerFolder } from './server-folder';
import { shippedText } from './shipped-data';

export const SETTINGS_FILE = 'zonewarden.yaml';
const STORAGE_VARIABLE = 'ZONEWARDEN_STORAGE';

/** Turns a setting's text into its value, or throws what it should have been. */
type Reader<T> = (text: string) => T;

class BadValue extends Error {}

const text: Reader<string> = (value) => value;

/** Left empty, it keeps its default. */
const name: Reader<string> = (value) => value;

const list: Reader<string[]> = (value) => value.split('\n').filter(Boolean);

const ranges: Reader<string[]> = (value) => {
  const found = value.split(/[\s,]+/).filter(Boolean);
  for (const [address = '', bits = '1', extra] of found.map((range) => range.split('/')))
    if (
      !isIP(address) ||
      extra ||
      !/^[1-9]\d*$/.test(bits) ||
      Number(bits) > (isIP(address) === 4 ? 32 : 128)
    )
      throw new BadValue('IP addresses, or ranges such as 10.0.0.0/24');
  return found;
};

const boolean: Reader<boolean> = (value) => {
  if (/^(true|yes|on)$/i.test(value)) return true;
  if (/^(false|no|off)$/i.test(value)) return false;
  throw new BadValue('true or false');
};

function integer(min: number, max: number): Reader<number> {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
    throw new BadValue(`a whole number from ${min} to ${max}`);
  };
}

function oneOf<const T extends string>(...choices: T[]): Reader<T> {
  return (value) => {
    const choice = choices.find((candidate) => candidate === value.toLowerCase());
    if (choice === undefined) throw new BadValue(`one of ${choices.join(', ')}`);
    return choice;
  };
}

export const MODULES = ['plots', 'teleport', 'moderation'] as const;

const modules: Reader<string[]> = (value) => {
  const named = value
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(oneOf(...MODULES));
  return MODULES.filter((module) => named.includes(module));
};

const LISTS: readonly Reader<unknown>[] = [list, ranges, modules];

const storage: Reader<'files' | DatabaseAddress> = (value) => {
  const choice = value.toLowerCase() === 'files' ? 'files' : DatabaseAddress.parse(value);
  if (choice) return choice;
  throw new BadValue(
    'files, or postgres://USER:PASSWORD@HOST:PORT/DATABASE with any / ? # or @ in the password written as %2F %3F %23 or %40',
  );
};

const MEANS_ANOTHER_ZONE = /^(server|global|here|overworld|the_nether|the_end|world_-?\d+)$/i;

const serverName: Reader<string> = (value) => {
  if (/^[a-z][\w-]{0,31}$/i.test(value) && !MEANS_ANOTHER_ZONE.test(value)) return value.toLowerCase();
  throw new BadValue(
    'up to 32 letters, digits, _ and -, with a letter first, and not a word for another zone, such as global',
  );
};

/** An address can land in the wrong place, and its password must not be repeated in the error. */
function mayHoldPassword(written: string): boolean {
  return /postgres(ql)?:|:.*@|password=/is.test(written);
}

/** Every setting. Their defaults and explanations are in data/zonewarden.yaml. */
const READERS = {
  host: name,
  port: integer(0, 65535),
  'online-mode': boolean,
  'max-players': integer(1, 100_000),
  'unset-nodes': oneOf('allow', 'deny'),
  plugins: list,
  modules,
  storage,
  server: serverName,
  proxy: oneOf('none', 'velocity', 'bungeecord', 'proxy-protocol'),
  'proxy-addresses': ranges,
  'editor-host': name,
  'editor-port': integer(0, 65535),
  'editor-url': text,
  'session-server': name,
  'account-services': text,
  launch: text,
  backend: text,
  forwarding: oneOf('none', 'session', 'velocity', 'bungeecord'),
  'session-port': integer(1, 65535),
  rcon: text,
  'mc-version': name,
  motd: text,
  'game-mode': oneOf('survival', 'creative', 'adventure', 'spectator'),
  terrain: oneOf('flat', 'hills'),
  'view-distance': integer(2, 16),
} satisfies Record<string, Reader<unknown>>;

type Key = keyof typeof READERS;
export type Settings = { readonly [K in Key]: ReturnType<(typeof READERS)[K]> };

const KEYS = Object.keys(READERS) as Key[];

export function readSettings(source: string, report: Report): Partial<Settings> {
  // YAML wants a space after a colon, and people leave it out or type =. No list item has a line like that.
  const yaml = new YamlFile(
    source.replace(/^[ \t\u00a0]*([a-z][\w-]*)[ \t]*[:=](?!\/\/)[ \t]*/gim, '$1: '),
    report,
  );
  const settings: Record<string, unknown> = {};
  for (const { key: written, value: node, line } of yaml.pairs(
    yaml.root,
    'each line must be a setting, as in "port: 25565"',
  )) {
    const key = KEYS.find(
      (known) => known.replaceAll('-', '') === written.toLowerCase().replace(/[-_ ]/g, ''),
    );
    if (!key) {
      const shown = mayHoldPassword(written) ? 'that' : written;
      report.error(line, `there is no setting called ${shown}.${didYouMean(written, KEYS)}`);
      continue;
    }
    if (key in settings) report.warn(line, `${key} is set twice, and this one wins; remove one`);
    const isList = LISTS.includes(READERS[key]);
    const values = (isList ? yaml.items(node) : [node]).map((item) => yaml.textOf(item));
    const value = values.join('\n');
    try {
      if (values.includes(undefined) && key === 'modules')
        throw new BadValue(`a list, such as [${MODULES.join(', ')}]`);
      if (values.includes(undefined)) throw new BadValue('plain text, in quotes if it starts with [ or {');
      if (value !== '' || READERS[key] === text || isList) settings[key] = READERS[key](value);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      const isShown = value !== '' && key !== 'storage' && !mayHoldPassword(value);
      report.error(line, `${key} must be ${error.message}${isShown ? `, not "${value}"` : ''}`);
    }
  }
  return settings;
}

/** The commented file that the first start writes. */
export function defaultSettingsText(on: readonly string[] = []): string {
  return shippedText(SETTINGS_FILE).replace('modules: []', `modules: [${on.join(', ')}]`);
}

function readEnvironment(report: Report): Partial<Settings> {
  const value = process.env[STORAGE_VARIABLE]?.trim();
  try {
    return value ? { storage: storage(value) } : {};
  } catch (error) {
    const message = `must be ${(error as BadValue).message}`;
    report.problems.push({ file: STORAGE_VARIABLE, line: 1, message, severity: 'error' });
    return {};
  }
}

/** The environment's settings over the folder's, over the defaults. Of no use if the report has failed. */
export function loadSettings(folder: ServerFolder, report: Report): Settings {
  const defaults = readSettings(defaultSettingsText(), new Report('defaults')) as Settings;
  return {
    ...defaults,
    ...readSettings(folder.read(SETTINGS_FILE) ?? '', report),
    ...readEnvironment(report),
  };
}
