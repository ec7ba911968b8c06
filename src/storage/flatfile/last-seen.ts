import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { changesBetween } from '../../permissions/changes/difference';
import { Model } from '../../permissions/model';
import { replaceFile } from '../durable';
import type { ServerFolder } from '../server-folder';
import { isChangeList } from '../shapes';
import { runAtOnce } from '../../permissions/steps';

/** The rules as they were when the store was last closed. It serves only to tell what was edited since. */
export class LastSeen {
  private readonly path: string;

  constructor(folder: ServerFolder) {
    this.path = join(folder.state, 'last-seen.json.gz');
  }

  /** Undefined if there is no copy for this revision: then saves were made that it knows nothing of. */
  read(revision: string): Model | undefined {
    try {
      const copy = JSON.parse(gunzipSync(readFileSync(this.path)).toString()) as {
        revision: string;
        changes: unknown;
      };
      if (copy.revision !== revision || !isChangeList(copy.changes)) return undefined;
      const model = new Model();
      for (const change of copy.changes) model.apply(change);
      return model;
    } catch {
      return undefined;
    }
  }

  write(revision: string, model: Model): Promise<void> {
    const { changes } = runAtOnce(changesBetween(new Model(), model));
    return replaceFile(this.path, gzipSync(JSON.stringify({ revision, changes }), { level: 1 }));
  }
}
