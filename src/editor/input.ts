import type { Place } from '../permissions/zones/geometry';
import { nodeProblem } from '../permissions/nodes/nodes';
import type { Who } from './messages';

/** A request that is turned down. The message is for the person at the page. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const MAX_TEXT_LENGTH = 2000;
const MAX_INTEGER = 999_999_999;

/** The fields of a request, each checked as it is read. */
export class Input {
  private readonly fields: Record<string, unknown>;

  constructor(value: unknown) {
    if (typeof value !== 'object' || value === null) throw new Refusal(400, 'An object was expected.');
    this.fields = value as Record<string, unknown>;
  }

  has(name: string): boolean {
    return this.fields[name] !== undefined;
  }

  part(name: string): Input {
    return new Input(this.fields[name]);
  }

  parts(name: string, max: number): Input[] {
    const value = this.fields[name];
    if (Array.isArray(value) && value.length <= max) return value.map((item) => new Input(item));
    throw new Refusal(400, `The ${name} must be a list of at most ${max}.`);
  }

  flag(name: string): boolean {
    return this.fields[name] === true;
  }

  text(name: string, maxLength: number = MAX_TEXT_LENGTH): string {
    const value = this.fields[name];
    if (typeof value === 'string' && value.length <= maxLength) return value;
    throw new Refusal(400, `The ${name} must be text of at most ${maxLength} characters.`);
  }

  texts(name: string): string[] {
    const value = this.fields[name];
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
    throw new Refusal(400, `The ${name} must be a list of texts.`);
  }

  /** One argument of a command. Commands split lists at commas, and read a leading @ as a selector. */
  word(name: string): string {
    const value = this.text(name);
    if (/^(?!@)[^\s,\p{Cc}]+$/u.test(value)) return value;
    throw new Refusal(400, `The ${name} must be one word, with no comma and no @ at its start.`);
  }

  words(name: string): string[] {
    return this.texts(name).map((text) => new Input({ [name]: text }).word(name));
  }

  optionalWord(name: string): string | undefined {
    return this.has(name) ? this.word(name) : undefined;
  }

  integer(name: string, min: number = -MAX_INTEGER, max: number = MAX_INTEGER): number {
    const value = this.fields[name];
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
    throw new Refusal(400, `The ${name} must be a whole number from ${min} to ${max}.`);
  }

  choice<const T extends string>(name: string, choices: readonly T[]): T {
    const choice = choices.find((candidate) => candidate === this.fields[name]);
    if (choice === undefined) throw new Refusal(400, `The ${name} must be one of ${choices.join(', ')}.`);
    return choice;
  }

  node(): string {
    const node = this.text('node');
    const problem = nodeProblem(node);
    if (problem) throw new Refusal(400, `That is not a node: ${problem}.`);
    return node;
  }

  who(): Who {
    const who = this.part('who');
    return { kind: who.choice('kind', ['group', 'user']), name: who.word('name') };
  }

  place(): Place {
    return { world: this.word('world'), x: this.integer('x'), y: this.integer('y'), z: this.integer('z') };
  }
}
