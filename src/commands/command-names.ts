import { OWN_PREFIX } from '../../grammar/modules';
import type { Continuation, TreeNode } from '../../grammar/tree';
import { type AddedCommand, treeOf } from './added-commands';
import type { Span } from './reply';
import { wordsOf } from './rights';
import { asksForOurHelp } from './spelling/respell';

/** Whether a command is a module's, under a name that the server or a plugin can take. */
function yields({ module, name }: TreeNode): boolean {
  return module !== undefined && !name.startsWith(OWN_PREFIX);
}

/** Which commands are ours. Plugins add some, and modules give up the names that others want. */
export class CommandNames {
  /** Moves on when a command is added, or gives up its name. */
  revision = 0;

  constructor(public tree: Continuation) {}

  rootOf(line: string): TreeNode | undefined {
    const word = line.trimStart().split(/\s/, 1)[0]?.toLowerCase();
    return this.tree.children.find(({ name }) => name.toLowerCase() === word);
  }

  /** Adds a plugin's command. It takes the name from a module's. */
  add(command: AddedCommand): void {
    const taken = this.rootOf(command.name);
    if (taken && !yields(taken)) throw new Error(`The command /${command.name} is already registered.`);
    this.setRoots([...this.tree.children.filter((root) => root !== taken), treeOf(command)]);
  }

  /** Leaves the server those of the modules' names that it has: for everyone, as it offers each player only some. */
  giveWay(isTheServers: (name: string) => boolean): void {
    const kept = this.tree.children.filter((root) => !yields(root) || !isTheServers(root.name.toLowerCase()));
    if (kept.length < this.tree.children.length) this.setRoots(kept);
  }

  /** Whether a line is one of ours, whoever types it. */
  owns(line: string): boolean {
    return this.rootOf(line) !== undefined || asksForOurHelp(line);
  }

  /** Whether a line is about land or travel, which every player sees to, and so is no news to operators. */
  isEveryday(line: string): boolean {
    const module = this.rootOf(line)?.module;
    return module !== undefined && module !== 'moderation';
  }

  /** A click on a module's command has to reach it, whoever has taken its name. */
  reachable(span: Span): Span {
    const line = /^\/(\S.*)/.exec(span.run ?? span.suggest ?? '')?.[1];
    if (!line || !this.rootOf(OWN_PREFIX + line) || this.rootOf(line)?.module) return span;
    const [name] = wordsOf(line);
    const prefixed = (text: string): string => text.replace(`/${name}`, `/${OWN_PREFIX}${name}`);
    const { text, hover, run } = span;
    return {
      ...span,
      text: prefixed(text),
      hover: hover && prefixed(hover),
      [run ? 'run' : 'suggest']: `/${OWN_PREFIX}${line}`,
    };
  }

  /** Outside the game, the leading slash is optional. Our commands that have two are still found with one. */
  withoutSlash(typed: string): string {
    const line = typed.trim();
    return line.startsWith('/') && !this.owns(line) ? line.slice(1) : line;
  }

  private setRoots(children: readonly TreeNode[]): void {
    this.tree = { ...this.tree, children };
    this.revision++;
  }
}
