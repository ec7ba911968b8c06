import type { Change } from '../../permissions/changes/changes';
import type { Model } from '../../permissions/model';
import { nodeKey } from '../../permissions/nodes/nodes';
import { appendLines } from '../formats/properties';
import { decodeText, encodeText } from '../formats/text';
import { DataError, formatProblem } from '../problems';
import type { Steps } from '../../permissions/steps';
import { SaveError } from '../store';
import type { Assembly } from './assemble';
import { JSON_PATH } from './census';
import type { FileSet, PlannedWrite } from './file-set';
import { StaleFileError } from './journal';
import { Plan } from './plan';
import { overruledComment } from './stale-edits';
import { bytesOnDisk, plainFile } from './stored-file';

function* toWrite(files: FileSet, path: string, text: string | null): Steps<PlannedWrite> {
  if (files.differsOnDisk(path)) throw new StaleFileError(path);
  const [problem] = files.broken.get(path) ?? [];
  if (problem) throw new SaveError(`Mend this first: ${formatProblem(problem)}`);
  const old = files.good.get(path);
  if (text === null) return { path, before: bytesOnDisk(old), after: undefined };

  const after = encodeText({
    ...(old ?? plainFile('')),
    text: /\.txt$/i.test(path) ? files.staleEdits.mark(path, text) : text,
  });
  try {
    // What could not be read back would stop the next start.
    const file = yield* files.parse(path, decodeText(after, files.nameOf(path)));
    return { path, before: bytesOnDisk(old), after, file };
  } catch (error) {
    throw error instanceof DataError ? new SaveError(error.message) : error;
  }
}

function valueIn(model: Model, { zone, subject, node }: Extract<Change, { op: 'rule' }>): string | null {
  const where = model.zone(zone);
  return (where && model.value(model.subjects.exact(subject), nodeKey(node), where)) ?? null;
}

/**
 * The file writes for some changes, and what the sender should hear about them. `seen` is the model as it was
 * when the command came, before any edit that reached the disk at the same time.
 */
export function* planWrites(
  files: FileSet,
  { model, layout }: Assembly,
  changes: readonly Change[],
  seen: Model,
): Steps<{ writes: PlannedWrite[]; notices: string[] }> {
  const plan = new Plan(layout, files);
  let { maxZoneId } = model;
  for (const change of changes) {
    plan.add(change);
    if ('id' in change) maxZoneId = Math.max(maxZoneId, change.id);
    yield;
  }
  const texts = yield* plan.finish(maxZoneId);
  for (const path of files.unsaved()) if (!texts.has(path)) texts.set(path, files.textOf(path) ?? null);

  const notices: string[] = [];
  for (const change of seen === model ? [] : changes) {
    yield;
    if (change.op !== 'rule' || valueIn(seen, change) === valueIn(model, change)) continue;
    const path = layout.filesOf(change.subject, change.zone).at(-1) ?? '';
    const text = texts.get(path);
    if (!text) continue;
    texts.set(path, appendLines(text, [overruledComment('a command', change.node, valueIn(model, change))]));
    notices.push(
      `${change.node} had just been edited in ${files.nameOf(path)}. This command won; the other value is kept there as a comment.`,
    );
  }
  if (files.readsJson) {
    if (files.differsOnDisk(JSON_PATH)) throw new StaleFileError(JSON_PATH);
    const [problem] = [...files.broken.values()].flat();
    if (problem) throw new SaveError(`Mend this first: ${formatProblem(problem)}`);
    notices.push(
      `Converted ${files.nameOf(JSON_PATH)} to flat files in ${files.nameOf('')}. The original is untouched, and is no longer read.`,
    );
  }
  const writes: PlannedWrite[] = [];
  for (const [path, text] of texts) {
    const write = yield* toWrite(files, path, text);
    if (write.before ?? write.after) writes.push(write);
    yield;
  }
  return { writes, notices };
}
