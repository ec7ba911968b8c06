import { namesOf, need, targets } from './command-arguments.mjs';

const UNKNOWN = 'Unknown or incomplete command, see below for error<--[HERE]';

/** The field that holds a type's power, the release that first reads it, and the power without it. */
const POWERS = {
  creeper: ['ExplosionRadius', '1.12', 3],
  fireball: ['ExplosionPower', '1.12', 1],
  tnt: ['explosion_power', '1.21.2', 4],
  tnt_minecart: ['explosion_power', '1.21.2', 4],
  wither: [undefined, '1.12', 7],
  wither_skull: [undefined, '1.12', 1],
};

/** As in the game, a field that the type or the version does not have is taken and ignored. */
export function blastPower(game, { type, data }) {
  const [field, release, usual] = POWERS[type];
  return (game.since(release) ? data?.[field] : undefined) ?? usual;
}

function merge(source, who, text, [changed, unchanged]) {
  const [entity] = targets(source, who);
  const [, field, value] = need(/^\{(\w+):([\d.]+)[bf]?\}$/.exec(text), 'Expected value<--[HERE]');
  need(entity.data?.[field] !== Number(value), unchanged);
  entity.data = { ...entity.data, [field]: Number(value) };
  return `${changed} ${entity.type}`;
}

function addTag(source, [who, verb, tag]) {
  need(verb === 'add' && tag);
  const found = targets(source, who);
  for (const entity of found) (entity.tags ??= new Set()).add(tag);
  return `Added tag '${tag}' to ${namesOf(found)}`;
}

/** Each works only in the versions that have it. They are not in the command tree. */
export const DATA_COMMANDS = {
  data(source, [verb, kind, who, text]) {
    need(source.game.since('1.13') && verb === 'merge' && kind === 'entity', UNKNOWN);
    return merge(source, who, text, ['Modified entity data of', 'Nothing changed.']);
  },
  entitydata(source, [who, text]) {
    need(!source.game.since('1.13'), UNKNOWN);
    return merge(source, who, text, ['Entity data updated to:', 'The data tag did not change:']);
  },
  tag: (source, words) => need(source.game.since('1.13'), UNKNOWN) && addTag(source, words),
  scoreboard(source, [players, tag, ...words]) {
    need(!source.game.since('1.13') && players === 'players' && tag === 'tag', UNKNOWN);
    return addTag(source, words);
  },
};
