import { statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { parseProperties } from './formats/properties';
import { charsetWarnings, decodeText, readBytes } from './formats/text';
import { DataError, type Problem, Report } from './problems';

/** Where things are in a server's folder. */
export class ServerFolder {
  readonly root: string;
  /** The backend's server.properties, if the folder has one. */
  readonly properties: ReadonlyMap<string, string>;
  readonly world: string;
  private readonly warningsByFile = new Map<string, Problem[]>();

  constructor(dir: string) {
    this.root = resolve(dir);
    if (statSync(this.root, { throwIfNoEntry: false })?.isFile())
      throw DataError.at(dir, 1, 'is not a folder');
    const text = this.read('server.properties') ?? '';
    // The game itself writes it in Latin-1.
    this.warningsByFile.clear();
    const entries = parseProperties(text, new Report('server.properties'));
    this.properties = new Map(entries.map(({ key, value }) => [key, value]));
    this.world = resolve(this.root, this.properties.get('level-name')?.trim() || 'world');
  }

  get permissions(): string {
    return join(this.world, 'FEData', 'permissions');
  }

  /** Zonewarden's own files. ForgeEssentials deletes `permissions` when it saves, so they are kept apart. */
  get state(): string {
    return join(this.world, 'FEData', 'zonewarden');
  }

  /** What has to outlast the store, should that be moved away. */
  get instance(): string {
    return join(this.root, '.zonewarden');
  }

  /** Where the game keeps its players' files: from Minecraft 26.1, and before it. */
  get playerData(): string[] {
    return [join(this.world, 'players', 'data'), join(this.world, 'playerdata')];
  }

  get locks(): string {
    return join(this.state, 'locks');
  }

  path(file: string): string {
    return resolve(this.root, file);
  }

  /** A path as messages show it. */
  nameOf(path: string): string {
    return relative(this.root, path).split(sep).join('/');
  }

  read(file: string, maxBytes?: number): string | undefined {
    const bytes = readBytes(this.path(file), file, maxBytes);
    const decoded = bytes && decodeText(bytes, file);
    this.warningsByFile.set(file, decoded ? charsetWarnings(decoded, file) : []);
    return decoded?.text;
  }

  /** About the encoding of the files that have been read. */
  warnings(): Problem[] {
    return [...this.warningsByFile.values()].flat();
  }
}
