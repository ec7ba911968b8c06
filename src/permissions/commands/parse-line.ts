import { fullId, type Syntax } from './arguments';
import { bareName, type CommandTable, type Invocation } from './command-table';
import type { Token } from './grammar';
import { contentsOf } from './stored-commands';
import { TooComplex } from './string-reader';

/** Something in a line that a rule can decide. */
export interface Part {
  readonly invocation: Invocation;
  /**
   * `command` is run by the line. `implied` is done by one of those, or stored by it to be run later.
   * `possible` is what a plugin or an alias may make of the line, and only denials apply to it.
   */
  readonly kind: 'command' | 'implied' | 'possible';
  /** Where a command's name is in the line. */
  readonly span?: readonly [start: number, end: number];
  /** False for a plugin's command, and for one that this syntax lacks. */
  readonly isVanilla: boolean;
  /** A plugin reads its arguments in its own way, so they do not tell which form of the command it is. */
  readonly isLoose?: boolean;
}

export interface ParsedLine {
  readonly parts: readonly Part[];
  readonly usesSelector: boolean;
  /** Why the line cannot go through the console, whatever is granted. */
  readonly obstacle?: { readonly kind: 'incomplete' | 'syntax' | 'unchecked'; readonly reason: string };
}

const POSSIBLE: Omit<Part, 'invocation'> = { kind: 'possible', isVanilla: false };
const MAX_DEPTH = 32;
const MAX_PARTS = 512;
/** Rules name a command by its first few words. */
export const MAX_WORDS = 32;
const WORD = /[^\s\p{Cc}\u180e]+/gu;
/** Plain @s is only the player. */
const SELECTOR = /@[aeprn]|@s\s*\[/i;
const SUBCOMMAND = /^(align|anchored|as|at|facing|if|in|on|positioned|rotated|store|summon|unless)$/;
const TEXT_TYPES: ReadonlySet<string | undefined> = new Set(['message', 'words', 'command']);
const SUBJECT_TYPES: ReadonlySet<string | undefined> = new Set(['id', 'item', 'block']);

/** The first words from an offset, and where each starts. */
function* wordsFrom(line: string, start: number, most = MAX_WORDS): Generator<Token> {
  const pattern = new RegExp(WORD);
  pattern.lastIndex = start;
  for (let found = pattern.exec(line), count = 0; found && count++ < most; found = pattern.exec(line))
    yield { start: found.index, text: found[0] };
}

function textsFrom(line: string, start: number, most?: number): string[] {
  return [...wordsFrom(line, start, most)].map(({ text }) => text);
}

/** The other command whose work a command or one subcommand of `execute` does. */
function impliedBy(name: string | undefined, words: readonly string[]): string[] | undefined {
  const [first = '', second = '', ...rest] = words.map((word) => word.toLowerCase());
  const calls = name === 'gamerule' ? 'gameloopfunction' : 'function';
  if (name === 'schedule' || name === 'debug' || name === 'gamerule')
    return first === calls ? ['function', second] : undefined;
  if (name !== 'execute') return undefined;
  if (first === 'summon') return ['summon', second];
  if (first === 'if' || first === 'unless') {
    if (second === 'function') return ['function', ...rest.slice(0, 1)];
    return second === 'data' ? ['data', 'get', ...rest] : undefined;
  }
  if (first !== 'store') return undefined;
  if (rest[0] === 'score') return ['scoreboard', 'players', 'set', ...rest.slice(1)];
  return rest[0] === 'bossbar' ? ['bossbar', 'set', ...rest.slice(1)] : ['data', 'modify', ...rest];
}

/** Reads one line in one syntax. Where it cannot, it lists every command that the line might hold. */
class LineParser implements ParsedLine {
  readonly parts: Part[] = [];
  usesSelector = false;
  obstacle: ParsedLine['obstacle'];
  private depth = 0;
  private readonly expanding = new Set<string>();

  constructor(
    private readonly table: CommandTable,
    private readonly syntax: Syntax,
  ) {}

  command(line: string, from: number, kind: Part['kind']): void {
    if (++this.depth > MAX_DEPTH) throw new TooComplex();
    const [name = { start: from, text: '' }] = wordsFrom(line, from, 1);
    // A stored command may have a slash, and so may a nested one before 1.13. Denials ignore it everywhere.
    const hasSlash = this.depth > 1 && name.text.startsWith('/');
    const label = name.text.slice(Number(hasSlash));
    const end = name.start + name.text.length;
    if (name.start !== from || (hasSlash && from > 0 && this.syntax !== 'legacy'))
      this.mismatch(line, from, kind);

    const { names, pluginAliases } = this.table.invocation([label]);
    const [own = ''] = names;
    const grammar = this.table.grammars[this.syntax];
    const isVanilla = !pluginAliases && grammar.has(own);
    const head = { kind, isVanilla, span: [name.start, end] as const };
    if (!isVanilla) {
      this.obstruct(kind, 'unchecked', `/${label.slice(0, 40)} is not one of the game's own commands.`);
      this.add(head, label, [...wordsFrom(line, end)], false);
    } else if (own === 'execute' && this.syntax === 'brigadier') this.subcommands(line, label, head);
    else {
      const { tokens, cursor } = grammar.parse(own, line, end);
      this.add(head, label, tokens ?? [...wordsFrom(line, end)], tokens !== undefined);
      if (tokens) this.inspect(own, tokens, line, kind);
      else this.guess(own, line, end, cursor, kind);
    }
    // A stored command keeps its plain name, and on Bukkit would reach the plugin with a command block's rights.
    if (kind === 'implied' && this.table.isTaken(label.toLowerCase()))
      this.obstruct(
        kind,
        'unchecked',
        `A plugin has taken /${label}. Write minecraft:${label} in its place.`,
      );
    this.expand(label.toLowerCase(), line, end);
    this.depth--;
  }

  /** Each subcommand of `execute` is a part of its own. */
  private subcommands(line: string, label: string, head: Omit<Part, 'invocation'>): void {
    const { kind } = head;
    const first = head.span?.[1] ?? 0;
    const read: (readonly Token[])[] = [];
    let [at, cursor] = [first, first];
    do {
      const parse = this.table.grammars.brigadier.parse('execute', line, at, true);
      const last = parse.tokens?.at(-1);
      cursor = parse.cursor;
      if (!parse.tokens || !last) break;
      if (read.push(parse.tokens) > MAX_PARTS) throw new TooComplex();
      at = last.start + last.text.length;
    } while (at < line.length);
    const isWhole = at === line.length && /^(run|if|unless)$/.test(read.at(-1)?.[0]?.text ?? '');
    const unread = [...wordsFrom(line, at)];
    const from = (index: number): Token[] => {
      const tokens: Token[] = [];
      for (let i = index; i < read.length && tokens.length < MAX_WORDS; i++) tokens.push(...(read[i] ?? []));
      return tokens.concat(unread);
    };
    this.add(head, label, from(0), isWhole);
    for (const [index, tokens] of read.entries()) {
      const verb = tokens[0]?.text;
      if (index > 0 && verb !== 'run') this.imply(kind, 'execute', from(index));
      // It picks entities without naming them.
      if (verb === 'on') this.usesSelector = true;
      this.inspect('execute', tokens, line, kind);
    }
    if (!isWhole) this.guess('execute', line, at, cursor, kind);
  }

  /** Follows what the parsed arguments hold: a command, data, or the work of another command. */
  private inspect(name: string, tokens: readonly Token[], line: string, kind: Part['kind']): void {
    const inner = kind === 'possible' ? kind : 'implied';
    this.implyWorkOf(
      kind,
      name,
      tokens.map(({ value, text }) => value ?? text),
    );
    const has = (literal: string): boolean => tokens.some(({ type, text }) => !type && text === literal);
    if (tokens.some(({ type, text }) => type === 'holder' && text === '*')) this.usesSelector = true;
    if (name === 'function' && this.syntax === 'brigadier' && tokens.length > 1)
      this.obstruct(kind, 'unchecked', "A function's arguments can add commands, which cannot be checked.");
    if (name === 'data' && (has('from') || has('string')) && tokens[1]?.text !== 'storage')
      this.obstruct(kind, 'unchecked', 'Copied data can hold commands, which cannot be checked.');

    // A value that is written to a path is read as it would be under that path's last key.
    const key = tokens.find(({ type }) => type === 'path')?.key ?? '';
    const found = contentsOf(
      tokens.flatMap(({ type, data = [] }) =>
        type === 'tag' ? data.map((tag) => ({ entries: [[key, tag] as const] })) : data,
      ),
    );
    if (found.isOpaque)
      this.obstruct(kind, 'unchecked', 'That data may hold a command that cannot be checked.');
    if ([...found.texts, ...found.commands].some((text) => SELECTOR.test(text))) this.usesSelector = true;
    if (found.readsData) this.imply(kind, 'data', [{ start: 0, text: 'get' }]);
    // A pig that carries a wither summons a wither.
    const subject = tokens.findLastIndex(({ type }) => SUBJECT_TYPES.has(type));
    for (const id of subject < 0 || name === 'data' || name === 'execute' ? [] : found.ids)
      this.imply(kind, name, [...tokens.slice(0, subject), { start: 0, text: fullId(id, this.syntax) }]);
    for (const stored of found.commands) this.command(stored.trim(), 0, inner);
    const last = tokens.at(-1);
    if (last?.type !== 'command') return;
    // An `execute ... detect` that could not be read still runs whatever follows it.
    if (this.syntax === 'legacy' && /^detect\s/.test(last.text))
      this.guess(name, line, last.start, last.start, kind);
    else this.command(line, last.start, kind);
  }

  /** The server may understand what we do not, so every word that could start a command counts as one. */
  private guess(name: string, line: string, from: number, cursor: number, kind: Part['kind']): void {
    this.mismatch(line, cursor, kind);
    this.implyWorkOf(kind, name, textsFrom(line, from));
    if (name !== 'execute' && name !== 'return') return;
    const words = [...wordsFrom(line, from, MAX_PARTS + 1)];
    if (words.length > MAX_PARTS) throw new TooComplex();
    for (const [index, { start, text }] of words.entries()) {
      const before = words[index - 1]?.text.toLowerCase();
      if (this.syntax === 'legacy' ? index >= 4 : before === 'run') this.command(line, start, kind);
      if (this.syntax === 'legacy' || !SUBCOMMAND.test(text)) continue;
      const rest = words.slice(index, index + MAX_WORDS);
      this.imply(kind, 'execute', rest);
      this.implyWorkOf(
        kind,
        'execute',
        rest.map((word) => word.text),
      );
    }
  }

  private expand(label: string, line: string, from: number): void {
    if (this.expanding.has(label) || !this.table.isTaken(label)) return;
    this.expanding.add(label);
    for (const expanded of this.table.expansions(label, textsFrom(line, from, Infinity)))
      this.command(expanded.trim(), 0, 'possible');
    this.expanding.delete(label);
  }

  private implyWorkOf(kind: Part['kind'], name: string, words: readonly string[]): void {
    const [other, ...args] = impliedBy(name, words) ?? [];
    if (other)
      this.imply(
        kind,
        other,
        args.map((text) => ({ start: 0, text })),
      );
  }

  private imply(kind: Part['kind'], name: string, tokens: readonly Token[]): void {
    const isRead = tokens.some(({ type }) => type);
    this.add(
      { kind: kind === 'possible' ? kind : 'implied', isVanilla: true },
      `minecraft:${name}`,
      tokens,
      isRead,
    );
  }

  private add(
    part: Omit<Part, 'invocation'>,
    label: string,
    tokens: readonly Token[],
    isRead: boolean,
  ): void {
    const typed = [label];
    const args: string[] = [];
    const addWord = ({ text, value = text }: Token): void => {
      typed.push(text);
      args.push(value);
    };
    for (let i = 0; i < tokens.length && i < MAX_WORDS; i++) {
      const token = tokens[i] as Token;
      if (TEXT_TYPES.has(token.type)) for (const word of wordsFrom(token.text, 0)) addWord(word);
      else addWord(token);
    }
    for (const [index, invocation] of this.table.readings(typed, isRead ? args : undefined).entries()) {
      const isLoose =
        !isRead &&
        invocation.pluginAliases !== undefined &&
        invocation.names.some((name) => this.table.isVanillaName(name));
      const { kind, isVanilla, span } = index === 0 ? part : POSSIBLE;
      if (this.parts.push({ kind, isVanilla, span, invocation, isLoose }) > MAX_PARTS) throw new TooComplex();
    }
  }

  private mismatch(line: string, cursor: number, kind: Part['kind']): void {
    const rest = line.slice(cursor).trim().slice(0, 40);
    if (rest) this.obstruct(kind, 'syntax', `That command cannot be read from "${rest}" on.`);
    else this.obstruct(kind, kind === 'command' ? 'incomplete' : 'syntax', 'That command is not complete.');
  }

  private obstruct(
    part: Part['kind'],
    kind: NonNullable<ParsedLine['obstacle']>['kind'],
    reason: string,
  ): void {
    if (part !== 'possible' && (!this.obstacle || this.obstacle.kind === 'incomplete'))
      this.obstacle = { kind, reason };
  }
}

/** With no syntax given, it is the one that fits. Undefined if the line is too complex to be checked. */
export function parseLine(table: CommandTable, line: string, syntax?: Syntax): ParsedLine | undefined {
  const parseAs = (each: Syntax): ParsedLine => {
    const parser = new LineParser(table, each);
    parser.usesSelector = SELECTOR.test(line);
    parser.command(line, 0, 'command');
    return parser;
  };
  try {
    const parsed = parseAs(syntax ?? 'brigadier');
    if (syntax || !parsed.obstacle) return parsed;
    const legacy = parseAs('legacy');
    if (!legacy.obstacle) return legacy;
    const fits = ({ parts, obstacle }: ParsedLine): boolean =>
      Boolean(parts[0]?.isVanilla) && obstacle?.kind !== 'syntax';
    if (fits(parsed) || fits(legacy)) return fits(parsed) ? parsed : legacy;
    return { ...parsed, parts: [...parsed.parts, ...legacy.parts] };
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}

/** A line with each command by its plain name, as the console takes it, and where the nested ones start. */
export function consoleLine(line: string, { parts }: ParsedLine): { line: string; nestedAt: number[] } {
  const starts: number[] = [];
  let [text, copied] = ['', 0];
  for (const { kind, span, invocation } of parts) {
    if (kind !== 'command' || !span) continue;
    text += line.slice(copied, span[0]);
    starts.push(text.length);
    text += bareName(invocation.label ?? '');
    copied = span[1];
  }
  return { line: text + line.slice(copied), nestedAt: starts.slice(1) };
}
