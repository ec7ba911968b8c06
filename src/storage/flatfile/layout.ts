import { subjectKey } from '../../permissions/subjects/subjects';
import type { SubjectRef } from '../../permissions/types';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';

/** Which files hold which parts of the model. */
export class Layout {
  /** Each zone's .xml file. */
  readonly zoneFiles = new Map<number, string>([[SERVER_ZONE_ID, 'server.xml']]);
  /** Zones whose id on disk is missing or taken. The next save writes the new one. */
  readonly renumbered = new Set<number>();
  private readonly subjectFiles = new Map<string, Map<number, readonly string[]>>();

  /** Usually one file. People copy files, so there can be more; the last one wins. */
  filesOf(subject: SubjectRef, zone: number): readonly string[] {
    return this.subjectFiles.get(subjectKey(subject))?.get(zone) ?? [];
  }

  zonesOf(subject: SubjectRef): number[] {
    return [...(this.subjectFiles.get(subjectKey(subject))?.keys() ?? [])];
  }

  /** Gives each of a zone's subject files the path that `move` returns for it. */
  moveFiles(zone: number, move: (path: string) => string): void {
    for (const zones of this.subjectFiles.values()) {
      const paths = zones.get(zone);
      if (paths) zones.set(zone, paths.map(move));
    }
  }

  setFiles(subject: SubjectRef, zone: number, paths: readonly string[]): void {
    const key = subjectKey(subject);
    const zones = this.subjectFiles.get(key) ?? new Map<number, readonly string[]>();
    if (paths.length > 0) zones.set(zone, paths);
    else zones.delete(zone);
    if (zones.size > 0) this.subjectFiles.set(key, zones);
    else this.subjectFiles.delete(key);
  }
}
