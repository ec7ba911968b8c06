import { Model } from '../../permissions/model';
import { refOf, subjectName } from '../../permissions/subjects/subjects';
import type { AreaDefinition, SubjectRef } from '../../permissions/types';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import type { Problem } from '../problems';
import { forEach, sorted, type Steps } from '../../permissions/steps';
import { Layout } from './layout';
import { baseName, parentOf } from './names';
import type { AreaRecord, FileRecord, SubjectRecord } from './records';

export interface Assembly {
  readonly model: Model;
  readonly layout: Layout;
  /** Problems between files, which no one file shows. */
  readonly problems: readonly Problem[];
}

/** Where a file is, as messages show it. */
type Locate = (path: string) => Pick<Problem, 'file' | 'line'>;

/** By path. */
export type Files = ReadonlyMap<string, { readonly record: FileRecord }>;

type Records<Kind extends FileRecord['kind']> = [path: string, record: Extract<FileRecord, { kind: Kind }>][];

export function areaOf(
  path: string,
  { name, priority, region }: AreaRecord,
  worldId: number,
): AreaDefinition {
  return { ...region, name: name ?? baseName(parentOf(path)), priority, worldId };
}

export function isNoOne(subject: SubjectRef): boolean {
  return subject.kind === 'player' && !subject.uuid && !/^[.*$]?\w{1,32}$/.test(subject.name ?? '');
}

class Assembler {
  private readonly model = new Model();
  private readonly layout = new Layout();
  private readonly problems: Problem[] = [];
  private readonly zoneByFolder = new Map<string, number>([['', SERVER_ZONE_ID]]);
  private readonly records: { [Kind in FileRecord['kind']]: Records<Kind> } = {
    server: [],
    world: [],
    area: [],
    subject: [],
  };

  constructor(private readonly locate: Locate) {}

  *build(files: Files): Steps<Assembly> {
    yield* forEach(yield* sorted([...files.keys()]), (path) =>
      this.note(path, files.get(path)?.record as FileRecord),
    );
    this.addWorlds();
    yield* this.addAreas();
    yield* this.addSubjects();
    const { model, layout, problems } = this;
    return { model, layout, problems };
  }

  private note(path: string, record: FileRecord): void {
    (this.records[record.kind] as [string, FileRecord][]).push([path, record]);
    if (record.kind === 'subject') return;
    if (record.kind === 'server') this.layout.zoneFiles.set(SERVER_ZONE_ID, path);
    const id = record.kind === 'server' ? record.maxZoneId : record.id;
    this.model.maxZoneId = Math.max(this.model.maxZoneId, id ?? 0);
  }

  private report(path: string, severity: Problem['severity'], message: string): void {
    this.problems.push({ ...this.locate(path), severity, message });
  }

  private claimId(path: string, wanted: number | undefined): number {
    const isFree = wanted !== undefined && wanted > SERVER_ZONE_ID && !this.model.zone(wanted);
    const id = isFree ? wanted : this.model.maxZoneId + 1;
    if (!isFree) {
      this.layout.renumbered.add(id);
      const cause = wanted === undefined ? 'this zone has no id' : `the id ${wanted} belongs to another zone`;
      this.report(path, 'warning', `${cause}, so it is renumbered to ${id}`);
    }
    this.layout.zoneFiles.set(id, path);
    this.zoneByFolder.set(parentOf(path), id);
    return id;
  }

  private addWorlds(): void {
    for (const [path, { id, dimId }] of this.records.world) {
      const twin = this.model.world(dimId);
      if (twin) {
        this.zoneByFolder.set(parentOf(path), twin.id);
        this.report(path, 'warning', `another folder is ${twin.world} too; the two are read as one world`);
      } else {
        this.model.apply({ op: 'world', id: this.claimId(path, id), dimId, exists: true });
      }
    }
  }

  private *addAreas(): Steps<void> {
    for (const [path, record] of this.records.area) {
      const worldId = this.zoneOf(path, parentOf(parentOf(path)));
      if (worldId === undefined) continue;
      const area = areaOf(path, record, worldId);
      if (this.model.areasNamed(area.name).some((other) => other.area.worldId === worldId)) {
        this.report(path, 'warning', `another area in this world is called ${area.name} too; rename one`);
      }
      this.model.apply({ op: 'area', id: this.claimId(path, record.id), area });
      yield;
    }
  }

  private *addSubjects(): Steps<void> {
    // Files with a UUID go first, so that one with only a name finds its player. The server's spelling leads.
    const order = ([path, { subject }]: Records<'subject'>[number]): number =>
      (subject.kind === 'player' && !subject.uuid ? 2 : 0) + (parentOf(parentOf(path)) === '' ? 0 : 1);
    const turns: Records<'subject'>[] = [[], [], [], []];
    yield* forEach(this.records.subject, (file) => turns[order(file)]?.push(file));
    for (const turn of turns) {
      for (const [path, record] of turn) {
        yield* this.addSubject(path, record);
        yield;
      }
    }
  }

  private *addSubject(path: string, record: SubjectRecord): Steps<void> {
    const zone = this.zoneOf(path, parentOf(parentOf(path)));
    if (zone === undefined) return;
    const subject = this.identify(record.subject);
    if (isNoOne(subject)) {
      this.report(
        path,
        'warning',
        `no player can be called "${subject.name}", so these rules apply to no one`,
      );
    }
    const others = this.layout.filesOf(subject, zone);
    if (others[0]) {
      const twin = this.locate(others[0]).file;
      this.report(
        path,
        'warning',
        `${twin} is for ${subjectName(subject)} too; where they differ, this one wins`,
      );
    }
    this.layout.setFiles(subject, zone, [...others, path]);
    this.model.apply({ op: 'rule-set', zone, subject, exists: true });
    yield* forEach(record.rules.values(), ({ node, value }) =>
      this.model.apply({ op: 'rule', zone, subject, node, value }),
    );
  }

  private identify(ref: SubjectRef): SubjectRef {
    const { subjects } = this.model;
    return refOf((ref.kind === 'player' && !ref.uuid ? subjects.player(ref) : subjects.exact(ref)) ?? ref);
  }

  /** Rules in a folder that no .xml file explains would be dropped without a word, so that is an error. */
  private zoneOf(path: string, folder: string): number | undefined {
    const zone = this.zoneByFolder.get(folder);
    if (zone !== undefined) return zone;
    const missing = `${folder}/${folder.includes('/') ? 'area' : 'world'}.xml`;
    this.report(
      path,
      'error',
      `${this.locate(missing).file} is missing; put it back, or remove the whole folder`,
    );
    return undefined;
  }
}

/** Builds the model that a set of files describes. */
export function assemble(files: Files, locate: Locate): Steps<Assembly> {
  return new Assembler(locate).build(files);
}
