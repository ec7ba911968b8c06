import { formatted } from '../../commands/format-codes';
import { CommandError, failure, suggestion } from '../../commands/reply';
import { muteNotice } from '../../commands/sanction-terms';
import { visibility } from '../../permissions/commands/command-rules';
import type { CommandTable, Invocation } from '../../permissions/commands/command-table';
import {
  type BackendRights,
  type CommandVerdict,
  judgeCommand,
} from '../../permissions/commands/judge-command';
import { MAX_WORDS } from '../../permissions/commands/parse-line';
import {
  aliasesIn,
  type DeclaredCommands,
  NO_COMMANDS,
  type OwnCommandNode,
  rootNames,
} from '../../protocol/packets/command-tree';
import type { Verdict } from '../../protocol/relay/relay-listener';
import type { Vec3 } from 'vec3';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { inBackground } from '../background-work';
import { judgeAddressBan } from './address-ban';
import { sendFeedback } from './feedback';
import { WorkLimit } from './work-limit';
import type { Player } from '../player';

const MAX_ANSWER_LINES = 100;
const ANY_ARGUMENTS: OwnCommandNode = {
  name: 'arguments',
  argument: { kind: 'text' },
  repeats: true,
  canEnd: true,
  children: [],
};

function labelOf(line: string): string {
  return line.trim().split(/\s/, 1)[0]?.toLowerCase() ?? '';
}

/** One player's use of the backend's own commands. */
export class BackendCommands implements BackendRights {
  table: CommandTable;
  tree = NO_COMMANDS;
  /** The labels that the backend offers this player. */
  private offered = new Set<string>();
  private readonly workLimit = new WorkLimit();
  private readonly hasWorldEdit: boolean;

  constructor(private readonly player: Player) {
    const found = player.context.backend.pluginCommands?.();
    this.table = player.resolver.registry.commands.withPlugins(found);
    this.hasWorldEdit = found?.plugins.some((name) => name.endsWith('worldedit')) ?? false;
    player.context.commands.names.giveWay((name) => this.has(name));
  }

  declared(tree: DeclaredCommands): void {
    this.tree = tree;
    this.table = this.table.withAliases(aliasesIn(tree));
    this.offered = new Set(rootNames(tree).map((name) => name.toLowerCase()));
    this.player.context.commands.names.giveWay((name) => this.has(name));
  }

  get syntax(): BackendRights['syntax'] {
    return this.player.context.backend.syntax;
  }

  /** Whether a line is for WorldEdit, which has some of the names of our selection commands. */
  isWorldEdits(line: string): boolean {
    const label = labelOf(line);
    return /^\/(expand|desel)$/.test(label) && (this.hasWorldEdit || this.offered.has(label));
  }

  get needsConsoleForSelectors(): boolean {
    return this.player.view.opLevel < 2 && this.player.context.backend.hasConsole;
  }

  readonly lets = (invocation: Invocation): boolean | undefined => {
    if (this.offered.has(invocation.label ?? '')) return true;
    const level = this.table.levelOf(invocation);
    if (level !== undefined) return this.player.view.opLevel >= level;
    return this.tree === NO_COMMANDS ? undefined : false;
  };

  /** What is offered may be a plugin's command of that name, and a plugin may have withdrawn vanilla's. */
  readonly letsVanilla = (invocation: Invocation): boolean =>
    this.player.view.opLevel >= (this.table.levelOf(invocation) ?? Infinity) &&
    (this.offered.size === 0 ||
      invocation.names.some((name) => this.offered.has(name) || this.offered.has(`minecraft:${name}`)));

  /** `mayUseConsole` is asked only when the command needs it. */
  guard(line: string, mayUseConsole: () => boolean): Verdict {
    return this.withinLimit(() => this.judge(line, mayUseConsole)) ?? this.tooFast();
  }

  /** For a command that reaches the server in another form, such as inside a command block. */
  guardIndirect(line: string, calculator?: PermissionCalculator): Verdict {
    return this.withinLimit(() => this.judgeIndirect(line, calculator)) ?? this.tooFast();
  }

  /** Undefined if the player has had their share of time. Operators have no limit: their mods paste by commands. */
  withinLimit<T>(work: () => T): T | undefined {
    return this.player.actor.opLevel ? work() : this.workLimit.run(work);
  }

  tooFast(): Verdict {
    this.player.refuse('You are sending commands too fast.');
    return 'drop';
  }

  private judge(line: string, mayUseConsole: () => boolean): Verdict {
    const { player } = this;
    // A server that has no such command of a plugin's might skip the second slash.
    const isDoubled = line.startsWith('/') && this.offered.size > 0 && !this.offered.has(labelOf(line));
    if (isDoubled && this.judgeIndirect(line) === 'drop') return 'drop';
    const verdict = player.at().validated(judgeCommand(player.at(), line, this));
    if (!player.passes(verdict)) this.refuse(verdict);
    else if (this.refusesAddressBan(line, verdict)) return 'drop';
    else if (!verdict.order) return this.passWithFeedback(line);
    else if (mayUseConsole()) inBackground(player, 'run a command', this.runThroughConsole(verdict.order));
    return 'drop';
  }

  private refusesAddressBan(line: string, { order }: CommandVerdict): boolean {
    const { player, table } = this;
    const ban = judgeAddressBan(line, player.context);
    if (!ban) return false;
    // Only one who may ban an address learns it.
    const mayBan = order ? /ban-?ip$/.test(labelOf(line)) : this.lets(table.invocation(['ban-ip']));
    const advice = ban.line && mayBan ? failure` Use ${suggestion(`/${ban.line}`)}` : [];
    player.tell(failure`${ban.problem}${advice}`);
    return true;
  }

  private judgeIndirect(line: string, calculator: PermissionCalculator = this.player.at()): Verdict {
    const { player } = this;
    const verdict = judgeCommand(calculator, line.trim().replace(/^\//, ''), {
      table: this.table,
      syntax: this.syntax,
      lets: () => true,
    });
    if (line.trim() === '' || player.passes(verdict)) return 'pass';
    this.refuse(verdict);
    return 'drop';
  }

  private refuse(verdict: CommandVerdict): void {
    const reason = 'You may not use that command.';
    const mute = muteNotice(verdict.cause);
    this.player.refuse(mute ?? verdict.reason ?? reason, verdict, mute ?? reason);
  }

  /** Whether the server is known to have a command of this line's name. */
  has(line: string): boolean {
    return this.offered.has(labelOf(line)) || this.table.isTaken(labelOf(line));
  }

  /** Both the player and the roles that apply to command blocks have to allow it. */
  guardCommandBlock(line: string, at: Vec3 | undefined): Verdict {
    const block = this.player.resolver.in({ source: 'command-block' }, this.player.at(at).zones);
    return this.guardIndirect(line) === 'pass' ? this.guardIndirect(line, block) : 'drop';
  }

  /** Whether a command that starts with these words may be offered. */
  shows(words: readonly string[]): boolean {
    return (
      visibility(this.player.at(), this.table, this.table.invocation(words.slice(0, MAX_WORDS + 1))) !==
      'hidden'
    );
  }

  /** Vanilla's commands that a rule grants, and that the backend does not offer by itself. */
  granted(prefix = ''): OwnCommandNode[] {
    const { player, table } = this;
    const calculator = player.at();
    const isMissing = (invocation: Invocation): boolean =>
      this.tree === NO_COMMANDS || this.lets(invocation) === false;
    const fits = (name: string): boolean => name.startsWith(prefix);
    const names = table
      .entries()
      .map(([name]) => table.invocation([name]))
      .filter((each) => each.names.some(fits))
      .filter((each) => isMissing(each) && visibility(calculator, table, each) === 'granted')
      .flatMap((each) => each.names.filter(fits));
    const theirs = names.filter(
      (name) => name !== '?' && !this.offered.has(name) && !player.context.commands.names.owns(name),
    );
    return theirs.map((name) => ({ name, canEnd: true, children: [ANY_ARGUMENTS] }));
  }

  /** Only operators' commands give feedback. Others, such as /msg or a plugin's /login, are private. */
  private passWithFeedback(line: string): Verdict {
    const invocation = this.table.invocation([labelOf(line)]);
    if (!invocation.pluginAliases && this.table.levelOf(invocation) && this.lets(invocation))
      sendFeedback(this.player, `/${line}`, 'backend');
    return 'pass';
  }

  private async runThroughConsole({ line, nestedAt }: NonNullable<CommandVerdict['order']>): Promise<void> {
    const { player } = this;
    player.context.log(`${player.name} ran /${line} through the console`);
    try {
      const answer = await player.order({ kind: 'run-as', player: player.name, line, nestedAt });
      if (this.table.levelOf(this.table.invocation(line.split(/\s+/))))
        sendFeedback(player, answer.split('\n')[0] || `/${line}`, 'backend');
      const lines = answer.split('\n').filter(Boolean).slice(0, MAX_ANSWER_LINES);
      player.tell(...lines.map((text) => formatted(text.slice(0, 4096).replaceAll('&', '&&'))));
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      player.tell(failure`${error.message}`);
    }
  }
}
