import type { Completions } from '../commands/completion';
import { failure } from '../commands/reply';
import type { ActionOf } from '../protocol/actions';
import type { Matches } from '../protocol/client-output';
import { type DeclaredCommands, mergeCommands, NO_COMMANDS } from '../protocol/command-tree';
import { RateLimit } from '../protocol/rate-limit';
import type { Verdict } from '../protocol/relay';
import type { Player } from './player';

/** One player's commands: running ours, completing them, and the tree that the client checks them against. */
export class CommandLine {
  private readonly commandRate = new RateLimit(10, 100);
  private readonly completionRate = new RateLimit(30, 100);
  private backendTree = NO_COMMANDS;
  /** What the tree that the client has was made from. */
  private sent?: { tree: DeclaredCommands; rights: string };
  /** A command name that the backend is completing, to which ours are to be added. */
  private completing?: string;
  private running: Promise<unknown> = Promise.resolve();

  constructor(private readonly player: Player) {}

  guardCommand({ line }: ActionOf<'command'>, canRefresh: boolean): Verdict {
    const { player } = this;
    const { commands } = player.surroundings;
    if (!commands.owns(line)) return 'pass';
    // The wand is whatever is in the hand.
    if (canRefresh && player.view.inventory.isStale && /^\/fewand/i.test(line)) return 'refresh';
    if (this.commandRate.take()) this.running = this.running.then(() => this.run(line));
    else player.refuse('You are sending commands too fast.');
    return 'drop';
  }

  guardCompletion({ id, text }: ActionOf<'complete'>): Verdict {
    const { commands } = this.player.surroundings;
    const line = text.slice(1);
    if (!this.completionRate.take() || text.length > 2048) return 'drop';
    this.completing = text.startsWith('/') && !line.includes(' ') ? line : undefined;
    if (!text.startsWith('/') || this.completing !== undefined || !commands.owns(line)) return 'pass';
    const { start, suggestions } = this.complete(line);
    this.player.relay.output.completions({
      id,
      start: start + 1,
      length: line.length - start,
      matches: suggestions,
    });
    return 'drop';
  }

  /** Adds our command names to the backend's. */
  completed(found: Matches): Matches | undefined {
    const typed = this.completing;
    this.completing = undefined;
    if (typed === undefined) return undefined;
    const { commands } = this.player.surroundings;
    const theirs = found.matches.filter(({ text }) => !commands.owns(text.slice(found.start === 0 ? 1 : 0)));
    // With no match of its own, a server names no range.
    const range = found.matches.length > 0 ? found : { ...found, start: 0, length: typed.length + 1 };
    const ours = this.complete(typed).suggestions.map(({ text }) => ({
      text: range.start === 0 ? `/${text}` : text,
    }));
    return { ...range, matches: [...theirs, ...ours] };
  }

  declared(tree: DeclaredCommands): void {
    this.backendTree = tree;
    this.sendTree();
  }

  /** A client forgets its commands when it joins again through the configuration state. */
  reset(): void {
    this.backendTree = NO_COMMANDS;
    this.sent = undefined;
  }

  /** Sends the tree, unless the client already has it. */
  sendTree(): void {
    const { sender, surroundings, relay } = this.player;
    const rights = surroundings.commands.rightsKey(sender);
    if (!relay.isInPlay || (this.sent?.tree === this.backendTree && this.sent.rights === rights)) return;
    this.sent = { tree: this.backendTree, rights };
    const own = surroundings.commands.treeFor(sender).children;
    relay.output.commands(mergeCommands(this.backendTree, own, (name) => !surroundings.commands.owns(name)));
  }

  private complete(line: string): Completions {
    return this.player.surroundings.commands.complete(this.player.sender, line);
  }

  private async run(line: string): Promise<void> {
    const { player } = this;
    const { commands, debug, log } = player.surroundings;
    try {
      log(`${player.name} ran /${line}`);
      player.tell(...(await commands.run(player.sender, line)).lines);
      debug.update();
    } catch (error) {
      log(`The command /${line} of ${player.name} failed: ${(error as Error).stack}`);
      player.tell(failure`That command met an error. The console has the details.`);
    }
  }
}
