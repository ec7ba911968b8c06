export interface CommandData {
  readonly levels: Readonly<Record<string, readonly string[]>>;
  readonly aliases: Readonly<Record<string, readonly string[]>>;
}

/** One command of a line, with the namespace and aliases resolved. */
export interface Invocation {
  /** The command's own name, then its aliases. */
  readonly names: readonly string[];
  readonly args: readonly string[];
}

const COORDINATE = /^[~^]?-?[\d.]*$/;
const MAX_NESTED = 32;

const GAME_MODES: Readonly<Record<string, string>> = {
  ...{ 0: 'survival', 1: 'creative', 2: 'adventure', 3: 'spectator' },
  ...{ s: 'survival', c: 'creative', a: 'adventure', sp: 'spectator' },
};

/** Where the commands inside an `execute` or a `return` may start. */
function nestedStarts(name: string, words: readonly string[]): number[] {
  if (name !== 'execute' && name !== 'return') return [];
  // A player or an objective can be called "run" too, so every one counts.
  const starts = words.flatMap((word, i) => {
    const lower = word.toLowerCase();
    if (lower === 'run') return [i + 1];
    return lower === 'summon' || (lower === 'function' && /^(if|unless)$/i.test(words[i - 1] ?? ''))
      ? [i]
      : [];
  });
  // Before 1.13: execute ENTITY X Y Z [detect X Y Z BLOCK DATA] COMMAND. There, "positioned" and the like are not entities.
  const isOldForm =
    words.slice(2, 5).every((word) => COORDINATE.test(word)) && !/^(positioned|facing)$/.test(words[1] ?? '');
  if (name === 'execute' && isOldForm) starts.push(words[5]?.toLowerCase() === 'detect' ? 11 : 5);
  return starts.filter((start) => start < words.length);
}

/** What is known of the backend's commands. */
export class CommandTable {
  private readonly levels = new Map<string, number>();
  private readonly namesByAlias = new Map<string, readonly string[]>();

  constructor(private readonly data: CommandData) {
    for (const [level, names] of Object.entries(data.levels))
      for (const name of names) this.levels.set(name, Number(level));
    for (const [name, aliases] of Object.entries(data.aliases))
      for (const alias of aliases) this.addAlias(alias, name);
  }

  /** This table, and the aliases that a backend has declared. */
  withAliases(aliases: Iterable<[alias: string, name: string]>): CommandTable {
    const table = new CommandTable(this.data);
    for (const [alias, name] of aliases) table.addAlias(bareName(alias), bareName(name));
    return table;
  }

  entries(): [name: string, level: number][] {
    return [...this.levels];
  }

  /** Undefined for a command that is not vanilla's. */
  levelOf({ names }: Invocation): number | undefined {
    return this.levels.get(names[0] ?? '');
  }

  invocation([typed = '', ...args]: readonly string[]): Invocation {
    const names = this.namesOf(bareName(typed));
    const mode = names[0] === 'gamemode' && Object.hasOwn(GAME_MODES, args[0]?.toLowerCase() ?? '');
    return {
      names,
      args: mode ? [GAME_MODES[args[0]?.toLowerCase() ?? ''] as string, ...args.slice(1)] : args,
    };
  }

  /** A line's command and all that may be nested in it. Undefined if there are too many to check. */
  invocations(line: string): Invocation[] | undefined {
    const words = line.trim().split(/\s+/);
    const starts = new Set([0]);
    for (const start of starts) {
      const [name = ''] = this.namesOf(bareName(words[start] ?? ''));
      for (const inner of nestedStarts(name, words.slice(start))) starts.add(start + inner);
      if (starts.size > MAX_NESTED) return undefined;
    }
    return [...starts].map((start) => this.invocation(words.slice(start)));
  }

  private namesOf(name: string): readonly string[] {
    return this.namesByAlias.get(name) ?? [name];
  }

  private addAlias(alias: string, name: string): void {
    // A backend's alias never renames one of vanilla's commands.
    if (this.namesByAlias.has(alias) || this.levels.has(alias) || alias === name) return;
    const names = [...this.namesOf(name), alias];
    for (const each of names) this.namesByAlias.set(each, names);
  }
}

/** `/Minecraft:TP` is `tp`. */
function bareName(typed: string): string {
  return typed.toLowerCase().replace(/^\/+/, '').replace(/^.*:/, '');
}
