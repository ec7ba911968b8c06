import { ZONE_FLAGS } from '../zones/hazards';
import { nearest } from './nearest';
import { nodeKey } from './nodes';
import type { Registry } from './registry';
import { KNOCKBACK } from './search-keys';

/** What someone who typed a word in place of a node is likely to mean. */
export interface Meaning {
  readonly nodes: readonly string[];
  /** An allow of the word is a deny of the nodes, as with `entry`. */
  readonly isReversed?: boolean;
}

const protection = (...tails: string[]): Meaning => ({ nodes: tails.map((tail) => `fe.protection.${tail}`) });

const WORDS: ReadonlyMap<string, Meaning> = new Map<string, Meaning>([
  ...Object.entries(ZONE_FLAGS).map(
    ([flag, node]) => [flag, { nodes: [node], isReversed: flag === 'invincible' }] as const,
  ),
  ...['break', 'place', 'interact', 'use', 'craft', 'trample'].map(
    (family) => [family, protection(`${family}.*`)] as const,
  ),
  ['build', protection('break.*', 'place.*')],
  ['block-break', protection('break.*')],
  ['block-place', protection('place.*')],
  ['sleep', protection('sleep')],
  ['explosion', protection('explosion')],
  ['mob-spawning', { nodes: [ZONE_FLAGS.monsters] }],
  ['chat', { nodes: ['fe.chat.chat'] }],
  ['entry', { nodes: [KNOCKBACK], isReversed: true }],
]);

const OTHER_VERBS: ReadonlyMap<string, string> = new Map([
  ['hit', 'damageto'],
  ['open', 'interact'],
]);
const THING_NODE =
  /^(?:fe\.protection\.|protection\.)?(break|place|interact\.entity|interact|use|craft|inventory|exist|damageto|mobspawn|hit|open)\.(?:minecraft[.:])?(\w+)(?:\.\*)?$/;

/** The node of a command of the server's, from its name and its first arguments. */
export function commandNodeOf(words: readonly string[]): string {
  return ['command', ...words.map((word) => word.toLowerCase().replace(/^minecraft:/, ''))].join('.');
}

/** The words of the command that a node or a `/command` is about. */
export function commandWordsOf(typed: string): string[] | undefined {
  return /^(?:\/|command\.)([^*]+?)(?:\.\*)?$/i.exec(typed)?.[1]?.split('.');
}

function thingNode({ flags }: Registry, verb: string, typed: string): string | undefined {
  const { blocks, items, entities } = flags.names();
  const family = OTHER_VERBS.get(verb) ?? verb;
  const isOfEntities = /entity|damageto|mobspawn/.test(family);
  const known = isOfEntities ? [entities] : [blocks, items];
  const name = known.some((names) => names.has(typed))
    ? typed
    : nearest(
        typed,
        known.flatMap((names) => [...names]),
      );
  // A bucket is used, and the block that it leaves is placed.
  const isBucket = family === 'place' && name?.endsWith('bucket');
  return name && `fe.protection.${isBucket ? 'use' : family}.${isOfEntities ? '' : 'minecraft.'}${name}`;
}

/** What can be done with a block, an item or a mob: the one thing that a ban on it is most likely about. */
function thingMeaning({ flags }: Registry, name: string): Meaning | undefined {
  const { blocks, items, entities } = flags.names();
  if (blocks.has(name)) {
    const isUsed = flags.flagsOf(`fe.protection.interact.minecraft.${name}`).some((flag) => flag !== 'build');
    return protection(`${isUsed ? 'interact' : 'place'}.minecraft.${name}`);
  }
  if (items.has(name)) return protection(`use.minecraft.${name}`);
  return entities.has(name)
    ? protection(`${flags.isMonster(name) ? 'mobspawn' : 'damageto'}.${name}`)
    : undefined;
}

/** For a flag, a command, a block, an item, a mob, or a node with a part left out. Undefined for a node that works. */
export function meaningOf(registry: Registry, typed: string): Meaning | undefined {
  const key = nodeKey(typed);
  if (registry.get(key) || registry.namespaceOf(key)) return undefined;
  const command = key.startsWith('/')
    ? commandWordsOf(key)
    : /^(?:minecraft|bukkit)\.command\.(.+)$/.exec(key)?.[1]?.split('.');
  if (command) return { nodes: [commandNodeOf(command)] };
  const word = WORDS.get(key.replace(/^fe\.protection\./, ''));
  if (word) return word;
  if (registry.commands.isVanillaName(key)) return { nodes: [commandNodeOf([key])] };
  const [, verb, thing] = THING_NODE.exec(key) ?? [];
  if (verb && thing) {
    // "fe.protection.place.create.*" is all of a mod's blocks.
    const isMods = key.endsWith('.*') && !registry.flags.names().blocks.has(thing);
    const node =
      isMods || /^(entity|natural|forced|minecraft)$/.test(thing)
        ? undefined
        : thingNode(registry, verb, thing);
    const isMeant = node === undefined || node === key.replace(/\.\*$/, '');
    return isMeant || registry.oldNames.successorsOf(key).length > 0 ? undefined : { nodes: [node] };
  }
  const whole = [`fe.${key}`, `${key}.*`].find(
    (node) => key.includes('.') && !key.startsWith('command.') && registry.get(node),
  );
  if (whole) return { nodes: [whole] };
  return key.includes('.') ? undefined : thingMeaning(registry, key.replace(/^minecraft:/, ''));
}
