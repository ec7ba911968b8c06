import { setImmediate as nextTurn } from 'node:timers/promises';
import { failure, plainText } from '../../commands/reply';
import { commandRulesKey } from '../../permissions/commands/command-rules';
import { sendFeedback } from './feedback';
import type { ActionOf } from '../../protocol/packets/actions';
import type { Matches } from '../../protocol/relay/client-output';
import { type DeclaredCommands, mergeCommands, NO_COMMANDS } from '../../protocol/packets/command-tree';
import { RateLimit } from '../../protocol/wire/rate-limit';
import type { Verdict } from '../../protocol/relay/relay-listener';
import { BackendCommands } from './backend-commands';
import { inBackground } from '../background-work';
import { type CompletionRequest, isForName, PendingCompletions } from './pending-completions';
import type { Player } from '../player';

const MAX_COMPLETED_LENGTH = 2048;
const MAX_PREPARED_TREES = 4;

/** One player's commands: running ours, completing them, and the tree that the client checks them against. */
export class CommandLine {
  readonly backend: BackendCommands;
  private readonly commandRate = new RateLimit(10, 100);
  private readonly completionRate = new RateLimit(30, 100);
  /** What the tree that the client has was made from. */
  private sent?: { tree: DeclaredCommands; rights: string };
  /** By rights. A tree takes milliseconds to make, and players go back and forth over borders. */
  private readonly prepared = new Map<string, readonly Buffer[]>();
  private readonly completions = new PendingCompletions((request) =>
    inBackground(
      this.player,
      'complete a command',
      Promise.resolve(request).then((late) => this.completeAlone(late)),
    ),
  );
  private running: Promise<unknown> = Promise.resolve();
  private completing: Promise<unknown> = Promise.resolve();

  constructor(private readonly player: Player) {
    this.backend = new BackendCommands(player);
  }

  guardCommand({ line }: ActionOf<'command'>, canRefresh: boolean): Verdict {
    const { player } = this;
    if (!this.isOurs(line)) {
      if (!this.backend.has(line))
        this.backend.withinLimit(() => player.tell(...player.context.commands.hintFor(player.sender, line)));
      return this.backend.guard(line, () => this.takeTurn());
    }
    // The wand is whatever is in the hand.
    if (canRefresh && player.view.inventory.isStale && /^\/fewand/i.test(line)) return 'refresh';
    if (this.takeTurn()) this.running = this.running.then(() => this.run(line));
    return 'drop';
  }

  guardCompletion(request: ActionOf<'complete'>): Verdict {
    return this.backend.withinLimit(() => this.completeOrPass(request)) ?? 'drop';
  }

  private completeOrPass({ id, text, isCommand }: ActionOf<'complete'>): Verdict {
    const { sender, context, relay } = this.player;
    if (text.length > MAX_COMPLETED_LENGTH) return 'drop';
    const slash = text.startsWith('/') ? 1 : 0;
    const line = slash || isCommand ? text.slice(slash) : undefined;
    const words = line?.split(' ').slice(0, -1) ?? [];
    if (
      line === undefined ||
      words.length === 0 ||
      (!this.isOurs(words[0] || line) && this.backend.shows(words))
    ) {
      this.completions.add({ id, text, line });
      return 'pass';
    }
    if (!this.completionRate.take()) return 'drop';
    // Many can come in one read, so each gets a turn of its own.
    const answered = this.completing.then(async () => {
      await nextTurn();
      if (!relay.isInPlay) return;
      this.backend.withinLimit(() => {
        const { start, suggestions } = context.commands.complete(sender, line);
        relay.output.completions({
          id,
          start: start + slash,
          length: line.length - start,
          matches: suggestions,
        });
      });
    });
    inBackground(this.player, 'complete a command', answered);
    this.completing = answered.catch(() => undefined);
    return 'drop';
  }

  /** Takes what is denied out of the backend's completions, and adds the names of our commands. */
  completed(found: Matches): Matches | undefined {
    const requests = this.completions.answeredBy(found);
    // With no line to judge them by, they could name anything.
    if (requests.length === 0) return { ...found, matches: [] };
    const matches = found.matches.filter(({ text }) =>
      requests.every((request) => this.offers(request, text, found.start)),
    );
    const [request] = requests;
    if (request && isForName(request)) return this.withOwnNames(request, { ...found, matches });
    return matches.length === found.matches.length ? undefined : { ...found, matches };
  }

  declared(tree: DeclaredCommands): void {
    this.backend.declared(tree);
    this.sendTree();
  }

  /** A client forgets its commands when it joins again through the configuration state. */
  reset(): void {
    this.backend.declared(NO_COMMANDS);
    this.sent = undefined;
  }

  /** Sends the tree, unless the client already has it. */
  sendTree(): void {
    const { sender, context, relay, view } = this.player;
    const { commands } = context;
    const { tree } = this.backend;
    const rights = `${commands.rightsKey(sender)} ${view.opLevel} ${commands.names.revision}`;
    if (!relay.isInPlay || (this.sent?.tree === tree && this.sent.rights === rights)) return;
    if (this.sent?.tree !== tree || this.prepared.size >= MAX_PREPARED_TREES) this.prepared.clear();
    this.sent = { tree, rights };
    const packets =
      this.prepared.get(rights) ?? relay.prepare((output) => output.commands(this.mergedTree()));
    this.prepared.set(rights, packets);
    relay.sendToClient(...packets);
  }

  private isOurs(line: string): boolean {
    return this.player.context.commands.names.owns(line) && !this.backend.isWorldEdits(line);
  }

  private offers({ text, line }: CompletionRequest, match: string, start: number): boolean {
    if (line === undefined) return true;
    const words = line.split(' ').slice(0, -1);
    if (words.length > 0) return this.backend.shows([...words, match]);
    const name = start === 0 && text.startsWith('/') ? match.replace(/^\//, '') : match;
    return !this.isOurs(name) && this.backend.shows([name]);
  }

  private withOwnNames({ text, line = '' }: CompletionRequest, found: Matches): Matches {
    const { sender, context } = this.player;
    // With no match of its own, a server names no range.
    const range = found.matches.length > 0 ? found : { ...found, start: 0, length: text.length };
    const slash = range.start === 0 && text.startsWith('/') ? '/' : '';
    const own = [
      ...this.backend.granted(line.toLowerCase()).map(({ name }) => name),
      ...context.commands.complete(sender, line).suggestions.map((suggestion) => suggestion.text),
    ];
    const names = [...found.matches.map((match) => match.text), ...own.map((name) => slash + name)];
    return { ...range, matches: [...new Set(names)].map((name) => ({ text: name })) };
  }

  /** For a backend that says nothing when it has no match. */
  private completeAlone(request: CompletionRequest): void {
    const { relay } = this.player;
    if (!relay.isInPlay) return;
    const found = this.withOwnNames(request, { id: request.id, start: 0, length: 0, matches: [] });
    if (found.matches.length > 0) relay.output.completions(found);
  }

  private mergedTree(): DeclaredCommands {
    const { sender, context } = this.player;
    const { commands } = context;
    const rules = commandRulesKey(this.player.at());
    const own = [
      ...commands.treeFor(sender).children.filter(({ name }) => this.isOurs(name)),
      ...(rules ? this.backend.granted() : []),
    ];
    const keeps = (words: readonly string[]): boolean =>
      !this.isOurs(words[0] ?? '') && (!rules || this.backend.shows(words));
    return mergeCommands(this.backend.tree, own, keeps);
  }

  private takeTurn(): boolean {
    if (this.commandRate.take()) return true;
    this.backend.tooFast();
    return false;
  }

  private async run(line: string): Promise<void> {
    const { player } = this;
    const { commands, debug, log } = player.context;
    try {
      const running = this.backend.withinLimit(() => commands.run(player.sender, line));
      if (!running) return void this.backend.tooFast();
      log(`${player.name} ran /${line}`);
      const { lines, changed } = await running;
      player.tell(...lines);
      if (changed && !commands.names.isEveryday(line))
        sendFeedback(player, plainText(lines[0] ?? []), 'gateway');
      debug.update();
    } catch (error) {
      log(`The command /${line} of ${player.name} failed: ${(error as Error).stack}`);
      player.tell(failure`That command met an error. The console has the details.`);
    }
  }
}
