import { isDeepStrictEqual } from 'node:util';
import type { Change } from '../../permissions/changes/changes';
import type { HistoryEntry } from '../../permissions/changes/history';
import { refOf, subjectKey, SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import type { Subject, SubjectRef } from '../../permissions/types';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import { forEach, runInSlices, type Steps } from '../../permissions/steps';
import { areaOf, type Assembly, type Files, isNoOne } from './assemble';
import { parentOf } from './names';
import type { AreaRecord, FileRecord, SubjectRecord } from './records';

/** A patch is applied in one turn, so a larger edit is left to a new model. */
const MAX_CHANGES = 2000;

export type Patch = Pick<HistoryEntry, 'changes' | 'inverses'>;

/** What the edited files said before, by path. Undefined for one that is new. */
type Earlier = ReadonlyMap<string, FileRecord | undefined>;

/**
 * Works out the changes for edits whose meaning depends on no other file. Each method returns false where it does, or
 * where a warning would come or go: two files for one subject, two spellings of a name, an id that is taken.
 */
class Patcher {
  private readonly changes: Change[] = [];
  private readonly layoutEdits: (() => void)[] = [];
  private readonly zoneByFolder = new Map<string, number>();
  /** Who has used each id, name and rule set in this patch, since the model does not show that yet. */
  private readonly claims = new Map<string, string>();
  private maxZoneId = 0;

  constructor(
    private readonly assembly: Assembly,
    private readonly earlier: Earlier,
    private readonly files: Files,
  ) {}

  *plan(): Steps<boolean> {
    const { earlier, files } = this;
    yield* forEach(this.assembly.layout.zoneFiles, ([id, path]) => this.zoneByFolder.set(parentOf(path), id));
    // An area comes before its rules, and goes after them.
    const turnOf = (path: string): number => (!/\.xml$/i.test(path) ? 1 : files.has(path) ? 0 : 2);
    for (const path of [...earlier.keys()].sort((a, b) => turnOf(a) - turnOf(b))) {
      const isPlain = yield* this.file(path, earlier.get(path), files.get(path)?.record);
      if (!isPlain || this.changes.length > MAX_CHANGES) return false;
      yield;
    }
    return true;
  }

  apply(): Patch {
    const { changes } = this;
    const { model } = this.assembly;
    for (const edit of this.layoutEdits) edit();
    model.maxZoneId = Math.max(model.maxZoneId, this.maxZoneId);
    return { changes, inverses: changes.map((change) => model.apply(change)) };
  }

  private *file(path: string, before?: FileRecord, after?: FileRecord): Steps<boolean> {
    const kind = (after ?? before)?.kind;
    if (kind === 'subject') return yield* this.subject(path, before as SubjectRecord, after as SubjectRecord);
    // The ids that such zones are given depend on all the others.
    if (this.assembly.layout.renumbered.size > 0) return false;
    if (kind === 'area') return this.area(path, before as AreaRecord, after as AreaRecord);
    if (before?.kind !== 'server' || after?.kind !== 'server') return false;
    this.maxZoneId = after.maxZoneId ?? 0;
    return this.maxZoneId >= (before.maxZoneId ?? 0);
  }

  private area(path: string, before?: AreaRecord, after?: AreaRecord): boolean {
    const { model, layout } = this.assembly;
    const [folder, record] = [parentOf(path), (after ?? before) as AreaRecord];
    const [id = 0, worldId] = [record.id, this.zoneByFolder.get(parentOf(folder))];
    const zone = model.zone(id);
    const isItsOwn = before ? layout.zoneFiles.get(id) === path : !zone && !this.zoneByFolder.has(folder);
    if (id <= SERVER_ZONE_ID || worldId === undefined || !isItsOwn || !this.claim(`id ${id}`, path))
      return false;
    for (const version of [before, after]) {
      const name = version && areaOf(path, version, worldId).name.toLowerCase();
      if (name === undefined) continue;
      const isShared = model.areasNamed(name).some((other) => other !== zone && other.parent.id === worldId);
      if (isShared || !this.claim(`area ${worldId} ${name}`, path)) return false;
    }
    const area = after ? areaOf(path, after, worldId) : null;
    if (zone?.kind !== 'area' || !isDeepStrictEqual(zone.area, area))
      this.changes.push({ op: 'area', id, area });
    this.layoutEdits.push(() => (after ? layout.zoneFiles.set(id, path) : layout.zoneFiles.delete(id)));
    this.zoneByFolder.set(folder, id);
    if (after) return true;
    const left = [...(zone?.subjects ?? [])].flatMap((subject) => layout.filesOf(subject, id));
    return !left.some((file) => this.files.has(file));
  }

  private *subject(path: string, before?: SubjectRecord, after?: SubjectRecord): Steps<boolean> {
    const { model, layout } = this.assembly;
    const ref = ((after ?? before) as SubjectRecord).subject;
    const known = ref.kind === 'player' && !ref.uuid ? model.subjects.player(ref) : model.subjects.exact(ref);
    const subject = refOf(known ?? ref);
    const zone = this.zoneByFolder.get(parentOf(parentOf(path)));
    if (zone === undefined || !isDeepStrictEqual(layout.filesOf(subject, zone), before ? [path] : []))
      return false;
    if (before && after) {
      if (!isDeepStrictEqual(before.subject, after.subject)) return false;
    } else {
      if (!this.isUnambiguous(ref, known) || !this.claim(`set ${zone} ${subjectKey(subject)}`, path))
        return false;
      if (!(after ? this.hasZoneFile(zone) : yield* this.keepsItsName(subject, zone))) return false;
      this.layoutEdits.push(() => layout.setFiles(subject, zone, after ? [path] : []));
    }
    if (!before) this.changes.push({ op: 'rule-set', zone, subject, exists: true });
    yield* forEach(before?.rules ?? [], ([key, { node }]) => {
      if (!after?.rules.has(key)) this.changes.push({ op: 'rule', zone, subject, node, value: null });
    });
    yield* forEach(after?.rules ?? [], ([key, { node, value }]) => {
      const old = before?.rules.get(key);
      if (old?.value !== value || old.node !== node)
        this.changes.push({ op: 'rule', zone, subject, node, value });
    });
    if (!after) this.changes.push({ op: 'rule-set', zone, subject, exists: false });
    return true;
  }

  /** Whether a file that comes or goes means this subject, and no other, in whatever order the files are read. */
  private isUnambiguous(ref: SubjectRef, known: Subject | undefined): boolean {
    const namesakes = ref.kind === 'player' ? this.assembly.model.subjects.named(ref.name ?? '') : [];
    const spelling = JSON.stringify(refOf(ref));
    return (
      !isNoOne(ref) &&
      (!known || known.name === ref.name) &&
      namesakes.every((player) => player === known) &&
      this.claim(`subject ${subjectKey(known ?? ref)}`, spelling) &&
      (!ref.name || this.claim(`name ${ref.kind} ${ref.name.toLowerCase()}`, spelling))
    );
  }

  private hasZoneFile(zone: number): boolean {
    const path = this.assembly.layout.zoneFiles.get(zone);
    return path === undefined || this.files.has(path) || !this.earlier.has(path);
  }

  /** Whether the subject's other files say who it is just as well as the one that goes from this zone. */
  private *keepsItsName(subject: SubjectRef, zone: number): Steps<boolean> {
    const { layout } = this.assembly;
    // A system group's name is fixed, but its starting rules take the place of its file.
    if (subject.kind === 'group' && SYSTEM_GROUPS.has(subject.name)) return zone !== SERVER_ZONE_ID;
    for (const other of layout.zonesOf(subject)) {
      for (const path of layout.filesOf(subject, other)) {
        const record = this.files.get(path)?.record as SubjectRecord | undefined;
        if (record && !isDeepStrictEqual(refOf(record.subject), subject)) return false;
      }
      yield;
    }
    return true;
  }

  private claim(what: string, by: string): boolean {
    if (!this.claims.has(what)) this.claims.set(what, by);
    return this.claims.get(what) === by;
  }
}

/**
 * Applies edits to the model as it stands, all in one turn, which costs far less than assembling a large one again.
 * It does nothing, and gives undefined, unless that is sure to give the same. `files` has the edits already.
 */
export async function patch(assembly: Assembly, earlier: Earlier, files: Files): Promise<Patch | undefined> {
  if (earlier.size > MAX_CHANGES) return undefined;
  const patcher = new Patcher(assembly, earlier, files);
  return (await runInSlices(patcher.plan())) ? patcher.apply() : undefined;
}
