import type { Command } from '../../grammar/command';
import { type ParsedCommand, parseCommand } from '../../grammar/parser';
import { COMMAND_TREE, type Continuation } from '../../grammar/tree';
import type { Change } from '../permissions/changes';
import { Draft } from '../permissions/draft';
import type { Origin } from '../permissions/history';
import type { Model } from '../permissions/model';
import type { Decision, Standpoint } from '../permissions/standpoint';
import type { Zone } from '../permissions/types';
import { walk } from '../../grammar/walk';
import { type AddedCommand, type AddedNode, nodesNeededBy, treeOf } from './added-commands';
import { complete, type Completions } from './completion';
import { type Handler, type Host, nameOfSender, type Sender } from './context';
import { HANDLERS } from './handlers';
import { paged } from './paging';
import { CommandError, failure, type Reply, warning } from './reply';
import { Authority } from './authority';
import { Rights, wordsOf } from './rights';
import { syntaxError } from './syntax-errors';

const MAX_COMMAND_LENGTH = 8192;

function parseChecked(line: string): ParsedCommand | undefined {
  if (line.length > MAX_COMMAND_LENGTH)
    throw new CommandError(`A command has at most ${MAX_COMMAND_LENGTH} characters.`);
  if (/[^\P{Cc}\t]/u.test(line))
    throw new CommandError('A command cannot hold line breaks or control characters.');
  return parseCommand(line);
}

function originOf(sender: Sender, lines: readonly string[]): Origin {
  const command = lines.map((line) => `/${line.trim()}`).join('\n');
  return { by: nameOfSender(sender), uuid: sender.player?.actor.uuid, command };
}

function withOutcome(answer: Reply, changes: readonly Change[], notices: readonly string[]): Reply {
  const noted = notices.map((notice) => warning`${{ text: notice, color: 'yellow' }}`);
  return { ...answer, changed: changes.length > 0, lines: [...answer.lines, ...noted] };
}

/** Throws again if the error is a bug. */
function failureOf(error: unknown): Reply {
  if (error instanceof CommandError)
    return { ok: false, lines: [failure`${error.message}`, ...error.details] };
  if ((error as Error).name !== 'SaveError') throw error;
  if ((error as { isInDoubt?: boolean }).isInDoubt)
    return { ok: false, lines: [failure`${(error as Error).message}`] };
  return { ok: false, lines: [failure`Nothing was changed. ${(error as Error).message}`] };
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
    const serverWide = this.rightsOf(sender, this.host.resolver.model.outer)?.tree() ?? this.tree;
    return complete(this.host, sender, this.treeFor(sender), serverWide, line);
  }

  /**
   * Runs several commands as one change: all or none. `precondition` sees the very rules that they go on to
   * change, and throws a CommandError to stop them.
   */
  runAll(sender: Sender, lines: readonly string[], precondition?: (model: Model) => void): Promise<Reply> {
    return this.host
      .transact((draft) => {
        precondition?.(draft.model);
        return this.applyAll(draft, sender, lines);
      })
      .then(({ result, changes, notices }) => withOutcome(result, changes, notices), failureOf);
  }

  /** What `runAll` would say. `look` runs while the changes show in the model; then they are taken back. */
  preview<T>(
    sender: Sender,
    lines: readonly string[],
    look: (draft: Draft) => T,
  ): { reply: Reply; seen?: T } {
    try {
      return Draft.rehearse(this.host.resolver.model, (draft) => ({
        reply: this.applyAll(draft, sender, lines),
        seen: look(draft),
      })).result;
    } catch (error) {
      return { reply: failureOf(error) };
    }
  }

  /** Rejects only for a bug. A mistake, a refusal or a failed save is a reply that is not ok. */
  async run(sender: Sender, line: string): Promise<Reply> {
    try {
      const parsed = parseChecked(line);
      if (parsed) return paged(await this.execute(sender, parsed, line), sender);
      if (await this.executeAdded(sender, line)) return { ok: true, lines: [] };
      return paged(
        { ok: false, lines: syntaxError(line, this.tree, this.rightsOf(sender)?.tree('run') ?? this.tree) },
        sender,
      );
    } catch (error) {
      return failureOf(error);
    }
  }

  private async execute(sender: Sender, parsed: ParsedCommand, line: string): Promise<Reply> {
    const { result, changes, notices } = await this.host.transact((draft) => {
      draft.origin = originOf(sender, [line]);
      return this.apply(draft, sender, parsed, line);
    });
    return withOutcome(typeof result === 'function' ? await result() : result, changes, notices);
  }

  private apply(
    draft: Draft,
    sender: Sender,
    parsed: ParsedCommand,
    line: string,
  ): Reply | (() => Promise<Reply>) {
    const { host } = this;
    const context = { host, resolver: host.resolver, model: draft.model, draft, sender };
    const handler = HANDLERS[parsed.command.kind] as Handler<Command['kind']>;
    const handle = (): ReturnType<typeof handler> => handler(parsed.command, context);
    // Checked here, so that it is against the very rules that the command goes on to change.
    return this.authorityOf(sender, line)?.run(parsed, context, handle) ?? handle();
  }

  private applyAll(draft: Draft, sender: Sender, lines: readonly string[]): Reply {
    draft.origin = originOf(sender, lines);
    const replies = lines.map((line) => {
      const parsed = parseChecked(line);
      if (!parsed) throw new CommandError(`/${line} is not a whole command.`);
      const answer = this.apply(draft, sender, parsed, line);
      if (typeof answer === 'function') throw new CommandError(`/${line} has to run by itself.`);
      if (!answer.ok) throw new CommandError(`/${line} failed.`, answer.lines);
      return answer.lines;
    });
    return { ok: true, lines: replies.flat() };
  }

  /** False if the line is not a whole command of a plugin's. */
  private async executeAdded(sender: Sender, line: string): Promise<boolean> {
    const { steps, stray, next } = walk(this.tree, line);
    const last = steps.at(-1)?.node as Partial<AddedNode> | undefined;
    if (stray || !next.canEnd || !last?.added?.run) return false;
    this.authorityOf(sender, line)?.require(last.needs);
    await last.added.run(
      sender,
      steps.flatMap(({ node, word }) => (node.argument ? word : [])),
    );
    return true;
  }

  private authorityOf({ player }: Sender, line: string): Authority | undefined {
    return player && new Authority(this.host, this.tree, player, line);
  }

  /** Undefined for the console, which may do everything. */
  private rightsOf({ player }: Sender, zones?: readonly Zone[]): Rights | undefined {
    if (!player) return undefined;
    const { resolver } = this.host;
    const standpoint = resolver.in(player.actor, zones ?? resolver.model.zonesAt(player.pose));
    return new Rights(standpoint, resolver.registry, this.tree);
  }
}
