import { type NBT, simplify } from 'prismarine-nbt';
import { nearestColor } from './colors';
import type { Fields, GameVersion } from '../versions/game-version';

/** A text component as JSON, with the event names from before 1.21.5. */
export type Text = string | TextObject | readonly Text[];

export interface TextObject {
  readonly text?: string;
  readonly translate?: string;
  readonly with?: readonly Text[];
  readonly extra?: readonly Text[];
  readonly color?: string;
  readonly clickEvent?: { readonly action: string; readonly value: string };
  readonly hoverEvent?: { readonly action: string; readonly contents?: unknown; readonly value?: unknown };
  readonly [other: string]: unknown;
}

export function asObject(text: Text): TextObject {
  if (typeof text !== 'object') return { text: String(text) };
  if (!Array.isArray(text)) return text as TextObject;
  const [first = '', ...rest] = text as Text[];
  const head = asObject(first);
  return rest.length > 0 ? { ...head, extra: [...(head.extra ?? []), ...rest] } : head;
}

function hoverFor(
  version: GameVersion,
  { action, contents, value }: NonNullable<TextObject['hoverEvent']>,
): Fields {
  if (action === 'show_text') {
    const text = adapt(version, (contents ?? value ?? '') as Text);
    if (version.since('1.21.5')) return { hover_event: { action, value: text } };
    return { hoverEvent: version.since('1.16') ? { action, contents: text } : { action, value: text } };
  }
  if (!contents || typeof contents !== 'object') return { hoverEvent: { action, contents, value } };
  const { id, type, name, count = 1 } = contents as Fields;
  const label = name === undefined ? undefined : adapt(version, name);
  if (version.since('1.21.5'))
    return { hover_event: type ? { action, id: type, uuid: id, name: label } : { action, ...contents } };
  if (version.since('1.16')) return { hoverEvent: { action, contents: { ...contents, name: label } } };
  const shownName = JSON.stringify(
    version.since('1.13') ? JSON.stringify(label ?? '') : plainTextOf(name ?? ''),
  );
  return {
    hoverEvent: {
      action,
      value: type ? `{type:"${type}",id:"${id}",name:${shownName}}` : `{id:"${id}",Count:${count}b}`,
    },
  };
}

function adapt(version: GameVersion, text: Text): Fields {
  const { clickEvent, hoverEvent, extra, with: parts, ...rest } = asObject(text);
  const adapted: Fields = { ...rest, ...(hoverEvent && hoverFor(version, hoverEvent)) };
  if (rest.color?.startsWith('#') && !version.since('1.16')) adapted.color = nearestColor(rest.color);
  if (parts?.length) adapted.with = parts.map((part) => adapt(version, part));
  if (extra?.length) adapted.extra = extra.map((part) => adapt(version, part));
  if (clickEvent && version.since('1.21.5')) {
    const field = { open_url: 'url', copy_to_clipboard: 'value' }[clickEvent.action] ?? 'command';
    adapted.click_event = { action: clickEvent.action, [field]: clickEvent.value };
  } else if (clickEvent) {
    adapted.clickEvent = clickEvent;
  }
  return adapted;
}

function toNbt(value: unknown): { type: string; value: unknown } {
  if (typeof value === 'string') return { type: 'string', value };
  if (typeof value === 'boolean') return { type: 'byte', value: Number(value) };
  if (typeof value === 'number') return { type: value === (value | 0) ? 'int' : 'double', value };
  if (Array.isArray(value)) {
    const items = value.map(toNbt);
    const type = items[0]?.type ?? 'end';
    if (type === 'int' && items.every((item) => item.type === type)) return { type: 'intArray', value };
    if (items.every((item) => item.type === type))
      return { type: 'list', value: { type, value: items.map((item) => item.value) } };
    // A list holds one type, so a mixed one wraps its items.
    const wrapped = items.map((item) => (item.type === 'compound' ? item.value : { '': item }));
    return { type: 'list', value: { type: 'compound', value: wrapped } };
  }
  const members = Object.entries(value as object).filter(
    ([, member]) => member !== undefined && member !== null,
  );
  return {
    type: 'compound',
    value: Object.fromEntries(members.map(([key, member]) => [key, toNbt(member)])),
  };
}

export function encodeJsonText(version: GameVersion, text: Text): string {
  return JSON.stringify(adapt(version, text));
}

/** A component as the play and configuration states carry it. */
export function encodeText(version: GameVersion, text: Text): unknown {
  return version.since('1.20.3') ? toNbt(adapt(version, text)) : encodeJsonText(version, text);
}

export function decodeText(field: string | NBT): Text {
  if (typeof field === 'string') return JSON.parse(field) as Text;
  const unwrap = (_: string, value: Fields | null): unknown =>
    value && typeof value === 'object' && '' in value ? value[''] : value;
  return JSON.parse(JSON.stringify(simplify(field)), unwrap) as Text;
}

/** The words of a component, without styles. Of translations, only chat's own is known. */
export function plainTextOf(text: Text): string {
  const { text: own = '', translate, with: parts = [], extra = [] } = asObject(text);
  const [first = '', second = ''] = parts.map(plainTextOf);
  const head = translate === 'chat.type.text' ? `<${first}> ${second}` : (translate ?? own);
  return head + extra.map(plainTextOf).join('');
}
