import type { Command } from '../../grammar/command';
import { type ParsedCommand, parseCommand } from '../../grammar/parser';
import { COMMAND_TREE, type Continuation } from '../../grammar/tree';
import type { Decision, Standpoint } from '../permissions/standpoint';
import { walk } from '../../grammar/walk';
import { type AddedCommand, type AddedNode, nodesNeededBy, treeOf } from './added-commands';
import { complete, type Completions } from './completion';
import type { Handler, Host, Sender } from './context';
import { HANDLERS } from './handlers';
import { paged } from './paging';
import { CommandError, failure, type Reply, warning } from './reply';
import { Rights } from './rights';
import { syntaxError } from './syntax-errors';

const MAX_COMMAND_LENGTH = 8192;

function wordsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** The one way in for chat, the console and the command line. Lines come without their first slash. */
export class Commands {
  private tree: Continuation = COMMAND_TREE;
  private addedNodes: readonly string[] = [];

  constructor(readonly host: Host) {}

  /** Adds a plugin's command. */
  add(command: AddedCommand): void {
    if (this.owns(command.name)) throw new Error(`The command /${command.name} is already registered.`);
    this.tree = { ...this.tree, children: [...this.tree.children, treeOf(command)] };
    this.addedNodes = [...this.addedNodes, ...nodesNeededBy(command)];
  }

  /** Whether a line is one of ours, whoever types it. */
  owns(line: string): boolean {
    const root = line.trimStart().split(/\s/, 1)[0]?.toLowerCase();
    return this.tree.children.some(({ name }) => name.toLowerCase() === root);
  }

  /** Outside the game, the leading slash is optional. Our commands that have two are still found with one. */
  withoutSlash(typed: string): string {
    const line = typed.trim();
    return line.startsWith('/') && !this.owns(line) ? line.slice(1) : line;
  }

  /** The commands to offer a sender. */
  treeFor(sender: Sender): Continuation {
    return this.rightsOf(sender)?.tree() ?? this.tree;
  }

  /** Changes whenever `treeFor` would, and costs much less. */
  rightsKey(sender: Sender): string {
    return this.rightsOf(sender)?.key(this.addedNodes) ?? '';
  }

  /** Whether someone could run a line. Undefined if it is not a whole command. */
  judge(standpoint: Standpoint, line: string): Decision | undefined {
    const parsed = parseCommand(line);
    return (
      parsed &&
      new Rights(standpoint, this.host.resolver.registry, this.tree).decide(
        parsed.needs,
        wordsOf(line),
        'run',
      )
    );
  }

  complete(sender: Sender, line: string): Completions {
    return complete(this.host, sender, this.treeFor(sender), line);
  }

  /** Rejects only for a bug. A mistake, a refusal or a failed save is a reply that is not ok. */
  async run(sender: Sender, line: string): Promise<Reply> {
    try {
      if (line.length > MAX_COMMAND_LENGTH)
        throw new CommandError(`A command has at most ${MAX_COMMAND_LENGTH} characters.`);
      if (/[^\P{Cc}\t]/u.test(line))
        throw new CommandError('A command cannot hold line breaks or control characters.');
      const parsed = parseCommand(line);
      if (parsed) return paged(await this.execute(sender, parsed, line), sender);
      if (await this.executeAdded(sender, line)) return { ok: true, lines: [] };
      return paged(
        { ok: false, lines: syntaxError(line, this.tree, this.rightsOf(sender)?.tree('run') ?? this.tree) },
        sender,
      );
    } catch (error) {
      if (error instanceof CommandError)
        return { ok: false, lines: [failure`${error.message}`, ...error.details] };
      if ((error as Error).name !== 'SaveError') throw error;
      return { ok: false, lines: [failure`Nothing was changed. ${(error as Error).message}`] };
    }
  }

  private async execute(sender: Sender, { command, needs }: ParsedCommand, line: string): Promise<Reply> {
    const { host } = this;
    const handler = HANDLERS[command.kind] as Handler<Command['kind']>;
    const { result, changes, notices } = await host.transact((draft) => {
      // Checked here, so that it is against the very rules that the command goes on to change.
      this.authorize(sender, needs, line);
      return handler(command, { host, resolver: host.resolver, model: draft.model, draft, sender });
    });
    const answer = typeof result === 'function' ? await result() : result;
    const noted = notices.map((notice) => warning`${{ text: notice, color: 'yellow' }}`);
    return { ...answer, changed: changes.length > 0, lines: [...answer.lines, ...noted] };
  }

  /** False if the line is not a whole command of a plugin's. */
  private async executeAdded(sender: Sender, line: string): Promise<boolean> {
    const { steps, stray, next } = walk(this.tree, line);
    const last = steps.at(-1)?.node as Partial<AddedNode> | undefined;
    if (stray || !next.canEnd || !last?.added?.run) return false;
    this.authorize(sender, last.needs, line);
    await last.added.run(
      sender,
      steps.flatMap(({ node, word }) => (node.argument ? word : [])),
    );
    return true;
  }

  private authorize(sender: Sender, needs: string | undefined, line: string): void {
    const decision = this.rightsOf(sender)?.decide(needs, wordsOf(line), 'run');
    if (decision?.allowed !== false) return;
    throw new CommandError(
      `You may not use that command.${decision.cause?.rule.verdict ? '' : ` It takes ${decision.node}.`}`,
    );
  }

  /** Undefined for the console, which may do everything. */
  private rightsOf({ player }: Sender): Rights | undefined {
    const { resolver } = this.host;
    return player && new Rights(resolver.at(player.actor, player.pose), resolver.registry, this.tree);
  }
}
