/** The operator level that each command needs, as on vanilla. */
export const LEVELS = {
  ...{ help: 0, list: 0, me: 0, msg: 0 },
  ...{ clear: 2, damage: 2, effect: 2, execute: 2, gamemode: 2, give: 2, kill: 2, say: 2, seed: 2 },
  ...{ setblock: 2, summon: 2, teleport: 2, time: 2, weather: 2 },
  ...{ deop: 3, kick: 3, op: 3 },
};
export const ALIASES = { tell: 'msg', w: 'msg', tp: 'teleport' };

const [ROOT, LITERAL, ARGUMENT] = [0, 1, 2];
const MESSAGE = { name: 'message', parser: 'minecraft:message' };
const WORD = { name: 'target', parser: 'brigadier:string', properties: 'SINGLE_WORD' };
const REST = { name: 'arguments', parser: 'brigadier:string', properties: 'GREEDY_PHRASE' };
const SIGNED_ARGUMENTS = { me: [MESSAGE], say: [MESSAGE], msg: [WORD, MESSAGE] };
const FIRST_WORDS = {
  gamemode: ['adventure', 'creative', 'spectator', 'survival'],
  time: ['add', 'query', 'set'],
  weather: ['clear', 'rain', 'thunder'],
};

const namesFor = (level) =>
  [...Object.keys(LEVELS), ...Object.keys(ALIASES)].filter((name) => LEVELS[ALIASES[name] ?? name] <= level);

/** The text in a command that a client signs, if there is any. */
export function signedArgument(line) {
  const words = line.split(' ');
  const start = SIGNED_ARGUMENTS[ALIASES[words[0]] ?? words[0]]?.length;
  return start < words.length ? words.slice(start).join(' ') : undefined;
}

export function commandTree(level) {
  const nodes = [];
  const add = (type, extraNodeData, children = [], redirectNode) => {
    const redirects = Number(redirectNode !== undefined);
    const flags = { command_node_type: type, has_redirect_node: redirects };
    flags.has_command = Number(type !== ROOT && !redirects);
    return nodes.push({ flags, children, redirectNode, extraNodeData }) - 1;
  };
  const chain = ([first, ...rest]) => (first ? [add(ARGUMENT, first, chain(rest))] : []);
  const childrenOf = (name) =>
    FIRST_WORDS[name]?.map((word) => add(LITERAL, { name: word }, chain([REST]))) ?? [
      ...(name === 'execute' ? [add(LITERAL, { name: 'run' }, [], rootIndex)] : []),
      ...chain(SIGNED_ARGUMENTS[name] ?? [REST]),
    ];
  const rootIndex = add(ROOT);
  const roots = {};
  for (const name of namesFor(level))
    roots[name] = add(LITERAL, { name }, ALIASES[name] ? [] : childrenOf(name), roots[ALIASES[name]]);
  nodes[rootIndex].children = Object.values(roots);
  return { nodes, rootIndex };
}

export function completions({ game, backend, opLevel }, { transactionId, text }) {
  const words = text.replace(/^\//, '').split(' ');
  const [names, typed] = [namesFor(opLevel), words.at(-1)];
  const argumentsOf = (name) => (words.length === 2 && FIRST_WORDS[name]) || [...backend.players.keys()];
  const options = words.length === 1 ? names : names.includes(words[0]) ? argumentsOf(words[0]) : [];
  const found = options.filter((option) => option.startsWith(typed)).sort();
  if (!game.since('1.13'))
    return { matches: found.map((match) => (words.length === 1 ? `/${match}` : match)) };
  // With no match, vanilla names no range.
  const [start, length] = found.length > 0 ? [text.length - typed.length, typed.length] : [0, 0];
  return { transactionId, start, length, matches: found.map((match) => ({ match })) };
}
