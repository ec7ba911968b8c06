import { replaceFile } from './durable';
import { appendLines } from './formats/properties';
import { decodeText, encodeText, readBytes } from './formats/text';
import { DataError, Report } from './problems';
import type { ServerFolder } from './server-folder';
import { defaultSettingsText, readSettings, type Settings, SETTINGS_FILE } from './settings';

export type SettingEdits = Partial<Pick<Settings, 'launch' | 'host' | 'port' | 'max-players'>>;

function settingLine(key: string, value: string): string {
  if (/^([\w./][\w ./@=+-]*)?$/.test(value)) return `${key}: ${value}`.trim();
  // In ASCII, which suits a file in any encoding.
  const escape = (c: string): string => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${key}: ${JSON.stringify(value).replace(/[^ -~]/g, escape)}`;
}

/** Rewrites those settings' lines, and leaves the rest of the file as it is. */
export async function saveSettings(folder: ServerFolder, edits: SettingEdits): Promise<void> {
  const path = folder.path(SETTINGS_FILE);
  const file = decodeText(
    readBytes(path, SETTINGS_FILE) ?? Buffer.from(defaultSettingsText()),
    SETTINGS_FILE,
  );
  let { text } = file;
  for (const [key, value] of Object.entries(edits)) {
    const line = settingLine(key, String(value));
    // With the lines that a long value runs on to.
    const old = new RegExp(
      String.raw`^[ \t\u00a0]*${key.replace('-', '[-_ ]?')}[ \t]*[:=].*(\r?\n[ \t]+(?![a-z][\w-]*[ \t]*[:=])[^\s#].*)*`,
      'gim',
    );
    text = old.test(text) ? text.replace(old, () => line) : appendLines(text, [line]);
  }
  const report = new Report(SETTINGS_FILE);
  const saved = readSettings(text, report);
  if (report.failed || Object.entries(edits).some(([key, value]) => saved[key as keyof Settings] !== value))
    throw DataError.at(SETTINGS_FILE, 1, 'cannot be changed in this layout; write each setting on one line');
  await replaceFile(path, encodeText({ ...file, text }));
}
