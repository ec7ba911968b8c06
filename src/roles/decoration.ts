import { getNodeValue } from 'jsonc-parser';
import { didYouMean } from '../permissions/nodes/nearest';
import type { Component, NameDecoration } from '../permissions/subjects/roles';
import { parseUuid } from '../permissions/subjects/subjects';
import { COLORS } from '../permissions/colors';
import { booleanOf, fieldsOf, type Node, type RolesSource, stringsOf } from './source';

const FLAGS = ['bold', 'italic', 'underlined', 'strikethrough', 'obfuscated'];
const CONTEXTS = ['chat', 'tab_list'];
const CLICKS = ['open_url', 'run_command', 'suggest_command', 'copy_to_clipboard'];
const CONTENT_FIELDS = ['text', 'translate', 'keybind'];
const COMPONENT_FIELDS = [
  ...CONTENT_FIELDS,
  ...FLAGS,
  'type',
  'color',
  'font',
  'insertion',
  'with',
  'extra',
  'hoverevent',
  'clickevent',
  'hover_event',
  'click_event',
];
const RESOURCE = /^([a-z\d_.-]+:)?[a-z\d_./-]+$/;

type Fields = Record<string, unknown>;

export function readStyle(source: RolesSource, node: Node | undefined): Fields {
  const style: Fields = {};
  for (const { text, node: item } of stringsOf(source, node, 'a style')) {
    const name = text.toLowerCase().replace(/^underline$/, 'underlined');
    if (FLAGS.includes(name)) style[name] = true;
    else if (COLORS.includes(name) || /^#[\da-f]{6}$/.test(name)) style.color = name;
    else if (name !== 'reset')
      source.warn(
        item,
        `"${text}" is not a colour or a style, and is ignored.${didYouMean(text, [...COLORS, ...FLAGS])}`,
      );
  }
  return style;
}

function resourceOf(source: RolesSource, node: Node | undefined, parent: Node, what: string): string {
  if (node?.type !== 'string' || !RESOURCE.test(node.value))
    source.error(node ?? parent, `${what} must be an id, such as "minecraft:stone"`);
  return String(node?.value);
}

function readHover(source: RolesSource, node: Node): Fields | undefined {
  const fields = fieldsOf(source, node, 'a hover', ['action', 'contents', 'value']);
  const action = fields.get('action')?.value;
  const contents = fields.get('contents') ?? fields.get('value');
  if (action === 'show_text' && contents) return { action, contents: readComponent(source, contents) };
  if (action === 'show_item' && contents) {
    const item =
      contents.type === 'string'
        ? new Map([['id', contents]])
        : fieldsOf(source, contents, 'an item', ['id', 'count']);
    const count = Math.min(99, Math.max(1, Math.floor(Number(item.get('count')?.value)) || 1));
    return {
      action,
      contents: { id: resourceOf(source, item.get('id'), contents, 'an item\'s "id"'), count },
    };
  }
  if (action === 'show_entity' && contents) {
    const entity = fieldsOf(source, contents, 'an entity', ['type', 'id', 'name']);
    const [id, name] = [parseUuid(String(entity.get('id')?.value)), entity.get('name')];
    if (!id) source.error(entity.get('id') ?? contents, 'an entity\'s "id" must be a UUID');
    const type = resourceOf(source, entity.get('type'), contents, 'an entity\'s "type"');
    return { action, contents: { type, id, name: name && readComponent(source, name) } };
  }
  source.error(node, 'a hover needs "contents", and an "action" of show_text, show_item or show_entity');
  return undefined;
}

function readClick(source: RolesSource, node: Node): Fields | undefined {
  const { action, value, url, command } = (getNodeValue(node) ?? {}) as Fields;
  const target = value ?? url ?? command;
  const isValid =
    typeof target === 'string' &&
    (action === 'open_url' ? /^https?:\/\/[\w.-]+[\w./?=&%#-]*$/ : /^[ -~]*$/).test(target);
  if (CLICKS.includes(action as string) && isValid) return { action, value: target };
  source.warn(
    node,
    `a click needs a plain "value", and an "action" of ${CLICKS.join(', ')}; this one is ignored`,
  );
  return undefined;
}

/** A client disconnects on a component that it cannot read, so only what is known to be good is kept. */
function readComponent(source: RolesSource, node: Node): Component {
  if (node.type === 'array')
    return node.children?.length ? node.children.map((child) => readComponent(source, child)) : '';
  if (node.type !== 'object') return String(node.value ?? '');
  const component: Fields = {};
  for (const [key, value] of fieldsOf(source, node, 'a text component', COMPONENT_FIELDS)) {
    if (FLAGS.includes(key)) component[key] = booleanOf(source, value, key);
    else if (key === 'color') Object.assign(component, readStyle(source, value));
    else if (key === 'font') component.font = resourceOf(source, value, node, 'a font');
    else if (key === 'with' || key === 'extra') component[key] = [readComponent(source, value)].flat();
    else if (key.startsWith('hover')) component.hoverEvent = readHover(source, value);
    else if (key.startsWith('click')) component.clickEvent = readClick(source, value);
    else if (key !== 'type') component[key] = String(value.value ?? '');
  }
  return CONTENT_FIELDS.some((key) => key in component) ? component : { text: '', ...component };
}

export function readDecoration(
  source: RolesSource,
  node: Node | undefined,
  olderStyle: Node | undefined,
): NameDecoration {
  const fields = fieldsOf(source, node, 'name_decoration', [
    'prefix',
    'suffix',
    'style',
    'hover',
    'contexts',
  ]);
  const [prefix, suffix, hover] = [fields.get('prefix'), fields.get('suffix'), fields.get('hover')];
  const contexts = stringsOf(source, fields.get('contexts'), 'contexts').map(({ text, node: item }) => {
    if (!CONTEXTS.includes(text.toLowerCase()))
      source.warn(item, `"${text}" is not a context: use chat or tab_list`);
    return text.toLowerCase();
  });
  return {
    prefix: prefix && readComponent(source, prefix),
    suffix: suffix && readComponent(source, suffix),
    style: {
      ...readStyle(source, fields.get('style') ?? olderStyle),
      ...(hover && { hoverEvent: readHover(source, hover) }),
    },
    contexts: fields.has('contexts') ? contexts : CONTEXTS,
  };
}
