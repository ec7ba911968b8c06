import type { Syntax } from '../../permissions/commands/arguments';
import type { CommandTable } from '../../permissions/commands/command-table';

const PLAYER_TYPES: ReadonlySet<string | undefined> = new Set(['entity', 'profile', 'holder']);

/** What the console knows of the server, which has no way to be asked for completions. */
export interface KnownCommands {
  readonly table: CommandTable;
  readonly syntax: Syntax;
  readonly pluginNames: readonly string[];
  /** Those who are online. */
  readonly players: readonly string[];
}

function offers(before: readonly string[], known: KnownCommands): readonly string[] {
  const { table, syntax, pluginNames, players } = known;
  const grammar = table.grammars[syntax];
  if (before.length === 0) {
    const vanilla = table
      .entries()
      .flatMap(([name]) => (grammar.has(name) ? table.invocation([name]).names : []));
    return [...vanilla, ...pluginNames];
  }
  const { names, pluginAliases } = table.invocation(before.slice(0, 1));
  const [name = ''] = names;
  // Bukkit, too, offers players' names for a command that it knows no more of.
  if (pluginAliases || !grammar.has(name)) return players;
  return grammar
    .nextAfter(name, before.slice(1))
    .flatMap(({ literal, type }) => literal ?? (PLAYER_TYPES.has(type) ? players : []));
}

/** What can finish the last of the words of a command of the server's. */
export function completeBackendCommand(words: readonly string[], known: KnownCommands): string[] {
  const typed = words.at(-1)?.toLowerCase() ?? '';
  const all = new Set(offers(words.slice(0, -1).filter(Boolean), known));
  return [...all].filter((word) => word.toLowerCase().startsWith(typed)).sort();
}
