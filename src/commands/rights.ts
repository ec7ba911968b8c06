import { withoutOwnPrefix } from '../../grammar/modules';
import { type Continuation, neededBy, prune } from '../../grammar/tree';
import { commandRulesKey, judgeOwnCommand } from '../permissions/commands/command-rules';
import type { Invocation } from '../permissions/commands/command-table';
import { KEYS } from '../permissions/nodes/nodes';
import type { Registry } from '../permissions/nodes/registry';
import { ownedZones, OWNERS_WORDS } from './owners';
import type { Decision, PermissionCalculator } from '../permissions/resolving/permission-calculator';

/** How many words of our commands are tried against roles' rules when deciding what to offer. */
const OFFERED_DEPTH = 2;
const nodesByTree = new WeakMap<Continuation, readonly string[]>();

function nodesOf(tree: Continuation): readonly string[] {
  const nodes = nodesByTree.get(tree) ?? [...new Set(neededBy(tree).flatMap((needs) => needs.split(' ')))];
  nodesByTree.set(tree, nodes);
  return nodes;
}

export function wordsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** What one player may do with our own commands. */
export class Rights {
  constructor(
    private readonly calculator: PermissionCalculator,
    private readonly registry: Registry,
    private readonly commands: Continuation,
    /** Whether to offer what they may run as an area's owner. */
    private readonly countsOwning: boolean = false,
  ) {}

  decide(needs: string | undefined, words: readonly string[], purpose: 'run' | 'show'): Decision {
    const command = { invocation: this.invocation(words), purpose };
    const decisions = (needs?.split(' ') ?? [undefined]).map((node) =>
      judgeOwnCommand(this.calculator, this.registry, node, command),
    );
    return decisions.find(({ allowed }) => !allowed) ?? (decisions[0] as Decision);
  }

  /** Without a role's command rules, the nodes that are held decide all. */
  get hasPatterns(): boolean {
    return this.calculator.subjects.some((subject) => 'own' in subject && subject.commandPatterns?.length);
  }

  private get isOwner(): boolean {
    return this.countsOwning && ownedZones(this.calculator).length > 0;
  }

  held(): string[] {
    const nodes = nodesOf(this.commands);
    return [...nodes.filter((node) => this.calculator.has(node)), ...(this.isOwner ? [KEYS.zoneOwner] : [])];
  }

  /** The commands to offer; with `run`, hidden ones too. */
  tree(purpose: 'run' | 'show' = 'show'): Continuation {
    const { hasPatterns, isOwner } = this;
    const may = (needs: string | undefined, words: readonly string[]): boolean =>
      isOwner && needs?.startsWith('fe.perm.zone.') && OWNERS_WORDS.has(words[1])
        ? true
        : hasPatterns
          ? this.decide(needs, words, 'show').allowed ||
            (purpose === 'run' && this.decide(needs, words, 'run').allowed)
          : (needs?.split(' ').every((node) => this.calculator.has(node)) ?? true);
    return prune(this.commands, may, hasPatterns || isOwner ? OFFERED_DEPTH : 0);
  }

  /** Changes whenever `tree` would, and costs much less. */
  key(): string {
    return `${this.held().join()} ${this.calculator.level} ${commandRulesKey(this.calculator)}`;
  }

  /** A rule on `perm` is one on `p` too. */
  private invocation([typed = '', ...args]: readonly string[]): Invocation {
    const root = this.commands.children.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
    const aliases = this.commands.children.filter(
      (other) => other === root || (root?.children.length && other.children === root.children),
    );
    return { names: root ? [...new Set(aliases.map(({ name }) => withoutOwnPrefix(name)))] : [typed], args };
  }
}
