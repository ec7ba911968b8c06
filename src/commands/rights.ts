import { type Continuation, NEEDED_NODES, prune } from '../../grammar/tree';
import { commandRulesKey, judgeOwnCommand } from '../permissions/commands/command-rules';
import type { Invocation } from '../permissions/commands/command-table';
import type { Registry } from '../permissions/registry';
import type { Decision, Standpoint } from '../permissions/standpoint';

/** How many words of our commands are tried against roles' rules when deciding what to offer. */
const OFFERED_DEPTH = 2;

export function wordsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** What one player may do with our own commands. */
export class Rights {
  constructor(
    private readonly standpoint: Standpoint,
    private readonly registry: Registry,
    private readonly commands: Continuation,
  ) {}

  decide(needs: string | undefined, words: readonly string[], purpose: 'run' | 'show'): Decision {
    const command = { invocation: this.invocation(words), purpose };
    const decisions = (needs?.split(' ') ?? [undefined]).map((node) =>
      judgeOwnCommand(this.standpoint, this.registry, node, command),
    );
    return decisions.find(({ allowed }) => !allowed) ?? (decisions[0] as Decision);
  }

  /** The commands to offer; with `run`, hidden ones too. */
  tree(purpose: 'run' | 'show' = 'show'): Continuation {
    const hasPatterns = this.standpoint.subjects.some(
      (subject) => 'own' in subject && subject.commandPatterns?.length,
    );
    const may = (needs: string | undefined, words: readonly string[]): boolean =>
      hasPatterns
        ? this.decide(needs, words, 'show').allowed ||
          (purpose === 'run' && this.decide(needs, words, 'run').allowed)
        : (needs?.split(' ').every((node) => this.standpoint.has(node)) ?? true);
    return prune(this.commands, may, hasPatterns ? OFFERED_DEPTH : 0);
  }

  /** Changes whenever `tree` would, and costs much less. */
  key(moreNodes: readonly string[]): string {
    const held = [...NEEDED_NODES, ...moreNodes].filter((node) => this.standpoint.has(node));
    return `${held.join()} ${this.standpoint.level} ${commandRulesKey(this.standpoint)}`;
  }

  /** A rule on `perm` is one on `p` too. */
  private invocation([typed = '', ...args]: readonly string[]): Invocation {
    const root = this.commands.children.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
    const aliases = this.commands.children.filter(
      (other) => other === root || (root?.children.length && other.children === root.children),
    );
    return { names: root ? aliases.map(({ name }) => name) : [typed], args };
  }
}
