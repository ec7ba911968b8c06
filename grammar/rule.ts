import type { TokenType } from 'chevrotain';

/** What a rule can do. A thin layer over chevrotain's own methods, so that rules can live in many files. */
export interface Grammar {
  /** A keyword. `needs` is the node that commands through it take, unless a later keyword names another. */
  word(spelling: string, needs?: string): void;
  arg(argument: TokenType): string;
  number(argument: TokenType): number;
  /** One or more words, to the end of the line. */
  words(argument: TokenType): string[];
  /** The rest of the line, as it was typed. */
  rest(argument: TokenType): string;
  /** The first alternative that fits the next word. `index` is unique within a rule. */
  choice<T>(index: number, alternatives: Alternative<T>[]): T;
  /** `index` is unique within a rule. */
  maybe<T>(index: number, part: () => T): T | undefined;
  call<T>(rule: Rule<T>): T;
}

/** With `ifLast`, the alternative is taken only when its word ends the line. */
export type Alternative<T> = (() => T) | { readonly ifLast: () => T };

export interface Rule<T> {
  readonly name: string;
  readonly body: ($: Grammar) => T;
}

/** Chevrotain has to know every rule before it reads any. */
export const RULES: Rule<unknown>[] = [];

export function rule<T>(name: string, body: ($: Grammar) => T): Rule<T> {
  const defined = { name: `${name}Rule`, body };
  RULES.push(defined);
  return defined;
}

/** A rule for one of several keywords. It gives the one that was typed. */
export function oneOf<const Word extends string>(
  name: string,
  words: readonly Word[],
  needs?: (word: Word) => string,
): Rule<Word> {
  return rule(name, ($) =>
    $.choice(
      1,
      words.map((word) => () => {
        $.word(word, needs?.(word));
        return word;
      }),
    ),
  );
}

/** An alternative that starts with a keyword. */
export function after<T>($: Grammar, word: string, needs: string | undefined, tail: () => T): () => T {
  return () => {
    $.word(word, needs);
    return tail();
  };
}
