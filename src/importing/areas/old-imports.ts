// Release aa24934 left no record in the areas that it imported, and kept their rules on generated groups.
import type { Draft } from '../../permissions/changes/draft';
import type { HistoryEntry } from '../../permissions/changes/history';
import { KEYS } from '../../permissions/nodes/nodes';
import { isGenerated } from '../../permissions/subjects/audiences';
import type { WorldZone, Zone } from '../../permissions/types';
import { generatedIn, upgradeProtection } from '../../permissions/zones/generated-groups';
import { type Protectable, setSetting, unprotect } from '../../permissions/zones/protection';
import { PROPERTIES } from '../worldguard/properties';

/** Its import wrote this wherever it stopped building, and its `/area protect` never did. */
const SIGNATURE = 'fe.protection.damageto.player';

/** The zones of a world that it imported into, each with the name that it gave. The history may not go back so far. */
export function oldImports(world: WorldZone, history: readonly HistoryEntry[]): Map<Protectable, string> {
  const names = new Map<number, string>();
  for (const { command, changes } of history) {
    if (!command.startsWith('zonewarden import ')) continue;
    if (changes.some((change) => change.op === 'rule' && change.node === KEYS.zoneImported)) continue;
    for (const change of changes) {
      if (change.op === 'area' && change.area) names.set(change.id, change.area.name);
      if (change.op === 'rule' && change.zone === world.id && isGenerated(change.subject))
        names.set(world.id, '');
    }
  }
  const isSigned = (zone: Zone): boolean =>
    generatedIn(zone).some((group) => group.rules.get(zone)?.get(SIGNATURE)?.value === 'true');
  const zones = [...(generatedIn(world).length > 0 ? [world] : []), ...world.areas.all()].filter(
    (zone) => names.has(zone.id) || isSigned(zone),
  );
  return new Map(
    zones.map((zone) => [zone, names.get(zone.id) ?? (zone.kind === 'area' ? zone.area.name : '')]),
  );
}

/** Takes out all that it may have written. */
export function clearOldImport(draft: Draft, zone: Protectable): void {
  upgradeProtection(draft, zone);
  unprotect(draft, zone);
  if (zone.kind === 'area')
    for (const key of PROPERTIES.values()) setSetting(draft, zone, draft.model.everyone, key, null);
}
