import { Vec3 } from 'vec3';

/** A command that fails, with the text that its sender gets. */
export class CommandFailure extends Error {}

export function need(value, message = 'Incorrect argument for command') {
  if (!value) throw new CommandFailure(message);
  return value;
}

/** A name, a UUID, or a selector with no filter. */
export function targets({ backend, self }, word = '@s') {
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
  need(found.length, 'No entity was found');
  return found;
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
