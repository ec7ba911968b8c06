import type { HistoryEntry } from '../../permissions/changes/history';
import type { Model } from '../../permissions/model';
import type { AreaZone, WorldZone } from '../../permissions/types';
import type { Protectable } from '../../permissions/zones/protection';
import { freeName } from '../importer';
import { oldImports } from './old-imports';
import { AREA_SUFFIXES, type AreaPlugin, type Source } from './planned';
import { readRecord, sourceKey } from './record';

/** The areas that imports have made in a world, whatever they are called now. */
export class EarlierAreas {
  readonly sources = new Map<AreaZone, Source>();
  /** Those of release aa24934, and the world if it wrote there. */
  readonly old = new Set<Protectable>();
  private readonly bySource = new Map<string, AreaZone>();

  constructor(
    model: Model,
    world: WorldZone,
    plugin: AreaPlugin,
    history: readonly HistoryEntry[],
    ids: readonly string[],
  ) {
    for (const zone of world.areas.all()) {
      const record = readRecord(model, zone);
      if (record?.plugin === plugin) this.add(zone, record.source);
    }
    if (plugin !== 'worldguard') return;
    const idsByName = new Map(ids.map((id) => [freeName(id, AREA_SUFFIXES[plugin], () => false), id]));
    for (const [zone, name] of oldImports(world, history)) {
      if (readRecord(model, zone)) continue;
      this.old.add(zone);
      const stem = idsByName.has(name) ? name : name.replace(/_wg\d*$/, '');
      const names = idsByName.has(stem) ? [stem] : stem.split('_and_');
      if (zone.kind === 'area')
        this.add(zone, { ids: names.map((each) => idsByName.get(each) ?? each).sort(), piece: 0 });
    }
  }

  of(source: Source): AreaZone | undefined {
    return this.bySource.get(sourceKey(source));
  }

  /** Of two copies, the older is the one to update. */
  private add(zone: AreaZone, source: Source): void {
    this.sources.set(zone, source);
    if (zone.id < (this.of(source)?.id ?? Infinity)) this.bySource.set(sourceKey(source), zone);
  }
}
