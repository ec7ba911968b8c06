import { SELECTORS } from '../../permissions/commands/judge-command';
import type { CommandTable } from '../../permissions/commands/command-table';
import { covers } from '../../permissions/nodes/nodes';
import { type Holder, OWN_NAMESPACE } from './holders';

const VANILLA = 'minecraft.command.';
/** Here these would reach further than they did: to building, to /p, and to every plugin's commands. */
const TOO_WIDE: ReadonlySet<string> = new Set(['*', 'minecraft.*', `${VANILLA}*`]);

/** The nodes of one export, and what each is called here. */
export class Vocabulary {
  /** A wildcard for each plugin that the export names. */
  readonly namespaces: readonly string[];
  /** The nodes that it names of plugins, which ask the backend and not Zonewarden. */
  readonly pluginNodes: readonly string[];
  /** How many different nodes it names. */
  readonly size: number;
  private readonly narrower: readonly string[];

  constructor(
    holders: readonly Holder[],
    private readonly commands: CommandTable,
  ) {
    const named = holders.flatMap(({ permissions, patterns }) =>
      [...permissions, ...patterns].map(({ key }) => key),
    );
    this.size = new Set(named).size;
    const keys = [...new Set(named)].filter((key) => !TOO_WIDE.has(key) && !OWN_NAMESPACE.test(key));
    const isGame = (key: string): boolean => /^minecraft(\.|$)/.test(key);
    this.pluginNodes = keys.filter((key) => !isGame(key));
    this.namespaces = [...new Set(this.pluginNodes.map((key) => `${key.split('.', 1)[0]}.*`))];
    const vanilla = commands.entries().map(([name]) => VANILLA + name);
    this.narrower = [...new Set([...this.namespaces, ...vanilla, SELECTORS, ...keys.filter(isGame)])];
  }

  /** The node itself, or for one that is too wide, all that it is known to stand for. */
  spellOut(key: string): readonly string[] {
    return TOO_WIDE.has(key) ? this.narrower.filter((other) => covers(key, other)) : [key];
  }

  /** `minecraft.command.tp` is `command.teleport`. */
  translate(key: string): string {
    const [, name, tail] = /^(?:minecraft\.)?command\.([^.]+)(.*)$/.exec(key) ?? [];
    const invocation = this.commands.invocation([name ?? '']);
    return name && this.commands.levelOf(invocation) !== undefined
      ? `command.${invocation.names[0]}${tail}`
      : key;
  }
}
