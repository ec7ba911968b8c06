import type { Command } from '../../grammar/command';
import { type ParsedCommand, parseCommand } from '../../grammar/parser';
import type { Continuation } from '../../grammar/tree';
import type { HistoryEntry } from '../permissions/history';
import type { Standpoint } from '../permissions/standpoint';
import { type Zone, zoneName } from '../permissions/zones';
import type { Context, Host, OnlinePlayer } from './context';
import { DelegationGuard } from './delegation/guard';
import { judgeProtecting } from './delegation/protecting';
import { isUnrestricted } from './delegation/ranks';
import { findZone } from './lookup';
import { CommandError } from './reply';
import { Rights, wordsOf } from './rights';

/** What it takes to undo an edit that no command made. */
const ANY_EDIT = 'fe.perm.group.perms fe.perm.user.perms fe.perm.zone.define fe.perm.zone.delete';

/** The zone that a command names. */
function scopeOf(command: Command, context: Context): Zone | undefined {
  if (command.kind === 'save' || command.kind === 'reload') return context.model.server;
  const name = 'target' in command ? command.target.zone : 'area' in command ? command.area : undefined;
  try {
    return name === undefined ? undefined : findZone(context, name);
  } catch (error) {
    // Only someone with the right to the command is told that there is no such zone.
    if (error instanceof CommandError) return undefined;
    throw error;
  }
}

/** The nodes that the commands behind an entry took. */
function needsOf(history: readonly HistoryEntry[], id: number): string[] {
  const entry = history.find((each) => each.id === id);
  if (entry?.undoes !== undefined && entry.undoes < id) return needsOf(history, entry.undoes);
  return (entry?.command ?? '').split('\n').map((line) => parseCommand(line.slice(1))?.needs ?? ANY_EDIT);
}

/** Decides whether one player may run one line. */
export class Authority {
  constructor(
    private readonly host: Host,
    private readonly tree: Continuation,
    private readonly player: OnlinePlayer,
    private readonly line: string,
  ) {}

  /** With no zone, the player's rights where they stand count. */
  require(needs: string | undefined, zone?: Zone): void {
    const { resolver } = this.host;
    const { actor, pose } = this.player;
    const standpoint: Standpoint = zone
      ? resolver.in(actor, resolver.model.zonesAround(zone))
      : resolver.at(actor, pose);
    const { allowed, cause, node } = new Rights(standpoint, resolver.registry, this.tree).decide(
      needs,
      wordsOf(this.line),
      'run',
    );
    if (allowed) return;
    const where = !zone ? '' : zone.kind === 'server' ? ' server-wide' : ` in ${zoneName(zone)}`;
    throw new CommandError(
      `You may not use that command.${cause?.rule.verdict ? '' : ` It takes ${node}${where}.`}`,
    );
  }

  /** Runs a command's handler if the player may, and throws if what it changed is beyond them. */
  run<T>({ command, needs }: ParsedCommand, context: Context, handle: () => T): T {
    const { draft, resolver } = context;
    const { actor } = this.player;
    this.require(needs, scopeOf(command, context));
    // Roles have their own rule for who may assign which.
    if (command.kind === 'assignRole' || isUnrestricted(resolver, actor)) return handle();
    if (judgeProtecting(command, context, actor)) return handle();
    const start = draft.changes.length;
    const answer = handle();
    if (draft.changes.length === start) return answer;
    const undone = command.kind === 'undo' ? draft.origin?.undoes : undefined;
    const all = [needs, ...(undone === undefined ? [] : needsOf(this.host.history(), undone))];
    new DelegationGuard(context, actor, start).check((zone) =>
      all.forEach((each) => this.require(each, zone)),
    );
    return answer;
  }
}
