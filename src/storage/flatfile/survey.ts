import type { Registry } from '../../permissions/nodes/registry';
import { JsonFile } from '../formats/json';
import { decodeText, readBytes } from '../formats/text';
import { causeOf, DataError } from '../problems';
import type { ServerFolder } from '../server-folder';
import { forEach, runAtOnce, type Steps } from '../../permissions/steps';
import { JSON_PATH } from './census';
import type { FileSet, Survey } from './file-set';
import { type FileWrite, sameBytes } from './journal';
import { MISSING, scan, stampOf } from './scan';
import { convertSingleJson } from './single-json';
import { bytesOnDisk, parseFile, plainFile, type StoredFile } from './stored-file';

const MAX_JSON_BYTES = 128 * 2 ** 20;

function noteBroken(survey: Survey, path: string, error: unknown): void {
  if (!(error instanceof DataError)) throw error;
  survey.broken.set(path, [...(survey.broken.get(path) ?? []), ...error.problems]);
}

function attempt(survey: Survey, path: string, read: () => void): void {
  try {
    read();
  } catch (error) {
    noteBroken(survey, path, error);
  }
}

function readJson(survey: Survey, files: FileSet, folder: ServerFolder, registry: Registry): void {
  const name = files.nameOf(JSON_PATH);
  const converted = new Map<string, StoredFile>();
  attempt(survey, JSON_PATH, () => {
    const json = new JsonFile(folder.read(name, MAX_JSON_BYTES) ?? '', name);
    for (const [path, { text, lines }] of convertSingleJson(json)) {
      attempt(survey, JSON_PATH, () =>
        converted.set(path, {
          ...runAtOnce(parseFile(path, name, plainFile(text), registry, lines)),
          origin: 'json',
        }),
      );
    }
  });
  if (survey.broken.has(JSON_PATH)) return;
  for (const [path, file] of converted) survey.changed.set(path, file);
  for (const [path, { origin }] of files.good)
    if (origin !== 'starter' && !converted.has(path)) survey.gone.push(path);
}

/** Reads what has changed, as if the `pending` writes were done. Given `suspects`, it looks nowhere else. */
export function* survey(
  files: FileSet,
  folder: ServerFolder,
  registry: Registry,
  pending: readonly FileWrite[],
  suspects?: ReadonlySet<string>,
): Steps<Survey> {
  const doubts = suspects && { stamps: files.stamps, folders: files.folders, suspects };
  const listing = yield* scan(folder.permissions, doubts);
  const overlay = new Map(pending.map(({ path, after }) => [path, after]));
  for (const [path, after] of overlay) {
    if (after) listing.files.set(path, 'pending');
    else listing.files.delete(path);
  }
  const jsonStamp = stampOf(files.pathOf(JSON_PATH));
  const [stamps, folders] = [new Map<string, string>(), new Set<string>()];
  yield* forEach(listing.folders.keys(), (path) => folders.add(path));
  for (const part of [listing.folders, listing.files])
    yield* forEach(part, ([path, stamp]) => stamps.set(path, stamp));
  stamps.set(JSON_PATH, jsonStamp);
  const found: Survey = {
    stamps,
    folders,
    paths: [...listing.files.keys(), ...(jsonStamp === MISSING ? [] : [JSON_PATH])],
    changed: new Map(),
    broken: new Map(),
    gone: [],
  };
  const isAsBefore = (path: string): boolean =>
    files.stamps.get(path) === stamps.get(path) && !files.broken.has(path) && !overlay.has(path);
  for (const [path, error] of listing.unreadable) {
    found.broken.set(path, DataError.at(files.nameOf(path), 1, `cannot be read: ${causeOf(error)}`).problems);
  }

  if (
    jsonStamp !== MISSING &&
    ![...listing.files.keys()].some((path) => path.toLowerCase() === 'server.xml')
  ) {
    const advice =
      'the rules are still in permissions.json. Move this file away, run "p save" to convert them, and merge it in';
    for (const path of listing.files.keys())
      found.broken.set(path, DataError.at(files.nameOf(path), 1, advice).problems);
    if (!isAsBefore(JSON_PATH) || !files.readsJson) readJson(found, files, folder, registry);
    return found;
  }

  const doubtful: string[] = [];
  yield* forEach(listing.files.keys(), (path) => isAsBefore(path) || doubtful.push(path));
  for (const path of doubtful) {
    try {
      const name = files.nameOf(path);
      const bytes = overlay.get(path) ?? readBytes(files.pathOf(path), name);
      if (!bytes) throw DataError.at(name, 1, 'cannot be read: it has gone, or is a link to nothing');
      if (!sameBytes(bytes, bytesOnDisk(files.good.get(path))))
        found.changed.set(path, yield* parseFile(path, name, decodeText(bytes, name), registry));
    } catch (error) {
      noteBroken(found, path, error);
    }
    yield;
  }
  // Rules that seem to be gone may have moved to a file that cannot be read, so they stay until it can.
  if ([...found.broken.keys()].every((path) => files.good.has(path))) {
    yield* forEach(files.good, ([path, { origin }]) => {
      if (origin !== 'starter' && !listing.files.has(path)) found.gone.push(path);
    });
  }
  return found;
}

/** Names the files that have lost rules or cannot be read, as they do for a moment when an editor saves in two steps. */
export function possiblyHalfSaved({ changed, broken, gone, stamps }: Survey, files: FileSet): string {
  const losesRules = ([path, { record }]: [string, StoredFile]): boolean => {
    const old = files.good.get(path)?.record;
    return (
      old?.kind === 'subject' &&
      record.kind === 'subject' &&
      [...old.rules.keys()].some((key) => !record.rules.has(key))
    );
  };
  const newlyBroken = [...broken.keys()].filter((path) => files.stamps.get(path) !== stamps.get(path));
  const paths = [...gone, ...newlyBroken, ...[...changed].filter(losesRules).map(([path]) => path)];
  return paths.map((path) => `${path} ${stamps.get(path)}`).join();
}
