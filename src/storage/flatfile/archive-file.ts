import { join } from 'node:path';
import { replaceFile } from '../durable';
import { readText } from '../formats/text';
import { causeOf, DataError } from '../problems';
import { type Archive, ARCHIVE_FORMAT, type ArchiveKeeper, EMPTY_ARCHIVE } from '../registrar';
import type { ServerFolder } from '../server-folder';
import { Journal } from './journal';

const MAX_ARCHIVE_BYTES = 128 * 2 ** 20;

/** The archive of registrations, as one JSON file. */
export class ArchiveFile implements ArchiveKeeper {
  current: Archive;
  private readonly path: string;

  constructor(private readonly folder: ServerFolder) {
    this.path = join(folder.state, 'registry.json');
    this.current = this.read();
  }

  update(edit: (archive: Archive) => Archive): Promise<void> {
    return new Journal(this.folder).exclusively(async () => {
      const archive = edit(this.read());
      await replaceFile(this.path, `${JSON.stringify(archive, null, 1)}\n`);
      this.current = archive;
    });
  }

  private read(): Archive {
    const name = this.folder.nameOf(this.path);
    const text = readText(this.path, name, MAX_ARCHIVE_BYTES);
    try {
      const archive = text === undefined ? EMPTY_ARCHIVE : (JSON.parse(text) as Archive);
      if (archive.format > ARCHIVE_FORMAT) throw new Error('a newer Zonewarden wrote it');
      if (!archive.namespaces || !archive.presets) throw new Error('it is not whole');
      return archive;
    } catch (error) {
      throw DataError.at(name, 1, `cannot be read: ${causeOf(error)}`);
    }
  }
}
