import type { Sender } from '../commands/context';
import { verdictSpan } from '../commands/phrases';
import { withoutArguments } from '../commands/refusals';
import { info, type Line, suggestion } from '../commands/reply';
import { nodeKey } from '../permissions/nodes/nodes';
import type { Decision } from '../permissions/resolving/permission-calculator';
import { subjectName } from '../permissions/subjects/subjects';
import { zoneName } from '../permissions/zones/zones';

const REPEAT_AFTER_MS = 1_000;

/** Shows checks to those who asked with /p debug. */
export class DebugFeed {
  private readonly shown = new Set<string>();
  private shownSince = 0;
  private watchers: Sender[] = [];

  constructor(private readonly senders: () => Iterable<Sender>) {}

  get isWatched(): boolean {
    return this.watchers.length > 0;
  }

  /** Looks again at who is watching. */
  update(): void {
    this.watchers = [...this.senders()].filter(({ debug }) => debug);
  }

  /** `note` says where the check was made, if that is not where the player acted. */
  report(player: string, checked: Decision, note = ''): void {
    if (this.watchers.length === 0) return;
    // Not even a filter gets to match a command's arguments.
    const decision = { ...checked, node: withoutArguments(checked.node) };
    if (this.isRepeat(`${player} ${decision.node} ${decision.allowed} ${note}`)) return;
    for (const watcher of this.watchers) {
      const { debug } = watcher;
      if (!debug || !(nodeKey(decision.node).includes(debug.filter) || player.toLowerCase() === debug.filter))
        continue;
      if (debug.isAllowed()) {
        watcher.tell(info`${lineFor(player, decision)}${note && ` ${note}`}`);
      } else {
        watcher.debug = undefined;
        watcher.tell(info`No longer watching checks: you do not have fe.perm.debug any more.`);
      }
    }
  }

  private isRepeat(key: string): boolean {
    if (Date.now() - this.shownSince > REPEAT_AFTER_MS) {
      this.shown.clear();
      this.shownSince = Date.now();
    }
    return this.shown.size === this.shown.add(key).size;
  }
}

function lineFor(player: string, { node, allowed, cause, byValidator }: Decision): Line {
  const where =
    cause?.zone?.kind === 'server' ? '' : cause?.zone ? ` in ${zoneName(cause.zone)}` : ', a default';
  const why = cause
    ? `${cause.rule.node}=${cause.rule.value} of ${subjectName(cause.subject)}${where}`
    : byValidator
      ? "a plugin's validator"
      : 'no rule';
  // A command is shown without its arguments, so allowing that node would give every form of it.
  const command = node.startsWith('command.')
    ? `/p explain ${player} /${node.slice('command.'.length)}`
    : `/p user ${player} ${allowed ? 'deny' : 'allow'} ${node}`;
  return info`${player}: ${suggestion(command, node)} ${verdictSpan(allowed)} (${{ text: why, color: 'gray' }})`;
}
