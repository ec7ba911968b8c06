// What was stored as JSON is held to its shape before anything relies on it.
import type { Change } from '../permissions/changes/changes';
import type { HistoryEntry } from '../permissions/changes/history';
import type { Archive } from './registrar';
import { forEach, type Steps } from '../permissions/steps';

type Shape = (value: unknown) => boolean;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const text: Shape = (value) => typeof value === 'string';
const flag: Shape = (value) => typeof value === 'boolean';
const time: Shape = (value) => typeof value === 'number' && /^\d{4}-/.test(new Date(value).toJSON());
const { isSafeInteger: integer, isFinite: number } = Number;

const exactly =
  (wanted: unknown): Shape =>
  (value) =>
    value === wanted;
const anyOf =
  (...shapes: Shape[]): Shape =>
  (value) =>
    shapes.some((shape) => shape(value));
const optional = (shape: Shape): Shape => anyOf(exactly(undefined), shape);
const nullable = (shape: Shape): Shape => anyOf(exactly(null), shape);
const listOf =
  (shape: Shape): Shape =>
  (value) =>
    Array.isArray(value) && value.every((item) => shape(item));
const mapOf =
  (shape: Shape): Shape =>
  (value) =>
    isRecord(value) && listOf(shape)(Object.values(value));

/** Other fields may be there too, since a later version can add some. */
function object(fields: Record<string, Shape>): Shape {
  const entries = Object.entries(fields);
  return (value) => isRecord(value) && entries.every(([name, shape]) => shape(value[name]));
}

const identity = anyOf(
  object({ uuid: text, name: optional(text) }),
  object({ uuid: optional(text), name: text }),
);
const player = object({ kind: exactly('player') });
const subject = anyOf(
  object({ kind: exactly('group'), name: text }),
  (value) => identity(value) && player(value),
);
const point = object({ x: number, y: number, z: number });
const area = object({
  ...{ name: text, worldId: integer, priority: number, shape: text, low: point, high: point },
  points: optional(listOf(object({ x: number, z: number }))),
});
const change = anyOf(
  object({ op: exactly('rule'), zone: integer, subject, node: text, value: nullable(text) }),
  object({ op: exactly('rule-set'), zone: integer, subject, exists: flag }),
  object({ op: exactly('world'), id: integer, dimId: text, exists: flag }),
  object({ op: exactly('area'), id: integer, area: nullable(area) }),
  object({ op: exactly('identity'), from: identity, to: identity }),
);
const historyEntry = object({
  ...{ id: integer, at: time, by: text, command: text, changes: Array.isArray, inverses: Array.isArray },
  ...{ uuid: optional(text), undoes: optional(integer), server: optional(text) },
});
const rules = listOf(object({ node: text, value: text }));
const archive = object({
  format: integer,
  namespaces: mapOf(object({ id: text, descriptions: listOf(object({ id: text })) })),
  presets: mapOf(object({ rules, withheld: rules })),
});

export function isChangeList(value: unknown): value is Change[] {
  return listOf(change)(value);
}

/** In steps, since an import's entry is long. */
export function* asHistoryEntry(value: unknown): Steps<HistoryEntry | undefined> {
  if (!historyEntry(value)) return undefined;
  const entry = value as HistoryEntry;
  let isSound = true;
  for (const list of [entry.changes, entry.inverses])
    yield* forEach(list, (item) => (isSound &&= change(item)));
  return isSound && arePaired(entry) ? entry : undefined;
}

function arePaired({ changes, inverses }: HistoryEntry): boolean {
  return changes.length === inverses.length && changes.every(({ op }, index) => op === inverses[index]?.op);
}

export function isArchive(value: unknown): value is Archive {
  return archive(value);
}

export function isNumberMap(value: unknown): value is Record<string, number> {
  return mapOf(number)(value);
}
