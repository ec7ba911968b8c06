import type { CommandTable } from './command-table';

const ARGUMENTS_THAT_REACH = {
  'any player or entity that they name': ['entity', 'profile', 'holder'],
  'any place, however far away or protected': ['coordinate'],
};

/** What someone who grants a node should know of it, if it is a command's. */
export function grantNotice(table: CommandTable, key: string): string | undefined {
  if (key === '*' || key === 'command.*')
    return "gives every one of the game's commands, /op too, through the server's console";
  const [family, name, ...words] = key.replace(/\.\*$/, '').split('.');
  if (family !== 'command' || !name) return undefined;
  const invocation = table.invocation([name, ...words]);
  const [own = name] = invocation.names;
  if (invocation.pluginAliases)
    return `is not about one of the game's own commands. /${name} is passed on as the player, and its plugin decides whether they may use it`;
  if (!table.levelOf(invocation)) return undefined;
  const { brigadier, legacy } = table.grammars;
  const types = (brigadier.has(own) ? brigadier : legacy).typesAfter(
    own,
    own === 'execute' ? [] : invocation.args,
  );
  const reached = Object.entries(ARGUMENTS_THAT_REACH).flatMap(([text, reaching]) =>
    reaching.some((type) => types.has(type)) ? text : [],
  );
  if (own === 'function')
    return "runs any line of the functions that it covers, with the server's own rights";
  return reached.length > 0 ? `lets its holders use /${own} on ${reached.join(', and on ')}` : undefined;
}
