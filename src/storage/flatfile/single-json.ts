import { KEYS, splitList } from '../../permissions/nodes';
import { subjectName } from '../../permissions/subjects';
import type { SubjectRef } from '../../permissions/types';
import { worldKey } from '../../permissions/worlds';
import type { JsonFile, JsonNode } from '../formats/json';
import { formatEntry } from '../formats/properties';
import { editXmlProperties, EMPTY_XML_PROPERTIES } from '../formats/xml-properties';
import { groupFileName, joinPath, safeName, worldFolderName } from './names';
import { subjectFileHeader } from './plan';

/** A flat file made from a part of the JSON, with the JSON line that each of its lines came from. */
export interface ConvertedFile {
  text: string;
  readonly lines: number[];
}

class Converter {
  readonly files = new Map<string, ConvertedFile>();
  private readonly taken = new Set<string>();
  private readonly subjectFiles = new Map<string, ConvertedFile>();

  constructor(private readonly json: JsonFile) {
    const root = json.root ?? json.fail({ offset: 0 }, 'the file is empty');
    const server = json.fields(root, 'the file');
    if (!server.has('grouppermissions') && !server.has('worldzones'))
      json.fail(root, '"groupPermissions" is missing');
    this.addXml('server.xml', root, { id: '1', maxZoneId: this.text(server, 'maxzoneid') });
    this.addRules('', server);
    for (const [key, world] of json.members(server.get('worldzones'), 'worldZones'))
      this.addWorld(key, world);
  }

  private addWorld(key: string, node: JsonNode): void {
    const world = this.json.fields(node, 'a world');
    const dimId = this.text(world, 'dimensionid') ?? key;
    const folder = this.freeName(worldFolderName(worldKey(dimId)));
    this.addXml(`${folder}/world.xml`, node, { id: this.text(world, 'id'), dimId });
    this.addRules(folder, world);
    for (const area of this.json.items(world.get('areazones'), 'areaZones')) this.addArea(folder, area);
  }

  private addArea(worldFolder: string, node: JsonNode): void {
    const area = this.json.fields(node, 'an area');
    const folder = this.freeName(`${worldFolder}/${safeName(this.text(area, 'name') ?? 'area')}`);
    const values = Object.fromEntries(
      ['id', 'name', 'shape', 'priority', 'polygon'].map((key) => [key, this.text(area, key)]),
    );
    for (const [index, corner] of ['low', 'high'].entries()) {
      const point = this.json.fields(this.json.fields(area.get('area'), '"area"').get(corner), corner);
      for (const axis of ['x', 'y', 'z']) {
        values[axis + (index + 1)] =
          this.text(point, axis) ?? this.json.fail(node, `this area's "${corner}" corner has no ${axis}`);
      }
    }
    this.addXml(`${folder}/area.xml`, node, values);
    this.addRules(folder, area);
  }

  private addRules(folder: string, zone: Map<string, JsonNode>): void {
    const { json } = this;
    for (const [name, rules] of json.members(zone.get('grouppermissions'), 'groupPermissions')) {
      const file = this.fileOf(folder, { kind: 'group', name }, rules);
      for (const [key, value] of json.members(rules, name))
        this.addLine(file, key, json.scalar(value, key), value);
    }
    // ForgeEssentials keeps a player's groups twice, and either place can have one that the other lacks.
    const memberships = new Map(json.members(zone.get('playergroups'), 'playerGroups'));
    const groupsOf = (ident: string): string[] =>
      json.items(memberships.get(ident), ident).map((item) => json.scalar(item, 'a group'));
    for (const [ident, rules] of json.members(zone.get('playerpermissions'), 'playerPermissions')) {
      const file = this.playerFile(folder, ident, rules);
      for (const [key, node] of json.members(rules, ident)) {
        const value = json.scalar(node, key);
        const isGroups = key === KEYS.playerGroups;
        this.addLine(
          file,
          key,
          isGroups ? [...new Set([...splitList(value), ...groupsOf(ident)])].join() : value,
          node,
        );
        if (isGroups) memberships.delete(ident);
      }
    }
    for (const [ident, node] of memberships) {
      const groups = groupsOf(ident).join();
      if (groups) this.addLine(this.playerFile(folder, ident, node), KEYS.playerGroups, groups, node);
    }
  }

  /** A player is written as `(uuid|name)`, where either can be empty. */
  private playerFile(folder: string, ident: string, node: JsonNode): ConvertedFile {
    const parts =
      /^\((.*?)\|(.*)\)$/s.exec(ident) ??
      this.json.fail(node, `"${ident}" is not a player; write (UUID|NAME)`);
    const [uuid, name] = parts.slice(1).map((part) => (part === '' || part === 'null' ? undefined : part));
    return this.fileOf(folder, { kind: 'player', uuid, name }, node);
  }

  private fileOf(folder: string, subject: SubjectRef, node: JsonNode): ConvertedFile {
    const key = `${folder} ${JSON.stringify(subject).toLowerCase()}`;
    const known = this.subjectFiles.get(key);
    if (known) return known;
    const text = subjectFileHeader(subject);
    const file = { text, lines: Array<number>(text.split('\n').length - 1).fill(this.json.lineOf(node)) };
    this.subjectFiles.set(key, file);
    if (subject.kind === 'group') {
      this.files.set(joinPath(folder, `groups/${groupFileName(subject.name)}`), file);
    } else {
      this.files.set(
        `${this.freeName(joinPath(folder, `players/${safeName(subjectName(subject))}`))}.txt`,
        file,
      );
      if (subject.name) this.addLine(file, KEYS.playerName, subject.name, node);
      if (subject.uuid) this.addLine(file, KEYS.playerUuid, subject.uuid, node);
    }
    return file;
  }

  private addLine(file: ConvertedFile, key: string, value: string, node: JsonNode): void {
    file.text += `${formatEntry(key, value)}\n`;
    file.lines.push(this.json.lineOf(node));
  }

  private addXml(path: string, node: JsonNode, values: Record<string, string | undefined>): void {
    const known = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, value ?? null]));
    this.files.set(path, {
      text: editXmlProperties(EMPTY_XML_PROPERTIES, known),
      lines: [this.json.lineOf(node)],
    });
  }

  private text(fields: Map<string, JsonNode>, key: string): string | undefined {
    const node = fields.get(key);
    return (node && this.json.scalar(node, key)) || undefined;
  }

  private freeName(stem: string): string {
    let path = stem;
    for (let n = 2; this.taken.has(path.toLowerCase()); n++) path = `${stem}_${n}`;
    this.taken.add(path.toLowerCase());
    return path;
  }
}

/** The flat files that say what ForgeEssentials' permissions.json says. */
export function convertSingleJson(json: JsonFile): ReadonlyMap<string, ConvertedFile> {
  return new Converter(json).files;
}
