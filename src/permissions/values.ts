import { distance } from 'fastest-levenshtein';
import { holdsFreeText, KEYS, nodeKey } from './nodes';
import type { Registry } from './registry';
import { parseSpawn } from './spawn-location';

const MEANS_NO = /^(no?|deny|denied|off|0|f|disabled?|never|none|block(ed)?|forbid(den)?)$/i;
const MEANS_YES = /^(y(es)?|allow(ed)?|on|1|t|enabled?)$/i;
const SWITCHES: ReadonlySet<string> = new Set([KEYS.spawnBed, KEYS.zoneHidden, KEYS.promotion]);

function sortedLetters(word: string): string {
  return [...word].sort().join('');
}

/** The boolean that a value is a slip for: `flase`, `"false"`, `false;`, `= false`, `false not yet`. */
function mistypedBoolean(value: string): string | undefined {
  const word = /^[^\p{L}\p{N}]*(\p{L}*)/u.exec(value)?.[1]?.toLowerCase() ?? '';
  const isOneWord = !/[\p{L}\p{N}]\s+[\p{L}\p{N}]/u.test(value);
  if (word === 'false' || (word === 'true' && isOneWord)) return word;
  if (!isOneWord || word.length > 6) return undefined;
  return ['false', 'true'].find(
    (boolean) =>
      sortedLetters(word) === sortedLetters(boolean) ||
      // One letter from "true" are words such as "tree", which allow either way.
      (distance(word, boolean) === 1 && (boolean === 'false' || word.length !== 4)),
  );
}

/**
 * Why a value cannot be what its author meant, if it cannot. Any text but `false` allows, so a slip here
 * would open the server up.
 */
export function valueProblem(registry: Registry, node: string, value: string): string | undefined {
  const key = nodeKey(node);
  if (key === KEYS.priority) {
    return /^\s*[-+]?\d{1,9}\s*$/.test(value) ? undefined : `a priority is a whole number, not "${value}"`;
  }
  if (key === KEYS.spawn && value.trim() && !parseSpawn(value)) {
    return `"${value}" is not a location; write it as [x,y,z,dim=0,pitch=0,yaw=0]`;
  }
  if (value === 'true' || value === 'false' || holdsFreeText(key)) return undefined;

  const description = registry.describe(key);
  if (description?.property && !SWITCHES.has(key)) return undefined;
  const word = value.replace(/\s*[#!;].*$/s, '').trim();
  const isPermission = description !== undefined || key.endsWith('*');
  const meant = mistypedBoolean(value) ?? (isPermission && MEANS_NO.test(word) ? 'false' : undefined);
  if (meant)
    return `${node} has the value "${value}", which is neither true nor false. Did you mean ${meant}?`;
  if (!isPermission || MEANS_YES.test(word)) return undefined;
  return `${node} is a permission, so its value must be true or false, not "${value}"`;
}
