import { nearest } from '../permissions/nodes/nearest';
import { nodeKey } from '../permissions/nodes/nodes';
import { commandWordsOf, type Meaning, meaningOf } from '../permissions/nodes/plain-words';
import type { Registry } from '../permissions/nodes/registry';
import type { Rule } from '../permissions/types';
import { ownCommandNodes } from './own-commands';
import { info, type Line, suggestion, warning } from './reply';
import { forTimeLeft } from './time';

const FLAG_WORDS = /^(containers|chests|chest-access|animals|switches|doors)$/;

/** Takes in our own commands, which no rule on `command.NAME` decides. */
export function meantBy(registry: Registry, typed: string): Meaning | undefined {
  const key = nodeKey(typed);
  const words = commandWordsOf(key) ?? (/^(spawn|afk)$/.test(key) && !registry.get(key) ? [key] : []);
  const own = ownCommandNodes(registry, words);
  return own ? (own.length === 1 ? { nodes: own } : undefined) : meaningOf(registry, typed);
}

/** Whether a node is a word for something else, so that a rule on it does not do what it seems to. */
export function isPlainWord(registry: Registry, typed: string): boolean {
  return FLAG_WORDS.test(nodeKey(typed)) || meantBy(registry, typed) !== undefined;
}

function propertyMeantBy(registry: Registry, typed: string): Meaning | undefined {
  const node = ['fe.protection', 'fe.protection.zone', 'fe.internal', 'roles']
    .map((family) => `${family}.${nodeKey(typed)}`)
    .find((each) => registry.get(each)?.property);
  return node === undefined ? undefined : { nodes: [node] };
}

/** `start` is the command up to its verb, such as `/p group vip zone spawn`. */
export function ruleCommand(
  start: string,
  { value, grant }: Rule,
  { nodes, isReversed = false }: Meaning,
): string {
  if (value !== 'true' && value !== 'false') return `${start} value ${nodes[0]} ${value}`;
  return `${start} ${(value === 'true') !== isReversed ? 'allow' : 'deny'} ${nodes.join(' ')}${forTimeLeft(grant)}`;
}

/** Any name can be a plugin's command, so only one that is a letter away from the game's is doubted. */
function commandSlip({ commands }: Registry, node: string): Line[] {
  const name = commandWordsOf(nodeKey(node))?.[0] ?? '';
  if (name.length < 4 || commands.isVanillaName(name)) return [];
  const guess = nearest(
    name,
    commands.entries().map(([each]) => each),
    1,
  );
  return guess
    ? [warning`The game has no /${name}. If no plugin has it either, did you mean command.${guess}?`]
    : [];
}

/** A node that nothing registers may be a script's or a plugin's, so it is stored, and the reply says so. */
export function unknownNodeWarning(registry: Registry, rule: Rule, start: string): Line[] {
  const { node } = rule;
  const isVerdict = rule.value === 'true' || rule.value === 'false';
  const meaning = isVerdict ? meantBy(registry, node) : propertyMeantBy(registry, node);
  const isOwnCommand = ownCommandNodes(registry, commandWordsOf(node) ?? []) !== undefined;
  if (!meaning && !isOwnCommand && registry.knows(node)) return commandSlip(registry, node);
  const unknown = warning`${node} is not a known node: nothing here asks for it, so it has no effect unless a script of yours does.`;
  if (meaning)
    return [unknown, info`  For what you probably meant: ${suggestion(ruleCommand(start, rule, meaning))}`];
  if (isOwnCommand)
    return [unknown, info`  Zonewarden's own commands take the nodes that ${suggestion('/p help')} shows.`];
  const group = /^group\.([^.*]+)$/i.exec(node)?.[1];
  if (group && isVerdict) {
    const link = start.startsWith('/p user') ? 'group' : 'parent';
    return [unknown, info`  To give a group: ${suggestion(`${start} ${link} add ${group}`)}`];
  }
  if (FLAG_WORDS.test(nodeKey(node)))
    return [unknown, info`  That is for a protected area's flags: ${suggestion('/p help flag')}`];
  const guess = nearest(node, registry.spellings(node.endsWith('*')), 4);
  return [
    guess
      ? warning`${unknown} Did you mean ${suggestion(ruleCommand(start, rule, { nodes: [guess] }), guess)}?`
      : warning`${unknown} The server's plugins do not ask Zonewarden.`,
  ];
}
