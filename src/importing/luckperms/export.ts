import { parseUuid } from '../../permissions/subjects/subjects';
import { JsonFile, type JsonNode } from '../../storage/formats/json';
import type { Position } from '../notes';

export interface ExportedNode {
  readonly key: string;
  readonly value: boolean;
  /** In milliseconds since 1970; Infinity for a node that stays. */
  readonly ends: number;
  /** Every key must hold, by any one of its values. */
  readonly context: ReadonlyMap<string, readonly string[]>;
  readonly line: number;
  /** As the source has it, where that is not as LuckPerms would. */
  readonly written?: string;
}

export interface ExportedHolder extends Position {
  /** A group's name, or a player's if the file has it. */
  readonly name?: string;
  readonly uuid?: string;
  readonly primaryGroup?: string;
  readonly nodes: readonly ExportedNode[];
}

export interface Export {
  readonly groups: readonly ExportedHolder[];
  readonly users: readonly ExportedHolder[];
  readonly tracks: readonly (Position & { name: string; groups: readonly string[] })[];
}

/** The last second of the year 9999. */
export const LATEST_EXPIRY = 253_402_300_799;
const NODE_FIELDS = ['type', 'key', 'value', 'expiry', 'context'];

function readNode(json: JsonFile, node: JsonNode): ExportedNode {
  const fields = json.fields(node, 'a node');
  // A slip in "expiry" or "context" would otherwise grant for ever, or everywhere.
  const stray = [...fields.keys()].find((name) => !NODE_FIELDS.includes(name));
  if (stray !== undefined) json.fail(node, `a node has no "${stray}"; it has ${NODE_FIELDS.join(', ')}`);
  const text = (name: string): string => {
    const field = fields.get(name);
    return field ? json.scalar(field, `"${name}"`) : '';
  };
  const [key, value, expiry] = [
    text('key'),
    text('value').trim().toLowerCase(),
    text('expiry').trim() || '0',
  ];
  if (!key.trim()) json.fail(node, 'this node has no "key"');
  if (value !== 'true' && value !== 'false') json.fail(node, `the "value" of ${key} must be true or false`);
  if (!/^\d+$/.test(expiry) || Number(expiry) > LATEST_EXPIRY)
    json.fail(node, `the "expiry" of ${key} must be in seconds since 1970, not ${expiry}`);
  const context = [...json.fields(fields.get('context'), '"context"')].map(([name, values]) => {
    const all = values.type === 'array' ? json.items(values, name) : [values];
    return [name, all.map((each) => json.scalar(each, 'a context').trim().toLowerCase())] as const;
  });
  const ends = Number(expiry) * 1000 || Infinity;
  return { key, value: value === 'true', ends, context: new Map(context), line: json.lineOf(node) };
}

/** Reads what `/lp export` writes. Throws a DataError at the first thing that is not as it should be. */
export function readExport(text: string, file: string): Export {
  const json = new JsonFile(text, file);
  const root = json.fields(json.root, 'the file');
  if (!root.has('groups') && !root.has('users'))
    json.fail({ offset: 0 }, 'this is not a LuckPerms export: it has neither "groups" nor "users"');
  const section = <T>(
    title: string,
    read: (name: string, fields: Map<string, JsonNode>, node: JsonNode) => T,
  ): T[] => {
    const seen = new Set<string>();
    return json.members(root.get(title), `"${title}"`).map(([written, node]) => {
      const name = written.trim().toLowerCase();
      if (seen.has(name)) json.fail(node, `${written} is in "${title}" twice`);
      seen.add(name);
      return read(name, json.fields(node, written), node);
    });
  };
  const holder = (fields: Map<string, JsonNode>, node: JsonNode): ExportedHolder => ({
    nodes: json
      .items(fields.get('nodes') ?? json.fail(node, '"nodes" is missing'), '"nodes"')
      .map((item) => readNode(json, item)),
    line: json.lineOf(node),
  });
  const optional = (node: JsonNode | undefined): string | undefined =>
    (node && json.scalar(node, 'a name').trim()) || undefined;
  return {
    groups: section('groups', (name, fields, node) => ({ name, ...holder(fields, node) })),
    users: section('users', (id, fields, node) => ({
      uuid: parseUuid(id) ?? json.fail(node, `"${id}" is not a UUID`),
      name: optional(fields.get('username')),
      primaryGroup: optional(fields.get('primarygroup'))?.toLowerCase(),
      ...holder(fields, node),
    })),
    tracks: section('tracks', (name, fields, node) => ({
      name,
      groups: json.items(fields.get('groups'), '"groups"').map((item) => optional(item)?.toLowerCase() ?? ''),
      line: json.lineOf(node),
    })),
  };
}
