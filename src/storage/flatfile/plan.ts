import type { Change, ChangeOf } from '../../permissions/changes/changes';
import { KEYS, nodeKey } from '../../permissions/nodes/nodes';
import { subjectName } from '../../permissions/subjects/subjects';
import type { AreaDefinition, PlayerIdentity, SubjectRef } from '../../permissions/types';
import { worldKey } from '../../permissions/zones/worlds';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import { editProperties, formatComment, type PropertyEdit } from '../formats/properties';
import { editXmlProperties, EMPTY_XML_PROPERTIES } from '../formats/xml-properties';
import { forEach, type Steps } from '../../permissions/steps';
import type { Layout } from './layout';
import { groupFileName, joinPath, parentOf, safeName, worldFolderName } from './names';

/** The files as they are before a plan. */
export interface CurrentFiles {
  textOf(path: string): string | undefined;
  /** The spelling of a file or folder that exists under this path in any letter case. */
  spellingOf(path: string): string | undefined;
}

export function subjectFileHeader(subject: SubjectRef): string {
  const lines = [
    `Rules of the ${subject.kind} ${subjectName(subject)}, one a line: node=true, node=false or node=text.`,
    'Zonewarden picks up your edits as you save them.',
  ];
  return lines.map((line) => `${formatComment(line)}\n`).join('');
}

/** ForgeEssentials knows no polygons, so it is shown the box around one. */
function areaFields({
  name,
  low,
  high,
  shape,
  points,
  priority,
}: AreaDefinition): Record<string, string | null> {
  const corners = { x1: low.x, y1: low.y, z1: low.z, x2: high.x, y2: high.y, z2: high.z };
  const fields = { name, ...corners, shape: shape === 'POLYGON' ? 'BOX' : shape, priority };
  return {
    ...Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, String(value)])),
    polygon: shape === 'POLYGON' ? (points ?? []).map(({ x, z }) => `${x},${z}`).join(' ') : null,
  };
}

interface GroupFile {
  readonly subject: SubjectRef;
  readonly path: string;
  /** For one that goes, the edits that emptied it. */
  readonly emptying?: ReadonlyMap<string, PropertyEdit>;
}

/** Works out the new text of each file that some changes touch. It updates the layout as it goes. */
export class Plan {
  /** Null for a file that goes. */
  private readonly texts = new Map<string, string | null>();
  private readonly newNames = new Set<string>();
  private readonly edits = new Map<string, Map<string, PropertyEdit>>();

  /** By zone, the groups' files that come and go. */
  private readonly groupFiles = new Map<number, GroupFile[]>();

  constructor(
    private readonly layout: Layout,
    private readonly current: CurrentFiles,
  ) {}

  add(change: Change): void {
    if (change.op === 'rule') this.setRule(change);
    else if (change.op === 'rule-set') this.setRuleSet(change);
    else if (change.op === 'world') this.setWorld(change);
    else if (change.op === 'area') this.setArea(change);
    else this.setIdentity(change);
  }

  *finish(maxZoneId: number): Steps<Map<string, string | null>> {
    for (const id of this.layout.renumbered)
      if (this.layout.zoneFiles.has(id)) this.editZone(id, { id: String(id) });
    this.layout.renumbered.clear();
    const touchesZones = [...this.texts.keys()].some((path) => /\.xml$/i.test(path));
    if (touchesZones || this.textOf(this.zoneFile(SERVER_ZONE_ID)) === undefined) {
      this.editZone(SERVER_ZONE_ID, { id: String(SERVER_ZONE_ID), maxZoneId: String(maxZoneId) });
    }
    yield* forEach(this.groupFiles.values(), (files) => this.carryOverComments(files));
    for (const [path, edits] of this.edits) {
      this.texts.set(path, yield* editProperties(this.textOf(path) ?? '', edits, nodeKey));
      yield;
    }
    yield* forEach(this.texts, ([path, text]) => {
      if ((this.current.textOf(path) ?? null) === text) this.texts.delete(path);
    });
    return this.texts;
  }

  private setRule({ zone, subject, node, value }: ChangeOf<'rule'>): void {
    for (const path of this.layout.filesOf(subject, zone)) this.edit(path, node, value);
  }

  private setRuleSet({ zone, subject, exists }: ChangeOf<'rule-set'>): void {
    if (!exists) {
      for (const path of this.layout.filesOf(subject, zone)) {
        this.noteGroupFile(zone, { subject, path, emptying: this.edits.get(path) ?? new Map() });
        this.remove(path);
      }
      this.layout.setFiles(subject, zone, []);
      return;
    }
    const wanted = joinPath(parentOf(this.zoneFile(zone)), `${subject.kind}s`);
    const folder = this.current.spellingOf(wanted) ?? wanted;
    const path =
      subject.kind === 'group'
        ? `${folder}/${groupFileName(subject.name)}`
        : this.freeName(`${folder}/${safeName(subjectName(subject))}`, '.txt');
    this.layout.setFiles(subject, zone, [path]);
    this.texts.set(path, subjectFileHeader(subject));
    if (subject.kind === 'player') this.identify(path, subject);
    this.noteGroupFile(zone, { subject, path });
  }

  private noteGroupFile(zone: number, file: GroupFile): void {
    if (file.subject.kind === 'group')
      this.groupFiles.set(zone, [...(this.groupFiles.get(zone) ?? []), file]);
  }

  /** One file that goes and one that comes are a rename, so the new one starts from the old one's text. */
  private carryOverComments(files: readonly GroupFile[]): void {
    const [old, fresh] = [files.find(({ emptying }) => emptying), files.find(({ emptying }) => !emptying)];
    const text = old && this.current.textOf(old.path);
    if (files.length !== 2 || !old?.emptying || !fresh || !text || !this.texts.get(fresh.path)) return;
    this.texts.set(
      fresh.path,
      text.replace(subjectFileHeader(old.subject), () => subjectFileHeader(fresh.subject)),
    );
    this.edits.set(fresh.path, new Map([...old.emptying, ...(this.edits.get(fresh.path) ?? [])]));
  }

  private setWorld({ id, dimId, exists }: ChangeOf<'world'>): void {
    if (!exists) return this.removeZone(id);
    this.layout.zoneFiles.set(id, `${this.freeName(worldFolderName(worldKey(dimId)))}/world.xml`);
    this.editZone(id, { id: String(id), dimId });
  }

  private setArea({ id, area }: ChangeOf<'area'>): void {
    if (!area) return this.removeZone(id);
    const wanted = `${parentOf(this.zoneFile(area.worldId))}/${safeName(area.name)}`;
    const path = this.layout.zoneFiles.get(id);
    if (!path) this.layout.zoneFiles.set(id, `${this.freeName(wanted)}/area.xml`);
    else if (parentOf(path).toLowerCase() !== wanted.toLowerCase() && this.isRenamed(path, area.name))
      this.moveZone(id, this.freeName(wanted));
    this.editZone(id, { id: String(id), ...areaFields(area) });
  }

  private isRenamed(path: string, name: string): boolean {
    const text = this.textOf(path) ?? EMPTY_XML_PROPERTIES;
    return editXmlProperties(text, { name }) !== text;
  }

  /** People find an area's files by its name, so they follow it, with their comments. */
  private moveZone(id: number, folder: string): void {
    const { length } = parentOf(this.zoneFile(id));
    const move = (from: string): string => {
      const [to, edits] = [folder + from.slice(length), this.edits.get(from)];
      this.texts.set(to, this.textOf(from) ?? '');
      if (edits) this.edits.set(to, edits);
      this.remove(from);
      return to;
    };
    this.layout.moveFiles(id, move);
    this.layout.zoneFiles.set(id, move(this.zoneFile(id)));
  }

  private setIdentity({ from, to }: ChangeOf<'identity'>): void {
    const before: SubjectRef = { kind: 'player', ...from };
    for (const zone of this.layout.zonesOf(before)) {
      const paths = this.layout.filesOf(before, zone);
      this.layout.setFiles(before, zone, []);
      this.layout.setFiles({ kind: 'player', ...to }, zone, paths);
      for (const path of paths) this.identify(path, to);
    }
  }

  private identify(path: string, { uuid, name }: PlayerIdentity): void {
    this.edit(path, KEYS.playerName, name ?? null);
    this.edit(path, KEYS.playerUuid, uuid ?? null);
  }

  private edit(path: string, key: string, value: string | null): void {
    const edits = this.edits.get(path) ?? new Map<string, PropertyEdit>();
    this.edits.set(path, edits.set(nodeKey(key), { key, value }));
  }

  private editZone(id: number, values: Record<string, string | null>): void {
    const path = this.zoneFile(id);
    this.texts.set(path, editXmlProperties(this.textOf(path) ?? EMPTY_XML_PROPERTIES, values));
  }

  private removeZone(id: number): void {
    this.remove(this.zoneFile(id));
    this.layout.zoneFiles.delete(id);
  }

  private remove(path: string): void {
    this.texts.set(path, null);
    this.edits.delete(path);
  }

  private zoneFile(id: number): string {
    return this.layout.zoneFiles.get(id) as string;
  }

  private textOf(path: string): string | undefined {
    return this.texts.has(path) ? (this.texts.get(path) ?? undefined) : this.current.textOf(path);
  }

  /** Names that differ only in case are one name on Windows and macOS. */
  private freeName(stem: string, extension = ''): string {
    for (let n = 1; ; n++) {
      const path = (n === 1 ? stem : `${stem}_${n}`) + extension;
      if (this.current.spellingOf(path) || this.newNames.has(path.toLowerCase())) continue;
      this.newNames.add(path.toLowerCase());
      return path;
    }
  }
}
