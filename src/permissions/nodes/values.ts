import { distance } from 'fastest-levenshtein';
import { sortedLetters } from './nearest';
import { GROUP_LIST_KEYS, holdsFreeText, KEYS, nodeKey } from './nodes';
import type { Registry } from './registry';
import { ROLE_KEYS } from '../subjects/roles';
import { parseSpawn } from '../zones/spawn-location';
import { sanctionProblem } from '../subjects/sanctions';
import { grantProblem, isGrantKey, parseEnd } from '../subjects/temporary';
import { plotDoubt } from '../zones/plots';
import { PROTECTION_KEYS } from '../zones/protection';
import { waypointDoubt } from '../zones/waypoints';
import { effectDoubt } from '../zones/zone-effects';

const MEANS_NO = /^(no?|deny|denied|off|0|f|disabled?|never|none|block(ed)?|forbid(den)?)$/i;

const SWITCHES: ReadonlySet<string> = new Set([
  KEYS.spawnBed,
  KEYS.zoneHidden,
  KEYS.promotion,
  ROLE_KEYS.mute,
  ROLE_KEYS.commandFeedback,
  ROLE_KEYS.bypassPlayerLimit,
]);

/** The boolean that a value is a slip for: `flase`, `"false"`, `false;`, `= false`, `false not yet`. */
function mistypedBoolean(value: string, isPermission: boolean): string | undefined {
  const word = /^[^\p{L}\p{N}]*(\p{L}*)/u.exec(value)?.[1]?.toLowerCase() ?? '';
  const isOneWord = !/[\p{L}\p{N}]\s+[\p{L}\p{N}]/u.test(value);
  if (word === 'false' || (word === 'true' && isOneWord)) return word;
  if (!isOneWord || word.length > 7) return undefined;
  if (
    isPermission &&
    (MEANS_NO.test(word || value.trim()) || (word.startsWith('f') && distance(word, 'false') <= 3))
  )
    return 'false';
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
  if (isGrantKey(key)) return grantProblem(node, value);
  if ((key === KEYS.mute || key === KEYS.ban) && registry.get(key)) return sanctionProblem(value);
  if (key === KEYS.playerSeen && registry.get(key) && parseEnd(value) === undefined)
    return `"${value}" is not a day; write it as 2030-01-31`;
  if (key === KEYS.priority) {
    return /^\s*[-+]?\d{1,9}\s*$/.test(value) ? undefined : `a priority is a whole number, not "${value}"`;
  }
  if (key === KEYS.spawn && value.trim() && !parseSpawn(value)) {
    return `"${value}" is not a location; write it as [x,y,z,dim=0,pitch=0,yaw=0]`;
  }
  const names = key === KEYS.playerName ? 'name' : GROUP_LIST_KEYS.has(key) ? 'groups' : undefined;
  if (names && /^\s*(["']).*\1\s*$/.test(value)) return `write the ${names} without quotes`;
  if (value === 'true' || value === 'false' || holdsFreeText(key)) return undefined;
  if (PROTECTION_KEYS.has(key)) return `${node} must be true or false, not "${value}"`;

  const description = registry.describe(key);
  if (description?.property && !SWITCHES.has(key)) return undefined;
  // A node that nothing registers may be a plugin's property, for which empty text is fine.
  const isPermission = description !== undefined || key.endsWith('*');
  if (value === '' && !description?.property && (isPermission || key.startsWith('command.')))
    return `${node} has no value; add true or false, or remove it`;
  const meant = mistypedBoolean(value.replace(/\s+[#!;].*$/s, ''), isPermission);
  return meant && `${node} has the value "${value}", which is neither true nor false. Did you mean ${meant}?`;
}

/** Says so if a permission holds some other text than a boolean. That is legal, and allows. */
export function valueDoubt(registry: Registry, node: string, value: string): string | undefined {
  const ofPlots = registry.modules.includes('plots') && plotDoubt(nodeKey(node), value);
  if (ofPlots) return ofPlots;
  const description = registry.describe(node);
  if (description?.property) return effectDoubt(nodeKey(node), value) ?? waypointDoubt(nodeKey(node), value);
  if (!description || value === 'true' || value === 'false') return undefined;
  return `${node} is a permission, and "${value}" allows it, as any text but false does. Write true or false`;
}
