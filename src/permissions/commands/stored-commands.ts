import { type Compound, readTag, type Tag } from './snbt';
import { attempt, StringReader, TooComplex } from './string-reader';

/** What NBT or a text component holds that needs a permission of its own. */
export interface Contents {
  /** Of command blocks, and of clicks on signs, books, messages and dialogs. */
  readonly commands: Set<string>;
  /** Of passengers, items in containers and the like. */
  readonly ids: Set<string>;
  /** Every text with its escapes read, in which to look for selectors. */
  readonly texts: string[];
  /** A text component shows the data of a block, an entity or a storage. */
  readsData?: boolean;
  /** It may come to hold a command that cannot be read here. */
  isOpaque?: boolean;
}

const MAX_DEPTH = 128;

function isAction(action: Tag, name: string): boolean {
  return typeof action === 'string' && action.toLowerCase().endsWith(name);
}

function visitCompound({ entries }: Compound, found: Contents, depth: number): void {
  const actions = entries.filter((entry) => entry[0] === 'action' || entry[0] === 'type');
  const runs = actions.some(([, action]) => isAction(action, 'run_command'));
  const onlySuggests =
    actions.length > 0 && actions.every(([, action]) => isAction(action, 'suggest_command'));
  const isCommand = (key: string): boolean =>
    key === 'Command' || (key === 'command' && !onlySuggests) || (key === 'value' && runs);
  // Merged into what is there, an action alone would arm a text that was never checked.
  if (runs && !entries.some(([key]) => key === 'command' || key === 'value')) found.isOpaque = true;
  for (const { 0: key, 1: value } of entries) {
    if (key === 'template' || key === 'interpret') found.isOpaque = true;
    if (key === 'nbt') found.readsData = true;
    if (key === 'id' && typeof value === 'string') found.ids.add(value);
    if (!isCommand(key)) visit(value, found, depth + 1);
    else if (typeof value !== 'string') found.isOpaque = true;
    else if (value.trim()) found.commands.add(value);
  }
}

/** A text can be JSON or NBT in its turn, as a sign's line is. */
function visitText(text: string, found: Contents, depth: number): void {
  found.texts.push(text);
  const brace = text.indexOf('{');
  if (brace < 0 || !/[:=]/.test(text.slice(brace))) return;
  const reader = new StringReader(text.trim());
  const inner = attempt(() => readTag(reader));
  // Older versions read JSON leniently, with comments and other separators, and could see more in it.
  if (inner === undefined || !reader.atEnd) found.isOpaque = true;
  else visit(inner, found, depth + 1);
}

function visit(tag: Tag, found: Contents, depth: number): void {
  if (depth > MAX_DEPTH) throw new TooComplex();
  if (typeof tag === 'string') visitText(tag, found, depth);
  else if (Array.isArray(tag)) for (const item of tag as readonly Tag[]) visit(item, found, depth + 1);
  else visitCompound(tag as Compound, found, depth);
}

export function contentsOf(data: readonly Tag[]): Contents {
  const found: Contents = { commands: new Set(), ids: new Set(), texts: [] };
  visit(data, found, 0);
  return found;
}
