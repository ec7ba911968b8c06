import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from './durable';
import type { ServerFolder } from './server-folder';
import { isNumberMap } from './shapes';

export const ACCEPT_LOSS = 'If the loss was meant, run "zonewarden accept-loss".';

/** A note, kept outside a store, that this folder has used it. It tells a lost store from a new one. */
export class StoreMarker {
  readonly path: string;

  constructor(folder: ServerFolder, store: string) {
    const name = createHash('sha256').update(store).digest('hex').slice(0, 16);
    this.path = join(folder.instance, `store-${name}.json`);
  }

  /** Undefined if there is none, or it is damaged. */
  read(): Record<string, number> | undefined {
    try {
      const figures: unknown = JSON.parse(readFileSync(this.path, 'utf8'));
      return isNumberMap(figures) ? figures : undefined;
    } catch {
      return undefined;
    }
  }

  write(figures: Readonly<Record<string, number>>): Promise<void> {
    return replaceFile(this.path, `${JSON.stringify(figures)}\n`);
  }
}
