// What a launch has changed in the server's folder, and the way back.
import { mkdir, rm } from 'node:fs/promises';
import { runAtOnce } from '../../permissions/steps';
import { replaceFile } from '../../storage/durable';
import { editProperties, parseProperties } from '../../storage/formats/properties';
import { decodeText, encodeText, readBytes } from '../../storage/formats/text';
import { DataError, Report } from '../../storage/problems';
import type { ServerFolder } from '../../storage/server-folder';
import { saveSettings, type SettingEdits } from '../../storage/settings-editor';

export const PROPERTIES_FILE = 'server.properties';
export const LAUNCH_FOLDER = '.zonewarden/launch';
export const ORIGINAL_FILE = `${LAUNCH_FOLDER}/server.properties.original`;
const RECORD_FILE = `${LAUNCH_FOLDER}/changes.json`;
/** What the game writes above the keys at each start: a title, and the date. */
const GAMES_COMMENT = /^#(Minecraft server properties|\w{3} \w{3} \d\d \d\d:\d\d:\d\d .*\d{4})$/;

export interface PropertyChange {
  readonly key: string;
  /** Null if the file did not have the key. */
  readonly before: string | null;
  readonly after: string;
}

export interface Takeover {
  readonly properties: readonly PropertyChange[];
  /** The gateway's own settings, as they were. */
  readonly settings: SettingEdits;
}

function isChange({ key, before, after }: PropertyChange): boolean {
  return (
    typeof key === 'string' && typeof after === 'string' && (before === null || typeof before === 'string')
  );
}

/** Undefined if the folder has not been taken over. */
export function readTakeover(folder: ServerFolder): Takeover | undefined {
  const text = folder.read(RECORD_FILE);
  if (text === undefined) return undefined;
  try {
    const takeover = JSON.parse(text) as Takeover;
    if (takeover.properties.every(isChange) && Object.keys(takeover.settings)) return takeover;
  } catch {
    // Reported below.
  }
  throw DataError.at(
    RECORD_FILE,
    1,
    `is damaged. Copy ${ORIGINAL_FILE} over ${PROPERTIES_FILE}, and remove ${LAUNCH_FOLDER}`,
  );
}

function bytesOf(folder: ServerFolder, file: string): Buffer | undefined {
  return readBytes(folder.path(file), file);
}

function valuesOf(text: string): Map<string, string> {
  return new Map(parseProperties(text, new Report('')).map(({ key, value }) => [key, value]));
}

function edited(bytes: Buffer, values: readonly (readonly [string, string | null])[]): Buffer {
  const file = decodeText(bytes, PROPERTIES_FILE);
  const edit = (text: string, pairs: typeof values): string =>
    runAtOnce(
      editProperties(text, new Map(pairs.map(([key, value]) => [key, { key, value }])), (key) => key),
    );
  const text = edit(file.text, values);
  // The editor keeps a remark after true or false, which the game would read as a part of the value.
  const written = valuesOf(text);
  const remarked = values.filter(([key, value]) => (written.get(key) ?? null) !== value);
  const without = edit(
    text,
    remarked.map(([key]) => [key, null]),
  );
  return encodeText({ ...file, text: edit(without, remarked) });
}

/** The record is written first, so that there is a way back from any point. */
export async function changeProperties(
  folder: ServerFolder,
  changes: readonly PropertyChange[],
  settings: SettingEdits = {},
): Promise<void> {
  const earlier = readTakeover(folder);
  if (earlier && changes.length === 0) return;
  const bytes = bytesOf(folder, PROPERTIES_FILE) ?? Buffer.alloc(0);
  if (!earlier) {
    // Both files hold a password.
    await mkdir(folder.path(LAUNCH_FOLDER), { recursive: true, mode: 0o700 });
    await replaceFile(folder.path(ORIGINAL_FILE), bytes);
  }
  const properties = new Map(earlier?.properties.map((change) => [change.key, change]));
  for (const change of changes) {
    const last = properties.get(change.key);
    // A value of ours is nothing to go back to, but one that someone has set since is.
    properties.set(change.key, last?.after === change.before ? { ...change, before: last.before } : change);
  }
  const takeover: Takeover = {
    properties: [...properties.values()],
    settings: earlier?.settings ?? settings,
  };
  await replaceFile(folder.path(RECORD_FILE), `${JSON.stringify(takeover, undefined, 2)}\n`);
  const values = changes.map(({ key, after }) => [key, after] as const);
  await replaceFile(folder.path(PROPERTIES_FILE), edited(bytes, values));
}

function contentOf(bytes: Buffer): { values: string; comments: string[] } {
  const { text } = decodeText(bytes, PROPERTIES_FILE);
  const comments = text
    .split(/\r\n?|\n/)
    .filter((line) => /^\s*[#!]/.test(line) && !GAMES_COMMENT.test(line));
  return { values: JSON.stringify([...valuesOf(text)].sort()), comments };
}

/** Whether `original` has all that `bytes` says, in whatever order and spelling. */
function covers(original: Buffer, bytes: Buffer): boolean {
  const [was, is] = [contentOf(original), contentOf(bytes)];
  return was.values === is.values && is.comments.every((comment) => was.comments.includes(comment));
}

/** Undoes the takeover. `kept` are the keys of ours that someone has changed since. */
export async function putBack(
  folder: ServerFolder,
  { properties, settings }: Takeover,
): Promise<{ isExact: boolean; kept: string[] }> {
  const [original, current] = [bytesOf(folder, ORIGINAL_FILE), bytesOf(folder, PROPERTIES_FILE)];
  const ours = properties.filter(({ key, after }) => folder.properties.get(key) === after);
  const values = ours.map(({ key, before }) => [key, before] as const);
  const restored = current ? edited(current, values) : (original ?? Buffer.alloc(0));
  const isExact = original !== undefined && covers(original, restored);
  await replaceFile(folder.path(PROPERTIES_FILE), isExact ? original : restored);
  await saveSettings(folder, { ...settings, launch: '' });
  await rm(folder.path(LAUNCH_FOLDER), { recursive: true, force: true });
  const isEdited = ({ key, before, after }: PropertyChange): boolean =>
    ![before, after].includes(folder.properties.get(key) ?? null);
  return { isExact, kept: isExact ? [] : properties.filter(isEdited).map(({ key }) => key) };
}
