import type { IToken, Rule as Production, TokenType } from 'chevrotain';
import { chevrotain } from './chevrotain';
import type { Command } from './command';
import { withoutOwnPrefix } from './modules';
import { anyCommand } from './root-rule';
import { type Alternative, type Grammar, type Rule, RULES } from './rule';
import { keyword, tokenize, VOCABULARY } from './tokens';

const { EmbeddedActionsParser, EOF } = chevrotain;

export interface ParsedCommand {
  readonly command: Command;
  /** The node that the command takes, if any. */
  readonly needs?: string;
}

class CommandParser extends EmbeddedActionsParser implements Grammar {
  private readonly defined = new Map<Rule<unknown>, () => unknown>();
  private line = '';
  private needs?: string;

  constructor() {
    // Keywords are words too, which the validations call ambiguous. The first alternative that fits wins.
    super(VOCABULARY, { maxLookahead: 1, skipValidations: true });
    for (const rule of RULES) {
      const method = this.RULE(rule.name, () => rule.body(this));
      this.defined.set(rule, method);
      // Chevrotain looks for each rule among the parser's own properties.
      Object.assign(this, { [rule.name]: method });
    }
    this.performSelfAnalysis();
  }

  parse(line: string): ParsedCommand | undefined {
    this.line = line;
    this.needs = undefined;
    this.input = tokenize(line);
    const command = this.defined.get(anyCommand)?.call(this) as Command;
    return this.errors.length === 0 ? { command, needs: this.needs } : undefined;
  }

  word(spelling: string, needs?: string): void {
    this.CONSUME(keyword(spelling), { LABEL: needs });
    this.needs = needs ?? this.needs;
  }

  arg(argument: TokenType): string {
    return this.CONSUME(argument).image;
  }

  number(argument: TokenType): number {
    return Number(this.arg(argument));
  }

  words(argument: TokenType): string[] {
    return this.tokensToEnd(argument).map(({ image }) => image);
  }

  rest(argument: TokenType): string {
    const text = this.line.slice(this.tokensToEnd(argument)[0]?.startOffset).trimEnd();
    // The game trims what is typed, so quotes are the way to keep a space at either end.
    return /^"( .*|.* )"$/s.exec(text)?.[1] ?? text;
  }

  choice<T>(index: number, alternatives: Alternative<T>[]): T {
    const isLastWord = (): boolean => this.LA(2).tokenType === EOF;
    return this.or(
      index,
      alternatives.map((each) => ('ifLast' in each ? { GATE: isLastWord, ALT: each.ifLast } : { ALT: each })),
    ) as T;
  }

  maybe<T>(index: number, part: () => T): T | undefined {
    return this.option(index, part);
  }

  call<T>(rule: Rule<T>): T {
    return this.SUBRULE(this.defined.get(rule) as never) as T;
  }

  private tokensToEnd(argument: TokenType): IToken[] {
    const tokens: IToken[] = [];
    // Every word fits the arguments that repeat, so a rule's repetitions can share one lookahead.
    this.AT_LEAST_ONE(() => tokens.push(this.CONSUME(argument)));
    return tokens;
  }
}

const parser = new CommandParser();

/** Takes a line without its first slash, of any module. Undefined if it is not a whole command; `walk` finds where it fails. */
export function parseCommand(line: string): ParsedCommand | undefined {
  return parser.parse(withoutOwnPrefix(line));
}

export function productionOf({ name }: Rule<unknown>): Production {
  return parser.getGAstProductions()[name] as Production;
}
