import { Vec3 } from 'vec3';

/** A command that fails, with the text that its sender gets. */
export class CommandFailure extends Error {}

export function need(value, message = 'Incorrect argument for command') {
  if (!value) throw new CommandFailure(message);
  return value;
}

/** Knows the filters type, tag and a box. */
function passes(entity, list, world) {
  const { type, tag, ...box } = Object.fromEntries(list.split(',').map((pair) => pair.split('=')));
  need(
    Object.keys(box).every((key) => /^d?[xyz]$/.test(key)),
    'Unknown option<--[HERE]',
  );
  const isWithin = (axis) => {
    const offset = entity.position[axis] - number(box[axis]);
    return offset >= 0 && offset < number(box[`d${axis}`]) + 1;
  };
  if ((type && entity.type !== type) || (tag && !entity.tags?.has(tag))) return false;
  return Object.keys(box).length === 0 || (entity.world === world && ['x', 'y', 'z'].every(isWithin));
}

/** A name, a UUID, or a selector. */
export function targets({ backend, self, world }, argument = '@s') {
  const [, word = argument, filters] = /^(@\w)\[(.+)\]$/.exec(argument) ?? [];
  const players = [...backend.players.values()];
  const all = [...players, ...backend.entities.values()];
  const selected = {
    '@s': self ? [self] : [],
    '@p': self ? [self] : players.slice(0, 1),
    '@a': players,
    '@e': all,
  };
  const found =
    selected[word] ??
    all.filter(({ name, uuid }) => uuid === word || name?.toLowerCase() === word.toLowerCase());
  const passing = filters ? found.filter((entity) => passes(entity, filters, world)) : found;
  need(passing.length, 'No entity was found');
  return passing;
}

export function players(source, word) {
  const found = targets(source, word).filter(({ type }) => type === 'player');
  need(found.length, 'No player was found');
  return found;
}

export function number(word) {
  need(word !== '' && Number.isFinite(Number(word)), 'Expected a number');
  return Number(word);
}

export function position(words, origin) {
  need(words.length >= 3, 'Incomplete (expected 3 coordinates)');
  const axis = (word, base) => (word.startsWith('~') ? base + number(word.slice(1) || '0') : number(word));
  return new Vec3(axis(words[0], origin.x), axis(words[1], origin.y), axis(words[2], origin.z));
}

export const namesOf = (entities) => entities.map(({ name, type }) => name ?? type).join(', ');
