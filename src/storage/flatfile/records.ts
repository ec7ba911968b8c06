import {
  boundsOf,
  type Point,
  polygonOf,
  polygonProblem,
  type Region,
  type Shape,
  SHAPES,
} from '../../permissions/zones/geometry';
import { didYouMean } from '../../permissions/nodes/nearest';
import { canonicalValue, KEYS, nodeKey, nodeSizeProblem } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import { parseUuid } from '../../permissions/subjects/subjects';
import type { Rule, SubjectRef } from '../../permissions/types';
import { valueProblem } from '../../permissions/nodes/values';
import { type Entry, readEntries } from '../formats/properties';
import { parseXmlProperties } from '../formats/xml-properties';
import type { Report } from '../problems';
import { forEach, type Steps } from '../../permissions/steps';
import { baseName, kindOf, nameOfFile } from './names';

export interface WrittenRule extends Rule {
  readonly line: number;
}

export interface SubjectRecord {
  readonly kind: 'subject';
  readonly subject: SubjectRef;
  readonly rules: ReadonlyMap<string, WrittenRule>;
}

export interface AreaRecord {
  readonly kind: 'area';
  readonly id?: number;
  readonly name?: string;
  readonly priority: number;
  readonly region: Region;
}

/** What one file says. */
export type FileRecord =
  | SubjectRecord
  | { readonly kind: 'server'; readonly maxZoneId?: number }
  | { readonly kind: 'world'; readonly id?: number; readonly dimId: string }
  | AreaRecord;

function* byKey(entries: Iterable<Entry>, report: Report): Steps<Map<string, Entry>> {
  const found = new Map<string, Entry>();
  yield* forEach(entries, (entry) => {
    const key = nodeKey(entry.key);
    const earlier = found.get(key);
    if (earlier) {
      report.warn(
        earlier.line,
        `${earlier.key} is set again on line ${entry.line}, which wins; remove one`,
        'set-twice',
      );
    }
    found.set(key, entry);
  });
  return found;
}

function* readRules(text: string, report: Report, registry: Registry): Steps<Map<string, WrittenRule>> {
  const rules = new Map<string, WrittenRule>();
  const entries = yield* byKey(readEntries(text, report), report);
  yield* forEach(entries, ([key, { key: node, value: written, line, bare }]) => {
    const value = canonicalValue(key, written);
    const problem = bare
      ? `${node.slice(0, 80)} has no value; add =true or =false, or start the line with #`
      : (nodeSizeProblem(node) ?? valueProblem(registry, node, value));
    if (problem) report.error(line, problem);
    rules.set(key, { node, value, line });
  });
  return rules;
}

function readPlayer(fileName: string, rules: Map<string, WrittenRule>, report: Report): SubjectRef {
  const written = rules.get(KEYS.playerUuid);
  const name = rules.get(KEYS.playerName)?.value.trim() || undefined;
  rules.delete(KEYS.playerUuid);
  rules.delete(KEYS.playerName);
  const uuid = written && parseUuid(written.value);
  if (written?.value.trim() && !uuid) report.error(written.line, `"${written.value}" is not a UUID`);
  if (uuid || name) return { kind: 'player', uuid, name };

  const stem = nameOfFile(fileName);
  report.warn(
    1,
    `the file does not say whose it is, so its name is used; add ${KEYS.playerName}=${stem}`,
    'no-owner',
  );
  const uuidInName = parseUuid(stem);
  return uuidInName ? { kind: 'player', uuid: uuidInName } : { kind: 'player', name: stem };
}

/** The points say where a polygon is. Of the box, only the heights count. */
function readPolygon({ value, line }: Entry, box: Region, report: Report): Region {
  const pairs = value
    .trim()
    .replace(/\s*,\s*/g, ',')
    .split(/[\s;]+/)
    .filter(Boolean);
  const stray = pairs.find((pair) => !/^[-+]?\d{1,10},[-+]?\d{1,10}$/.test(pair));
  const points = pairs.map((pair) => {
    const [x = 0, z = 0] = pair.split(',').map(Number);
    return { x, z };
  });
  const problem = stray
    ? `"${stray.slice(0, 40)}" is not a point; write X,Z X,Z X,Z`
    : polygonProblem(points);
  if (problem) report.error(line, problem);
  else if (box.shape !== 'BOX' && box.shape !== 'POLYGON')
    report.error(line, `a ${box.shape} has no points; remove this entry, or set the shape to BOX`);
  return problem ? box : polygonOf(points, box.low.y, box.high.y);
}

function* readZone(
  kind: 'server' | 'world' | 'area',
  text: string,
  report: Report,
): Steps<FileRecord | undefined> {
  const fields = yield* byKey(parseXmlProperties(text, report).entries, report);
  if (report.failed) return undefined;
  const required = (key: string): Entry | undefined => {
    const entry = fields.get(key.toLowerCase());
    if (!entry?.value)
      report.error(entry?.line ?? 1, `${key} is missing; add <entry key="${key}">...</entry>`);
    return entry?.value ? entry : undefined;
  };
  const integer = (entry: Entry | undefined): number | undefined => {
    if (!entry) return undefined;
    if (/^[-+]?\d{1,10}$/.test(entry.value)) return Number(entry.value);
    report.error(entry.line, `${entry.key} must be a whole number, not "${entry.value}"`);
    return undefined;
  };
  const corner = (n: number): Point => {
    const [x = 0, y = 0, z = 0] = ['x', 'y', 'z'].map((axis) => integer(required(axis + n)));
    return { x, y, z };
  };

  if (kind === 'server') return { kind, maxZoneId: integer(fields.get('maxzoneid')) };
  const id = integer(fields.get('id'));
  if (kind === 'world') return { kind, id, dimId: required('dimId')?.value ?? '' };
  const written = fields.get('shape');
  const shape = (written?.value.toUpperCase() || 'BOX') as Shape;
  if (written && !SHAPES.includes(shape)) {
    report.error(written.line, `the shape must be one of ${SHAPES.join(', ')}.${didYouMean(shape, SHAPES)}`);
  }
  const box = { ...boundsOf(corner(1), corner(2)), shape };
  const polygon = shape === 'POLYGON' ? required('polygon') : fields.get('polygon');
  const region = polygon ? readPolygon(polygon, box, report) : box;
  const name = fields.get('name')?.value || undefined;
  return { kind, id, name, region, priority: integer(fields.get('priority')) ?? 0 };
}

/** Reads one file of the store. The result is of no use if the report has failed. */
export function* readRecord(
  path: string,
  text: string,
  report: Report,
  registry: Registry,
): Steps<FileRecord | undefined> {
  const kind = kindOf(path);
  if (kind !== 'group' && kind !== 'player') return kind && (yield* readZone(kind, text, report));
  const rules = yield* readRules(text, report, registry);
  const subject: SubjectRef =
    kind === 'group' ? { kind, name: nameOfFile(baseName(path)) } : readPlayer(baseName(path), rules, report);
  return { kind: 'subject', subject, rules };
}
