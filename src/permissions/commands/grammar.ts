import { readArgument, type Reading, type Syntax } from './arguments';
import { attempt, StringReader } from './string-reader';

/** A literal or an argument, and what may follow it. */
interface Node {
  readonly literal?: string;
  readonly type?: string;
  readonly next: readonly Node[];
}

export interface Token extends Reading {
  /** Unset for a literal. */
  readonly type?: string;
  readonly start: number;
  readonly text: string;
}

export interface Parse {
  /** Unset if the text does not match. A nested command is the last token, and is not looked into. */
  readonly tokens?: readonly Token[];
  /** How far it matched. */
  readonly cursor: number;
}

const END: Node = { next: [] };

/** Given the nodes that follow a piece of notation, gives those that start it. */
type Piece = (next: readonly Node[]) => readonly Node[];

/** Vanilla's commands in one syntax, from the notation of data/commands.yaml. */
export class Grammar {
  private readonly compiled = new Map<string, readonly Node[]>();

  constructor(
    private readonly syntax: Syntax,
    private readonly notation: Readonly<Record<string, string>>,
  ) {}

  has(name: string): boolean {
    return Object.hasOwn(this.notation, name);
  }

  /** Matches what follows a command's name, which ends at `cursor`. With `mayGoOn`, text may be left over. */
  parse(name: string, line: string, cursor: number, mayGoOn = false): Parse {
    let furthest = cursor;
    const follow = (nodes: readonly Node[], at: number): Token[] | undefined => {
      furthest = Math.max(furthest, at);
      if (nodes.includes(END) && (mayGoOn || at === line.length)) return [];
      if (line[at] !== ' ') return undefined;
      for (const node of nodes) {
        const token = this.read(node, line, at + 1);
        const rest = token && follow(node.next, token.start + token.text.length);
        if (rest) return [token, ...rest];
      }
      return undefined;
    };
    const tokens = follow(this.start(name), cursor);
    return { tokens, cursor: furthest };
  }

  /** The literals and the types of argument that can come right after some words. */
  nextAfter(name: string, words: readonly string[]): readonly Node[] {
    let nodes = this.start(name);
    for (const word of words) {
      const literals = nodes.filter(({ literal }) => literal?.toLowerCase() === word.toLowerCase());
      nodes = (literals.length > 0 ? literals : nodes.filter(({ type }) => type)).flatMap(({ next }) => next);
    }
    return nodes;
  }

  /** The types of the arguments that a player can still choose after these words of a rule. */
  typesAfter(name: string, words: readonly string[]): Set<string> {
    const reached = new Set(this.nextAfter(name, words));
    for (const node of reached) for (const next of node.next) reached.add(next);
    return new Set([...reached].flatMap(({ type }) => type ?? []));
  }

  private read({ literal, type }: Node, line: string, start: number): Token | undefined {
    if (literal !== undefined) {
      const isThere = line.startsWith(literal, start) && (line[start + literal.length] ?? ' ') === ' ';
      return isThere ? { start, text: literal } : undefined;
    }
    if (type === undefined || start === line.length) return undefined;
    if (type === 'command') return { type, start, text: line.slice(start) };
    const reader = new StringReader(line, start);
    const reading = attempt(() => readArgument(this.syntax, type, reader));
    return reading && { start, text: line.slice(start, reader.cursor), type, ...reading };
  }

  private start(name: string): readonly Node[] {
    const nodes = this.compiled.get(name) ?? this.rule(name)([END]);
    this.compiled.set(name, nodes);
    return nodes;
  }

  private rule(name: string): Piece {
    const words = (this.notation[name] as string).match(/[[\]()]|[^\s[\]()]+/g) ?? [];
    const alternatives = (): Piece => {
      const options: Piece[][] = [[]];
      for (let word = words.shift(); word && word !== ')' && word !== ']'; word = words.shift()) {
        if (word === '|') options.push([]);
        else options.at(-1)?.push(piece(word));
      }
      return (next) => options.flatMap((pieces) => pieces.reduceRight((rest, each) => each(rest), next));
    };
    const piece = (word: string): Piece => {
      if (word === '(') return alternatives();
      if (word !== '[') return (next) => word.split('|').flatMap((atom) => this.atom(atom)(next));
      const optional = alternatives();
      return (next) => [...optional(next), ...next];
    };
    return alternatives();
  }

  private atom(word: string): Piece {
    if (word.startsWith('$')) return this.rule(word);
    return (next) => [word.startsWith('<') ? { type: word.slice(1, -1), next } : { literal: word, next }];
  }
}
