import { CommandFailure, namesOf, need, number, players, position, targets } from './command-arguments.mjs';
import { ALIASES, LEVELS } from './command-tree.mjs';
import { announceMove } from './entities.mjs';
import { DATA_COMMANDS } from './entity-data.mjs';
import { bare, GAME_MODES, OVERWORLD } from './game-data.mjs';
import { sendChunks, teleport } from './movement.mjs';
import { SPAWN } from './world.mjs';
import { WORLD_NUMBERS } from './world-packets.mjs';

const CONSOLE_LEVEL = 4;
const UNKNOWN = 'Unknown or incomplete command, see below for error<--[HERE]';
const TIMES = { day: 1000, noon: 6000, night: 13000, midnight: 18000 };

function setOpLevel({ backend }, name, level) {
  backend.opLevels.set(need(name).toLowerCase(), level);
  for (const player of backend.players.values())
    if (player.name.toLowerCase() === name.toLowerCase()) player.sendRights();
  return `Made ${name} ${level ? '' : 'no longer '}a server operator`;
}

function broadcast({ backend }, text) {
  for (const player of backend.players.values()) player.tell(text);
  return '';
}

function execute(source, words) {
  const [first, second = '', ...rest] = words;
  const each = (word, change, then) =>
    targets(source, word)
      .map((entity) => then({ ...source, ...change(entity) }))
      .join('');
  const place = (entity) => ({ origin: entity.position, world: entity.world });
  if (!source.game.since('1.13')) {
    const change = (self) => ({ self, world: self.world, origin: position(words.slice(1), self.position) });
    return each(first, change, (inner) => dispatch(inner, words.slice(4)));
  }
  if (first === 'run') return dispatch(source, words.slice(1), source.backend.bukkit?.software === 'paper');
  if (first === 'if') {
    need(second === 'entity');
    targets(source, rest[0]);
    return execute(source, rest.slice(1));
  }
  if (first === 'in') {
    const world = `minecraft:${bare(second)}`;
    need(world in WORLD_NUMBERS, `Unknown dimension '${second}'`);
    return execute({ ...source, world }, rest);
  }
  const change = need({ as: (self) => ({ self }), at: place }[first]);
  try {
    return each(second, change, (inner) => execute(inner, rest));
  } catch (error) {
    // Once it has forked, vanilla reports only what it could not parse.
    if (error instanceof CommandFailure && /^No /.test(error.message)) return '';
    throw error;
  }
}

function teleportCommand(source, words) {
  const { backend, game } = source;
  const hasSubject = ![1, 3, 5].includes(words.length);
  const moved = targets(source, hasSubject ? words[0] : '@s');
  const where = words.slice(Number(hasSubject));
  const goal = where.length === 1 ? targets(source, where[0])[0] : undefined;
  for (const entity of moved) {
    const from = game.since('1.13') ? source : { origin: entity.position, world: entity.world };
    const [to, world] = [goal?.position ?? position(where, from.origin), goal?.world ?? from.world];
    need(Math.abs(to.y) < 20_000_000, 'Invalid position for teleport');
    if (entity.type !== 'player') announceMove(Object.assign(entity, { position: to }), backend);
    else if (world !== entity.world) entity.travel(world, to);
    else {
      teleport(entity, to, ...where.slice(3).map(number));
      sendChunks(entity);
    }
  }
  return `Teleported ${namesOf(moved)} to ${moved[0].position.toArray().join(', ')}`;
}

function itemNamed({ game }, word = '') {
  return need(game.data.itemsByName[bare(word)], `Unknown item '${word}'`).name;
}

const COMMANDS = {
  execute,
  teleport: teleportCommand,
  help: ({ level }) =>
    Object.keys(LEVELS)
      .flatMap((name) => (LEVELS[name] <= level ? `/${name}` : []))
      .join(''),
  list: ({ backend: { players } }) =>
    `There are ${players.size} of a max of 20 players online: ${[...players.keys()].join(', ')}`,
  seed: () => 'Seed: [0]',
  me: (source, words) => broadcast(source, `* ${source.self?.name ?? 'Rcon'} ${words.join(' ')}`),
  say: (source, words) => broadcast(source, `[${source.self?.name ?? 'Rcon'}] ${words.join(' ')}`),
  msg(source, [who, ...words]) {
    for (const player of players(source, who))
      player.tell(`${source.self?.name ?? 'Rcon'} whispers to you: ${words.join(' ')}`);
    return `You whisper to ${who}: ${words.join(' ')}`;
  },
  op: (source, [name]) => setOpLevel(source, name, 4),
  deop: (source, [name]) => setOpLevel(source, name, 0),
  kick(source, [who, ...words]) {
    for (const player of players(source, who)) player.kick(words.join(' ') || 'Kicked by an operator');
    return `Kicked ${who}`;
  },
  time({ backend }, [verb, value]) {
    if (verb === 'query') return `The time is ${backend.time}`;
    need(verb === 'set' || verb === 'add');
    backend.time = (verb === 'add' ? backend.time : 0) + (TIMES[value] ?? number(value));
    return `Set the time to ${backend.time}`;
  },
  weather: (source, [kind]) => need(/^(clear|rain|thunder)$/.test(kind)) && `Set the weather to ${kind}`,
  gamemode(source, [mode, who]) {
    need(GAME_MODES.includes(mode), `Unknown game mode: ${mode}`);
    const found = players(source, who);
    for (const player of found) player.setGameMode(mode);
    return `Set ${namesOf(found)}'s game mode to ${mode[0].toUpperCase()}${mode.slice(1)} Mode`;
  },
  kill(source, [who]) {
    const found = targets(source, who);
    for (const entity of found) {
      if (entity.type === 'player') entity.setHealth(0);
      else source.backend.removeEntity(entity);
    }
    return `Killed ${namesOf(found)}`;
  },
  damage(source, [who, amount]) {
    need(source.game.since('1.19.4'), UNKNOWN);
    for (const player of players(source, who)) player.setHealth(player.health - number(amount));
    return `Applied ${amount} damage to ${who}`;
  },
  effect(source, words) {
    const isModern = source.game.since('1.13');
    need(!isModern || words[0] === 'give');
    const [who, name = '', seconds = '30', amplifier = '0'] = words.slice(Number(isModern));
    const key = bare(name).replaceAll('_', '');
    const effect = source.game.data.effectsArray.find((known) => known.name.toLowerCase() === key);
    need(effect, `Unknown effect: ${name}`);
    for (const player of players(source, who)) {
      const fields = { effectId: effect.id, amplifier: number(amplifier), duration: number(seconds) * 20 };
      if (key === 'instantdamage') player.setHealth(player.health - (6 << fields.amplifier));
      else player.send('entity_effect', { entityId: player.id, ...fields, hideParticles: 0, flags: 0 });
    }
    return `Applied effect ${effect.displayName} to ${who}`;
  },
  give(source, [who, item, count = '1', metadata = '0']) {
    const stack = { name: itemNamed(source, item), count: number(count), metadata: number(metadata) };
    const found = players(source, who);
    for (const player of found) player.inventory.add(stack);
    return `Gave ${count} [${stack.name}] to ${namesOf(found)}`;
  },
  clear(source, [who, item, metadata = '-1']) {
    const [name, variant] = [
      item && itemNamed(source, item),
      source.game.since('1.13') ? -1 : number(metadata),
    ];
    const matches = (stack) => (!name || stack.name === name) && (variant < 0 || stack.metadata === variant);
    const found = players(source, who);
    const removed = found.reduce((sum, player) => sum + player.inventory.clear(matches), 0);
    need(removed, `No items were found on player ${namesOf(found)}`);
    return `Removed ${removed} item(s) from player ${namesOf(found)}`;
  },
  setblock({ backend, game, origin, world }, words) {
    const at = position(words, origin).floored();
    const [, name, list = ''] = need(/^([\w:]+)(?:\[(.*)\])?$/.exec(words[3] ?? ''));
    need(game.data.blocksByName[bare(name)], `Unknown block type '${name}'`);
    const properties = Object.fromEntries(list.split(',').flatMap((pair) => (pair ? [pair.split('=')] : [])));
    backend.setBlock(at, name, game.since('1.13') ? properties : number(words[4] ?? '0'), world);
    return `Changed the block at ${at.x}, ${at.y}, ${at.z}`;
  },
  summon({ backend, origin, world }, [type, ...where]) {
    backend.spawnEntity(need(type), where.length > 0 ? position(where, origin) : origin, world);
    return `Summoned new ${bare(type)}`;
  },
};

/**
 * A test makes the backend a Bukkit server by setting `backend.bukkit` to `{ software, labels, calls }`: "spigot" or
 * "paper", the names that plugins have taken, and a list that gets `{ sender, line }` for each use of one.
 */
function dispatch(source, [typed = '', ...words], reachesPlugins = true) {
  const bukkit = reachesPlugins ? source.backend.bukkit : undefined;
  if (bukkit?.labels.includes(typed.toLowerCase().replace(/^(?!minecraft:)\w+:/, ''))) {
    bukkit.calls.push({ sender: source.sender, line: [typed, ...words].join(' ') });
    return 'A plugin ran that.';
  }
  const label = bukkit ? bare(typed) : typed;
  const name = ALIASES[label] ?? label;
  if (Object.hasOwn(DATA_COMMANDS, name) && source.level >= 2) return DATA_COMMANDS[name](source, words);
  need(LEVELS[name] <= source.level, UNKNOWN);
  return COMMANDS[name](source, words);
}

/** Runs a line as a player, or with none as the console, and returns its output. */
export function runCommand(backend, line, self) {
  const source = { backend, game: backend.game, self, level: self?.opLevel ?? CONSOLE_LEVEL };
  source.sender = self?.name ?? 'console';
  const place = { origin: self?.position ?? SPAWN, world: self?.world ?? OVERWORLD };
  try {
    return dispatch({ ...source, ...place }, line.replace(/^\//, '').split(' '));
  } catch (error) {
    if (error instanceof CommandFailure) return error.message;
    return `An unexpected error occurred trying to execute that command: ${error.message}`;
  }
}
