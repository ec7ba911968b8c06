import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { replaceFile } from '../durable';
import { decodeText, readBytes } from '../formats/text';
import { DataError } from '../problems';
import { type Archive, ARCHIVE_FORMAT, type ArchiveKeeper, EMPTY_ARCHIVE } from '../registrar';
import type { ServerFolder } from '../server-folder';
import { isArchive } from '../shapes';
import { SaveError } from '../store';
import { censusMarker } from './census';
import { Journal } from './journal';

const MAX_ARCHIVE_BYTES = 128 * 2 ** 20;

function parsed(bytes: Buffer, name: string): unknown {
  try {
    return JSON.parse(decodeText(bytes, name).text);
  } catch {
    return null;
  }
}

/** The archive of registrations, as one JSON file. */
export class ArchiveFile implements ArchiveKeeper {
  current: Archive;
  private readonly path: string;

  constructor(private readonly folder: ServerFolder) {
    this.path = join(folder.state, 'registry.json');
    this.current = this.read();
  }

  async update(edit: (archive: Archive) => Archive): Promise<void> {
    // A new FEData would be in the way of the old one's return.
    if (censusMarker(this.folder).read() && !existsSync(dirname(this.folder.state)))
      throw new SaveError(`${this.folder.nameOf(dirname(this.folder.state))} is missing.`);
    await new Journal(this.folder).exclusively(async () => {
      const archive = edit(this.read(this.current));
      await replaceFile(this.path, `${JSON.stringify(archive, null, 1)}\n`);
      this.current = archive;
    });
  }

  /** `lastGood` stands in for a file that is damaged or gone. */
  private read(lastGood?: Archive): Archive {
    const name = this.folder.nameOf(this.path);
    const bytes = readBytes(this.path, name, MAX_ARCHIVE_BYTES);
    if (!bytes) return lastGood ?? EMPTY_ARCHIVE;
    const archive = parsed(bytes, name);
    if (Number((archive as Partial<Archive> | null)?.format) > ARCHIVE_FORMAT)
      throw DataError.at(name, 1, 'cannot be read: a newer Zonewarden wrote it');
    if (isArchive(archive)) return archive;
    if (lastGood) return lastGood;
    // Going on without it would drop the presets that groups inherit, and their denials.
    throw DataError.at(
      name,
      1,
      'is damaged. Put back a copy, or delete it: plugins register their nodes and presets again when they next run',
    );
  }
}
