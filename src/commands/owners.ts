import type { Command } from '../../grammar/command';
import type { PermissionCalculator } from '../permissions/resolving/permission-calculator';
import type { Zone } from '../permissions/types';
import { standingOf } from '../permissions/zones/protection';

/** What an owner may run for their area with no node, by the word after `/area`. */
export const OWNERS_WORDS: ReadonlySet<string | undefined> = new Set([
  'trust',
  'untrust',
  'flag',
  'info',
  'show',
]);
export const OWNERS_COMMANDS: ReadonlySet<Command['kind']> = new Set([
  'trust',
  'areaFlag',
  'areaInfo',
  'showArea',
]);

/** The areas that a player owns by name, and those of the calculator's zones that they own through a group. */
export function ownedZones({ subjects, zones }: PermissionCalculator): Zone[] {
  return subjects.flatMap((subject) => {
    if ('own' in subject) return [];
    const candidates = subject.kind === 'player' ? [...subject.rules.keys()] : zones;
    return candidates.filter((zone) => zone.kind !== 'server' && standingOf(subject, zone) === 'owner');
  });
}
