import { KEYS } from '../../permissions/nodes/nodes';
import { EFFECT_KEYS, parseGameMode } from '../../permissions/zones/zone-effects';
import { groupOf } from './flag-values';
import { type GuardedRegion, lineage } from './regions-file';

/** The flags that hold text. */
export const PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['greeting', KEYS.zoneEntry],
  ['farewell', KEYS.zoneExit],
  ['game-mode', EFFECT_KEYS.gameMode],
]);

/** Undefined if the region does not set it for everyone, or sets no game mode that we know. */
export function propertyOf(region: GuardedRegion, flag: string): string | undefined {
  const text = groupOf(region, flag) === 'all' ? region.flags.get(flag)?.values[0] : undefined;
  return text && flag === 'game-mode' ? parseGameMode(text.replace(/^minecraft:/i, '')) : text;
}

/** By key. A parent that lies around the region has given its message already. */
export function propertiesOf(region: GuardedRegion, around: readonly GuardedRegion[]): [string, string][] {
  return [...PROPERTIES].flatMap(([flag, key]) => {
    const setter = lineage(region).find(({ flags }) => flags.has(flag));
    const isSaid = flag !== 'game-mode' && around.some((other) => other === setter);
    const text = setter && !isSaid && propertyOf(setter, flag);
    return text ? [[key, text]] : [];
  });
}
