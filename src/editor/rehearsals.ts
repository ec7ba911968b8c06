import type { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import type { Line, Reply } from '../commands/reply';
import type { Steps } from '../permissions/steps';
import { SlicedEdit } from '../commands/sliced-edit';
import type { Change } from '../permissions/changes/changes';
import { Draft } from '../permissions/changes/draft';

/** What some commands would say and change. If one fails, there are no changes. */
export interface Outcome {
  readonly reply: Reply;
  readonly changes: readonly Change[];
  readonly inverses: readonly Change[];
}

/** Each command's outcome, by itself and all the commands before it. */
interface Memory {
  readonly revision: number;
  readonly outcomes: Map<string, Outcome>;
}

/**
 * Tries commands without keeping their changes. Every view does so with the staged ones, and a command can be slow
 * on a large server, so outcomes are remembered until the stored rules change.
 */
export class Rehearsals {
  private settled?: Memory;
  private current?: Memory;

  constructor(
    private readonly commands: Commands,
    private readonly sender: Sender,
    private readonly revision: () => number,
  ) {}

  /**
   * Reads inside a transaction, where a store that loads players on demand has them. Only its last run has all that
   * it needs, so only that run's outcomes are kept.
   */
  async read<T>(look: () => T): Promise<T> {
    const { result } = await this.commands.services.transact(() => this.remembering(look));
    return this.settle(result);
  }

  /** The same for a long look, which `start` begins. What it has not tried by then is not remembered. */
  async readInSlices<T>(start: () => Steps<T>): Promise<T> {
    const begin = (): { seen: Steps<T>; memory: Memory } => this.remembering(start);
    const { result } = await new SlicedEdit(this.commands.services, function* () {
      const { seen, memory } = begin();
      return { seen: yield* seen, memory };
    }).run();
    return this.settle(result);
  }

  /** Outside `read`, nothing that is remembered is used. */
  of(lines: readonly string[]): Outcome {
    return Draft.rehearse(this.commands.services.resolver.model, (draft): Outcome => {
      const said: Line[] = [];
      let key = '';
      for (const line of lines) {
        const outcome = this.recall((key += `${line}\n`), line);
        if (!outcome.reply.ok) return outcome;
        for (const change of outcome.changes) draft.apply(change);
        said.push(...outcome.reply.lines);
      }
      return { reply: { ok: true, lines: said }, changes: draft.changes, inverses: draft.inverses };
    }).result;
  }

  private remembering<T>(look: () => T): { seen: T; memory: Memory } {
    const memory = (this.current = { revision: this.revision(), outcomes: new Map<string, Outcome>() });
    try {
      return { seen: look(), memory };
    } finally {
      this.current = undefined;
    }
  }

  private settle<T>({ seen, memory }: { seen: T; memory: Memory }): T {
    if (memory.outcomes.size > 0) this.settled = memory;
    return seen;
  }

  /** One command, on the model as it is now. */
  private once(line: string): Outcome {
    const { reply, seen } = this.commands.preview(this.sender, [line], (draft) => draft);
    return { reply, changes: seen?.changes ?? [], inverses: seen?.inverses ?? [] };
  }

  private recall(key: string, line: string): Outcome {
    const { current, settled } = this;
    const kept = current && settled?.revision === current.revision ? settled.outcomes.get(key) : undefined;
    const outcome = current?.outcomes.get(key) ?? kept ?? this.once(line);
    if (outcome.reply.ok) current?.outcomes.set(key, outcome);
    return outcome;
  }
}
