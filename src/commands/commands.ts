import type { Command } from '../../grammar/command';
import { type ParsedCommand, parseCommand } from '../../grammar/parser';
import { commandTree, type Continuation } from '../../grammar/tree';
import type { Change } from '../permissions/changes/changes';
import { Draft } from '../permissions/changes/draft';
import type { Origin } from '../permissions/changes/history';
import type { Model } from '../permissions/model';
import type { Decision, PermissionCalculator } from '../permissions/resolving/permission-calculator';
import type { Zone } from '../permissions/types';
import { walk } from '../../grammar/walk';
import type { AddedNode } from './added-commands';
import { CommandNames } from './command-names';
import { complete, type Completions } from './completion';
import { type Handler, type CommandServices, nameOfSender, type Sender } from './context';
import { isUnrestricted } from './delegation/ranks';
import { HANDLERS } from './handlers';
import { openModules } from './modules';
import { WriteLimit } from './modules/write-limit';
import { allLines, paged } from './paging';
import {
  CommandError,
  failure,
  info,
  type Line,
  type Listing,
  type Reply,
  suggestion,
  warning,
} from './reply';
import { Authority } from './authority';
import { Rights, wordsOf } from './rights';
import { runAtOnce, type Steps } from '../permissions/steps';
import { SlicedEdit } from './sliced-edit';
import { foreignHint, respeltOrSame } from './spelling/hints';
import { respell, underOurName } from './spelling/respell';
import { syntaxError } from './syntax-errors';

const MAX_COMMAND_LENGTH = 8192;
const MAX_PRUNED_TREES = 64;

type Answer = Listing | (() => Promise<Reply>);

function checkLine(line: string): void {
  if (line.length > MAX_COMMAND_LENGTH)
    throw new CommandError(`A command has at most ${MAX_COMMAND_LENGTH} characters.`);
  if (/[^\P{Cc}\t]/u.test(line))
    throw new CommandError('A command cannot hold line breaks or control characters.');
}

function originOf(sender: Sender, lines: readonly string[]): Origin {
  const command = lines.map((line) => `/${line.trim()}`).join('\n');
  return { by: nameOfSender(sender), uuid: sender.player?.actor.uuid, command };
}

function withOutcome(answer: Listing, changes: readonly Change[], notices: readonly string[]): Listing {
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
  readonly names: CommandNames;
  private readonly handlers: Partial<Record<Command['kind'], unknown>>;
  private readonly writeLimit = new WriteLimit();
  /** By the rights that they were pruned for, which most players share. */
  private readonly pruned = new Map<string, Continuation>();

  constructor(readonly services: CommandServices) {
    this.names = new CommandNames(commandTree(services.resolver.registry.modules));
    const modules = openModules(services);
    this.handlers = Object.assign({}, HANDLERS, ...modules.map(({ handlers }) => handlers));
  }

  /** The commands to offer a sender. */
  treeFor(sender: Sender): Continuation {
    return this.treeIn(sender, 'show');
  }

  /** Changes whenever `treeFor` would, and costs much less. */
  rightsKey(sender: Sender): string {
    return this.rightsOf(sender)?.key() ?? '';
  }

  /** Whether someone could run a line. Undefined if it is not a whole command. */
  judge(calculator: PermissionCalculator, typed: string): Decision | undefined {
    const line = respeltOrSame(typed, this.services.resolver);
    const parsed = this.parse(line);
    return (
      parsed &&
      new Rights(calculator, this.services.resolver.registry, this.names.tree).decide(
        parsed.needs,
        wordsOf(line),
        'run',
      )
    );
  }

  complete(sender: Sender, line: string): Completions {
    const serverWide = (): Continuation => this.treeIn(sender, 'show', this.services.resolver.model.outer);
    return complete(this.services, sender, this.treeFor(sender), serverWide, line);
  }

  /**
   * Runs several commands as one change: all or none. `precondition` sees the very rules that they go on to
   * change, and throws a CommandError to stop them.
   */
  runAll(sender: Sender, lines: readonly string[], precondition?: (model: Model) => void): Promise<Reply> {
    return this.services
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
      return Draft.rehearse(this.services.resolver.model, (draft) => ({
        reply: this.applyAll(draft, sender, lines),
        seen: look(draft),
      })).result;
    } catch (error) {
      return { reply: failureOf(error) };
    }
  }

  /** Rejects only for a bug. A mistake, a refusal or a failed save is a reply that is not ok. */
  async run(sender: Sender, typed: string): Promise<Reply> {
    let line = typed;
    const answer = await (async () => {
      checkLine(typed);
      line = respell(typed, this.services.resolver, sender.player?.pose.world);
      return this.runExactly(sender, line);
    })().catch(failureOf);
    const isNews = line !== typed && !line.startsWith('p help');
    return isNews ? { ...answer, lines: [...answer.lines, info`Read as ${suggestion(`/${line}`)}`] } : answer;
  }

  /** For a line of LuckPerms' or WorldGuard's, what to type here. Empty for any other, or if the sender may not. */
  hintFor(sender: Sender, typed: string): readonly Line[] {
    const line = typed.length > MAX_COMMAND_LENGTH ? undefined : underOurName(typed);
    return line === undefined ? [] : foreignHint(line, this.services.resolver, sender, this.treeFor(sender));
  }

  /** The grammar also has the modules that are off, and those whose names plugins have taken. */
  private parse(line: string): ParsedCommand | undefined {
    const root = this.names.rootOf(line);
    return root && !('added' in root) ? parseCommand(line) : undefined;
  }

  private async runExactly(sender: Sender, line: string): Promise<Reply> {
    const parsed = this.parse(line);
    if (parsed) return paged(await this.execute(sender, parsed, line), sender);
    if (await this.executeAdded(sender, line)) return { ok: true, lines: [] };
    const hint = this.names.owns(line) ? [] : this.hintFor(sender, line);
    const lines = hint.length > 0 ? hint : syntaxError(line, this.names.tree, this.treeIn(sender, 'run'));
    return paged({ ok: false, lines }, sender);
  }

  private async execute(sender: Sender, parsed: ParsedCommand, line: string): Promise<Listing> {
    const { services } = this;
    const { player } = sender;
    const isRestricted = player && !isUnrestricted(services.resolver, player.actor);
    const limited =
      isRestricted && this.names.rootOf(line)?.module ? (player.actor.uuid ?? player.name) : undefined;
    const edit = (draft: Draft): Steps<Answer> => {
      draft.origin = originOf(sender, [line]);
      const steps = this.apply(draft, sender, parsed, line);
      return limited ? this.writeLimit.over(limited, draft, steps) : steps;
    };
    const { result, changes, notices } = await new SlicedEdit(services, edit).run();
    if (limited && changes.length > 0) this.writeLimit.count(limited);
    return withOutcome(typeof result === 'function' ? await result() : result, changes, notices);
  }

  private *apply(draft: Draft, sender: Sender, parsed: ParsedCommand, line: string): Steps<Answer> {
    const { services } = this;
    const context = { services, resolver: services.resolver, model: draft.model, draft, sender };
    const handler = this.handlers[parsed.command.kind] as Handler<Command['kind']>;
    function* handle(): Steps<Answer> {
      const answer = handler(parsed.command, context);
      return 'next' in answer ? yield* answer : answer;
    }
    // Checked here, so that it is against the very rules that the command goes on to change.
    const authority = this.authorityOf(sender, line);
    if (authority && !this.names.rootOf(line)?.module) return yield* authority.run(parsed, context, handle);
    authority?.require(parsed.needs);
    return yield* handle();
  }

  private applyAll(draft: Draft, sender: Sender, lines: readonly string[]): Reply {
    draft.origin = originOf(sender, lines);
    const replies = lines.map((line) => {
      checkLine(line);
      const parsed = this.parse(line);
      if (!parsed) throw new CommandError(`/${line} is not a whole command.`);
      const answer = runAtOnce(this.apply(draft, sender, parsed, line));
      if (typeof answer === 'function') throw new CommandError(`/${line} has to run by itself.`);
      if (!answer.ok) throw new CommandError(`/${line} failed.`, answer.lines);
      return allLines(answer);
    });
    return { ok: true, lines: replies.flat() };
  }

  /** False if the line is not a whole command of a plugin's. */
  private async executeAdded(sender: Sender, line: string): Promise<boolean> {
    const { steps, stray, next } = walk(this.names.tree, line);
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
    return player && new Authority(this.services, this.names.tree, player, line);
  }

  private treeIn(sender: Sender, purpose: 'run' | 'show', zones?: readonly Zone[]): Continuation {
    const rights = this.rightsOf(sender, zones);
    if (!rights) return this.names.tree;
    if (rights.hasPatterns) return rights.tree(purpose);
    const key = `${this.names.revision} ${rights.held().join()}`;
    if (this.pruned.size >= MAX_PRUNED_TREES) this.pruned.clear();
    const tree = this.pruned.get(key) ?? rights.tree(purpose);
    this.pruned.set(key, tree);
    return tree;
  }

  /** Undefined for the console, which may do everything. */
  private rightsOf({ player }: Sender, zones?: readonly Zone[]): Rights | undefined {
    if (!player) return undefined;
    const { resolver } = this.services;
    const calculator = resolver.in(player.actor, zones ?? resolver.model.zonesAt(player.pose));
    return new Rights(calculator, resolver.registry, this.names.tree, zones === undefined);
  }
}
