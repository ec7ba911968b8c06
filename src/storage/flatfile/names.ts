import { dimensionNumber } from '../../permissions/zones/worlds';

const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

function percentEncode(text: string): string {
  return [...Buffer.from(text)]
    .map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`)
    .join('');
}

/** A group's file is named after it, so a name that cannot be a file's is encoded, and read back whole. */
export function groupFileName(group: string): string {
  const encoded = group.replace(/[<>:"/\\|?*%\p{Cc}]|^[.~#\s]|\s$/gu, percentEncode);
  return `${RESERVED_ON_WINDOWS.test(encoded) ? encoded.replace(/^./, percentEncode) : encoded}.txt`;
}

export function nameOfFile(fileName: string): string {
  const stem = fileName.replace(/\.txt$/i, '').trim();
  try {
    return decodeURIComponent(stem);
  } catch {
    return stem;
  }
}

/** For files and folders whose content says what they are. Safe on Windows. */
export function safeName(name: string): string {
  const plain = name.replace(/[^\w-]/g, '_').slice(0, 64) || '_';
  return RESERVED_ON_WINDOWS.test(plain) || /^(groups|players)$/i.test(plain) ? `${plain}_` : plain;
}

export function worldFolderName(world: string): string {
  const dimension = dimensionNumber(world);
  return dimension ? `WORLD_${dimension}` : safeName(world);
}

export function joinPath(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export type FileKind = 'server' | 'world' | 'area' | 'group' | 'player';

/** What a path inside the store holds. Editors' backups, swap files and the like hold nothing. */
export function kindOf(path: string): FileKind | undefined {
  const parts = path.toLowerCase().split('/');
  const name = parts.at(-1) ?? '';
  if (/^[.#]|^~\$/.test(name)) return undefined;
  if (name.endsWith('.txt') && parts.length <= 4) {
    return parts.at(-2) === 'groups' ? 'group' : parts.at(-2) === 'players' ? 'player' : undefined;
  }
  const kind = (['server', 'world', 'area'] as const)[parts.length - 1];
  return name === `${kind}.xml` ? kind : undefined;
}
