import type { Grammar } from '../rule';

/** A module's part of the grammar. */
export interface ModuleGrammar<Command> {
  /** One alternative for each first word. */
  roots($: Grammar): (() => Command)[];
  /** Its line in the help. */
  readonly summary: string;
  /** What each example does. */
  readonly examples: Readonly<Record<string, string>>;
}
