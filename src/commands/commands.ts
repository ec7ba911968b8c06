import type { Command } from '../../grammar/command';
import { type ParsedCommand, parseCommand } from '../../grammar/parser';
import { COMMAND_TREE, type Continuation, NEEDED_NODES, prune } from '../../grammar/tree';
import { complete, type Completions } from './completion';
import type { Handler, Host, Sender } from './context';
import { HANDLERS } from './handlers';
import { paged } from './paging';
import { CommandError, failure, type Reply, warning } from './reply';
import { syntaxError } from './syntax-errors';

const MAX_COMMAND_LENGTH = 8192;

/** The one way in for chat, the console and the command line. Lines come without their first slash. */
export class Commands {
  constructor(readonly host: Host) {}

  /** Whether a line is one of ours, whoever types it. */
  owns(line: string): boolean {
    const root = line.trimStart().split(/\s/, 1)[0]?.toLowerCase();
    return COMMAND_TREE.children.some(({ name }) => name.toLowerCase() === root);
  }

  /** The commands that a sender can run. */
  treeFor(sender: Sender): Continuation {
    return prune(COMMAND_TREE, this.rightsOf(sender));
  }

  /** Changes exactly when `treeFor` would, and costs much less. */
  rightsKey(sender: Sender): string {
    return NEEDED_NODES.filter(this.rightsOf(sender)).join();
  }

  complete(sender: Sender, line: string): Completions {
    return complete(this.host, this.treeFor(sender), line);
  }

  /** Rejects only for a bug. A mistake, a refusal or a failed save is a reply that is not ok. */
  async run(sender: Sender, line: string): Promise<Reply> {
    try {
      if (line.length > MAX_COMMAND_LENGTH)
        throw new CommandError(`A command has at most ${MAX_COMMAND_LENGTH} characters.`);
      if (/[^\P{Cc}\t]/u.test(line))
        throw new CommandError('A command cannot hold line breaks or control characters.');
      const parsed = parseCommand(line);
      if (!parsed) return paged({ ok: false, lines: syntaxError(line, this.treeFor(sender)) }, sender);
      return paged(await this.execute(sender, parsed), sender);
    } catch (error) {
      if (error instanceof CommandError)
        return { ok: false, lines: [failure`${error.message}`, ...error.details] };
      if ((error as Error).name !== 'SaveError') throw error;
      return { ok: false, lines: [failure`Nothing was changed. ${(error as Error).message}`] };
    }
  }

  private async execute(sender: Sender, { command, needs }: ParsedCommand): Promise<Reply> {
    const { host } = this;
    const handler = HANDLERS[command.kind] as Handler<Command['kind']>;
    const { result, notices } = await host.transact((draft) => {
      // Checked here, so that it is against the very rules that the command goes on to change.
      if (needs && !this.rightsOf(sender)(needs))
        throw new CommandError(`You may not use that command. It takes ${needs}.`);
      return handler(command, { host, resolver: host.resolver, model: draft.model, draft, sender });
    });
    const answer = typeof result === 'function' ? await result() : result;
    return {
      ...answer,
      lines: [...answer.lines, ...notices.map((notice) => warning`${{ text: notice, color: 'yellow' }}`)],
    };
  }

  private rightsOf({ player }: Sender): (node: string) => boolean {
    if (!player) return () => true;
    const standpoint = this.host.resolver.at(player.actor, player.pose);
    return (node) => standpoint.has(node);
  }
}
