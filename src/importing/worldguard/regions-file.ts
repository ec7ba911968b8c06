import { isScalar, isSeq } from 'yaml';
import {
  boundsOf,
  type Point,
  polygonOf,
  polygonProblem,
  type Region,
} from '../../permissions/zones/geometry';
import { didYouMean } from '../../permissions/nodes/nearest';
import { parseUuid } from '../../permissions/subjects/subjects';
import type { SubjectRef } from '../../permissions/types';
import { YamlFile, type YamlPair } from '../../storage/formats/yaml';
import type { Report } from '../../storage/problems';
import { type Note, Notes } from '../notes';
import { aliasesIn } from '../tree';

export interface Flag {
  /** One for most flags; none for a value that is a map. */
  readonly values: readonly string[];
  readonly line: number;
}

export interface GuardedRegion {
  readonly id: string;
  readonly line: number;
  /** Undefined for `__global__`, and for a template that only has children. */
  readonly shape: Region | undefined;
  readonly priority: number;
  readonly flags: ReadonlyMap<string, Flag>;
  readonly owners: readonly SubjectRef[];
  readonly members: readonly SubjectRef[];
  parent?: GuardedRegion;
}

export const GLOBAL = '__global__';
export const LIST_FLAGS: readonly string[] = ['blocked-cmds', 'allowed-cmds', 'deny-spawn'];
const FIELDS = [
  'type',
  'min',
  'max',
  'min-y',
  'max-y',
  'points',
  'priority',
  'flags',
  'owners',
  'members',
  'parent',
];

/** A region, then its parent, and so on. */
export function lineage(region: GuardedRegion): GuardedRegion[] {
  const all = [];
  for (let each: GuardedRegion | undefined = region; each; each = each.parent) all.push(each);
  return all;
}

type Fields = ReadonlyMap<string, YamlPair>;

class Reader {
  readonly regions = new Map<string, GuardedRegion>();
  readonly notes = new Notes();
  private readonly aliased: ReadonlyMap<unknown, unknown>;

  constructor(private readonly yaml: YamlFile) {
    this.aliased = aliasesIn(yaml);
    const all = this.fields(yaml.root, 'the file').get('regions');
    if (!all && yaml.root !== null && yaml.textOf(yaml.root) !== '')
      this.error(1, 'this is not a regions.yml: it has no "regions"');
    const parents = [...this.fields(all?.value, 'regions')].map(([id, pair]) => this.addRegion(id, pair));
    for (const [region, parent] of parents) if (parent) this.link(region, parent);
  }

  private error(line: number, message: string): void {
    this.yaml.report.error(line, message);
  }

  private fields(node: unknown, what: string): Fields {
    const fields = new Map<string, YamlPair>();
    for (const pair of this.yaml.pairs(node, `${what} must hold names with values, as in "name: value"`)) {
      const key = pair.key.toLowerCase();
      if (fields.has(key)) this.error(pair.line, `${pair.key} is in ${what} twice; remove one`);
      fields.set(key, { ...pair, value: this.aliased.get(pair.value) ?? pair.value });
    }
    return fields;
  }

  private items(node: unknown): unknown[] {
    const all = isSeq(node) ? node.items : isScalar(node) ? [node] : [];
    return all.map((item) => this.aliased.get(item) ?? item);
  }

  private texts(node: unknown): string[] {
    return this.items(node).flatMap((item) => this.yaml.textOf(item) || []);
  }

  /** Older files have `10.0`, and `1.0E7` for large numbers. */
  private number(fields: Fields, key: string, line: number): number {
    const pair = fields.get(key);
    const text = this.yaml.textOf(pair?.value) ?? '';
    if (/^[-+]?\d+(\.\d+)?(e\+?\d+)?$/i.test(text) && Math.abs(Number(text)) <= 2 ** 31)
      return Math.floor(Number(text));
    this.error(pair?.line ?? line, pair ? `${key} must be a number, not "${text}"` : `${key} is missing`);
    return 0;
  }

  private point(node: unknown, what: string, line: number, axes: string): Point {
    if (node === undefined) this.error(line, `${what} is missing`);
    const fields = this.fields(node, what);
    const stray = [...fields.values()].find(({ key }) => !/^[xyz]$/i.test(key));
    if (stray) this.error(stray.line, `${what} has x, y and z, not "${stray.key}"; a number takes no comma`);
    const [x = 0, y = 0, z = 0] = [...'xyz'].map((axis) =>
      node !== undefined && axes.includes(axis) ? this.number(fields, axis, this.yaml.lineOf(node)) : 0,
    );
    return { x, y, z };
  }

  private shape(fields: Fields, line: number): Region | undefined {
    const type = this.yaml.textOf(fields.get('type')?.value)?.toLowerCase();
    const corner = (key: string): Point => this.point(fields.get(key)?.value, key, line, 'xyz');
    if (type === 'cuboid') return { ...boundsOf(corner('min'), corner('max')), shape: 'BOX' };
    if (type === 'poly2d') {
      const points = this.items(fields.get('points')?.value).map((item) =>
        this.point(item, 'a point', line, 'xz'),
      );
      const problem = polygonProblem(points);
      if (!problem)
        return polygonOf(points, this.number(fields, 'min-y', line), this.number(fields, 'max-y', line));
      this.error(fields.get('points')?.line ?? line, problem);
    } else if (type !== 'global') {
      this.error(
        fields.get('type')?.line ?? line,
        `the type must be cuboid, poly2d or global, not "${type ?? ''}"`,
      );
    }
    return undefined;
  }

  private domain(node: unknown, id: string): SubjectRef[] {
    return [...this.fields(node, 'owners or members')].flatMap(([kind, { value, line }]) => {
      const leaveOut = (what: string): [] => {
        this.notes.add(
          'stricter',
          { line },
          id,
          `${what} is left out: it names no player or group`,
          'no one',
        );
        return [];
      };
      if (!['players', 'unique-ids', 'groups'].includes(kind)) return leaveOut(kind);
      return this.texts(value).flatMap((name): SubjectRef | [] => {
        if (kind === 'groups') return { kind: 'group', name };
        const uuid = parseUuid(name);
        if (uuid) return { kind: 'player', uuid };
        return kind === 'players' && /^[.*]?\w{1,16}$/.test(name) ? { kind: 'player', name } : leaveOut(name);
      });
    });
  }

  private addRegion(id: string, { value, line }: YamlPair): [GuardedRegion, YamlPair | undefined] {
    const fields = this.fields(value, id);
    if (!/^[^|@\p{C}]+$/u.test(id)) this.error(line, `a region cannot be called ${JSON.stringify(id)}`);
    // A slip in "flags" would otherwise drop every deny without a word.
    for (const [key, pair] of fields)
      if (!FIELDS.includes(key))
        this.error(pair.line, `a region has no "${pair.key}".${didYouMean(key, FIELDS)}`);
    const flags = [...this.fields(fields.get('flags')?.value, 'flags')]
      // An empty list hides the lists beneath it, and no list at all does not.
      .filter(([name, pair]) => !LIST_FLAGS.includes(name) || this.yaml.textOf(pair.value) !== '')
      .map(([name, pair]) => [name, { values: this.texts(pair.value), line: pair.line }] as const);
    const region: GuardedRegion = {
      ...{ id, line, flags: new Map(flags), shape: id === GLOBAL ? undefined : this.shape(fields, line) },
      priority: fields.has('priority') ? this.number(fields, 'priority', line) : 0,
      owners: this.domain(fields.get('owners')?.value, id),
      members: this.domain(fields.get('members')?.value, id),
    };
    this.regions.set(id, region);
    return [region, fields.get('parent')];
  }

  private link(region: GuardedRegion, { value, line }: YamlPair): void {
    const id = this.yaml.textOf(value)?.toLowerCase() ?? '';
    const parent = this.regions.get(id);
    if (parent && !lineage(parent).includes(region)) region.parent = parent;
    else if (id) {
      const why = parent ? 'it makes a circle' : 'it is not in the file';
      this.notes.add('harmless', { line }, region.id, `the parent ${id} is left out: ${why}`, 'no parent');
    }
  }
}

/** The result is of no use if the report has failed. */
export function readRegions(text: string, report: Report): { regions: GuardedRegion[]; notes: Note[] } {
  const { regions, notes } = new Reader(new YamlFile(text, report));
  return { regions: [...regions.values()], notes: notes.all() };
}
