import type { IToken, TokenType } from 'chevrotain';
import { chevrotain } from './chevrotain';

const { createToken, createTokenInstance, Lexer } = chevrotain;

/** What an argument stands for, which decides how it is completed. */
export type ArgumentKind =
  | 'player'
  | 'group'
  | 'groups'
  | 'targets'
  | 'role'
  | 'preset'
  | 'track'
  /** The id of an entry in the history. */
  | 'entry'
  /** An argument of a plugin's command. */
  | 'added'
  /** One that a module completes. */
  | 'module'
  /** What the help is asked about. */
  | 'help'
  | 'zone'
  | 'area'
  | 'world'
  | 'node'
  | 'set-node'
  | 'property'
  | 'word'
  | 'text'
  | 'integer'
  | 'number';

export interface Argument {
  readonly kind: ArgumentKind;
  /** As usage shows it. */
  readonly name: string;
}

const category = (name: string, categories: TokenType[] = []): TokenType =>
  createToken({ name, pattern: Lexer.NA, categories });

const argumentsByToken = new Map<TokenType, Argument>();
const tokensByName = new Map<string, TokenType>();

function defineArguments<Name extends string>(kinds: Record<Name, ArgumentKind>): Record<Name, TokenType> {
  const entries = Object.entries<ArgumentKind>(kinds).map(([name, kind]) => {
    const token = category(name);
    argumentsByToken.set(token, { kind, name });
    return [name, token];
  });
  return Object.fromEntries(entries) as Record<Name, TokenType>;
}

/** Each argument is a token category, so the rules themselves say what goes where. */
export const ARG = defineArguments({
  player: 'player',
  group: 'group',
  groups: 'groups',
  targets: 'targets',
  role: 'role',
  preset: 'preset',
  track: 'track',
  id: 'entry',
  subject: 'help',
  home: 'module',
  warp: 'module',
  plot: 'module',
  /** A player who is in the game. */
  online: 'module',
  time: 'module',
  reason: 'text',
  radius: 'integer',
  zone: 'zone',
  area: 'area',
  world: 'world',
  node: 'node',
  rule: 'set-node',
  key: 'property',
  name: 'word',
  filter: 'node',
  text: 'text',
  priority: 'integer',
  page: 'integer',
  blocks: 'integer',
  bottom: 'integer',
  top: 'integer',
  points: 'text',
  x: 'number',
  y: 'number',
  z: 'number',
});

function argumentsOfKind(test: (kind: ArgumentKind) => boolean): TokenType[] {
  return [...argumentsByToken].filter(([, { kind }]) => test(kind)).map(([token]) => token);
}

const Word = category(
  'Word',
  argumentsOfKind((kind) => kind !== 'integer' && kind !== 'number'),
);
const Decimal = category('Decimal', [Word, ...argumentsOfKind((kind) => kind === 'number')]);
const Integer = category('Integer', [Decimal, ...argumentsOfKind((kind) => kind === 'integer')]);

export const VOCABULARY: TokenType[] = [...argumentsByToken.keys(), Word, Decimal, Integer];

/** A keyword is also a word, so an area can be called "spawn". */
export function keyword(spelling: string): TokenType {
  const known = tokensByName.get(spelling.toLowerCase());
  if (known) return known;
  const token = category(spelling);
  // Given the category, Chevrotain would go through all its other members again, at every start.
  token.CATEGORIES = [Word];
  for (const parent of [Word, ...(Word.CATEGORIES ?? [])]) {
    parent.categoryMatches?.push(token.tokenTypeIdx as number);
    (parent.categoryMatchesMap ??= {})[token.tokenTypeIdx as number] = true;
  }
  tokensByName.set(spelling.toLowerCase(), token);
  return token;
}

export function argumentOf(token: TokenType): Argument | undefined {
  return argumentsByToken.get(token);
}

function numberType(word: string): TokenType | undefined {
  if (/^[-+]?\d{1,9}$/.test(word)) return Integer;
  return /^[-+]?\d{0,9}\.\d{1,20}$/.test(word) ? Decimal : undefined;
}

export function fits({ kind }: Argument, word: string): boolean {
  if (kind === 'integer') return numberType(word) === Integer;
  return kind !== 'number' || numberType(word) !== undefined;
}

export function tokenize(line: string): IToken[] {
  return [...line.matchAll(/\S+/g)].map(({ 0: word, index }) => {
    const type = tokensByName.get(word.toLowerCase()) ?? numberType(word) ?? Word;
    return createTokenInstance(type, word, index, index + word.length - 1, NaN, NaN, NaN, NaN);
  });
}
