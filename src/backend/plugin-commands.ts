import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type * as Fflate from 'fflate';
import type * as Yaml from 'yaml';

/** What a Bukkit server's folder says of its commands, in lower case. */
export interface PluginCommands {
  /** Each command of each plugin: its name, then its aliases. */
  readonly commands: readonly (readonly string[])[];
  /** The lines that each alias of commands.yml runs. */
  readonly aliases: ReadonlyMap<string, readonly string[]>;
  /** The plugins' names. */
  readonly plugins: readonly string[];
}

const DESCRIPTORS = ['plugin.yml', 'paper-plugin.yml'];
const MAX_DESCRIPTOR_BYTES = 4 * 1024 * 1024;
const NOTHING: PluginCommands = { commands: [], aliases: new Map(), plugins: [] };

/* eslint-disable @typescript-eslint/no-require-imports -- loaded only where there are plugins */
const yaml = (): typeof Yaml => require('yaml') as typeof Yaml;
const fflate = (): typeof Fflate => require('fflate') as typeof Fflate;
/* eslint-enable @typescript-eslint/no-require-imports */

function entriesOf(value: unknown): [string, unknown][] {
  return value instanceof Map ? [...value].map(([key, each]) => [String(key).toLowerCase(), each]) : [];
}

function field(value: unknown, key: string): unknown {
  return value instanceof Map ? value.get(key) : undefined;
}

/** Bukkit takes one text in place of a list. */
function textsOf(value: unknown): string[] {
  return [value].flat().filter((each): each is string => typeof each === 'string' && each !== '');
}

/** Bukkit's reader forgives some things that ours does not, so a faulty file is still read as far as it goes. */
function parse(bytes: Uint8Array, complain: (problem: string) => void): unknown {
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  const document = yaml().parseDocument(text, { schema: 'failsafe', merge: true, uniqueKeys: false });
  const [error] = document.errors;
  if (error) complain(error.message.split('\n')[0]?.replace(/:$/, '') ?? '');
  return document.toJS({ mapAsMap: true });
}

function readJar(bytes: Uint8Array, complain: (problem: string) => void): PluginCommands {
  const files = fflate().unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!DESCRIPTORS.includes(name)) return false;
      if (originalSize > MAX_DESCRIPTOR_BYTES) throw new Error(`its ${name} is too large`);
      return true;
    },
  });
  const descriptors = Object.values(files).map((file) => parse(file, complain));
  const commands = descriptors
    .flatMap((descriptor) => entriesOf(field(descriptor, 'commands')))
    .map(([name, command]) => [
      name,
      ...textsOf(field(command, 'aliases')).map((alias) => alias.toLowerCase()),
    ]);
  const plugins = descriptors.flatMap((descriptor) => textsOf(field(descriptor, 'name')));
  return { ...NOTHING, commands, plugins: plugins.map((name) => name.toLowerCase()) };
}

function readAliases(bytes: Uint8Array, complain: (problem: string) => void): PluginCommands {
  const listed = field(parse(bytes, complain), 'aliases');
  // With none, Bukkit writes an empty list.
  if (!(listed instanceof Map) && textsOf(listed).length > 0)
    complain('"aliases" is not a list of names with their commands');
  return { ...NOTHING, aliases: new Map(entriesOf(listed).map(([name, lines]) => [name, textsOf(lines)])) };
}

function merged(all: readonly PluginCommands[]): PluginCommands {
  return {
    commands: all.flatMap(({ commands }) => commands),
    aliases: new Map(all.flatMap(({ aliases }) => [...aliases])),
    plugins: all.flatMap(({ plugins }) => plugins),
  };
}

/** Reads a server's plugins and commands.yml, and reads again only the files that have changed. */
export class PluginFolder {
  private files = new Map<string, { readonly stamp: string; readonly found: PluginCommands }>();

  constructor(
    private readonly root: string,
    private readonly warn: (text: string) => void,
  ) {}

  read(): PluginCommands {
    const names = [...this.jars(), 'commands.yml'];
    this.files = new Map(names.map((name) => [name, this.readFile(name)]));
    return merged([...this.files.values()].map(({ found }) => found));
  }

  private jars(): string[] {
    try {
      const names = readdirSync(join(this.root, 'plugins')).filter((name) => /\.jar$/i.test(name));
      return names.sort().map((name) => `plugins/${name}`);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT' && code !== 'ENOTDIR') this.complain('plugins', String(code));
      return [...this.files.keys()].filter((name) => name.startsWith('plugins/'));
    }
  }

  /** A file that has become unreadable keeps what it last said. */
  private readFile(name: string): { stamp: string; found: PluginCommands } {
    const path = join(this.root, name);
    const last = this.files.get(name);
    let stamp = 'unreadable';
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) return { stamp: 'absent', found: NOTHING };
      stamp = `${stats.size} ${stats.mtimeMs}`;
      if (last?.stamp === stamp) return last;
      const read = name === 'commands.yml' ? readAliases : readJar;
      const problems: string[] = [];
      const found = read(readFileSync(path), (problem) => problems.push(problem));
      if (problems[0] === undefined) return { stamp, found };
      this.complain(name, problems[0]);
      return { stamp, found: merged([last?.found ?? NOTHING, found]) };
    } catch (error) {
      if (last?.stamp !== stamp) this.complain(name, (error as Error).message);
      return { stamp, found: last?.found ?? NOTHING };
    }
  }

  private complain(name: string, problem: string): void {
    this.warn(`${name} cannot be read in full: ${problem}. Denials and mutes may not hold for its aliases.`);
  }
}
