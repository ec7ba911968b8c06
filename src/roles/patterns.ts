import { RE2JS } from 're2js';
import { nodeKey, nodeSizeProblem } from '../permissions/nodes';
import type { CommandPattern, NodePattern } from '../permissions/read-only';
import type { RuleSet } from '../permissions/types';
import { type Member, membersOf, type Node, type RolesSource } from './source';

const MAX_PATTERN_LENGTH = 1000;
/** No rule is about a longer word, and this bounds the time that one match can take. */
const MAX_WORD_LENGTH = 512;
const VERDICTS: Readonly<Record<string, CommandPattern['verdict']>> = {
  ...{ allow: 'allow', true: 'allow', yes: 'allow' },
  ...{ deny: 'deny', false: 'deny', no: 'deny' },
  ...{ hidden: 'hidden', hide: 'hidden' },
};

function verdictOf(
  source: RolesSource,
  { key, value }: Member,
  choices: readonly string[],
): CommandPattern['verdict'] {
  const word = String(value.value).trim().toLowerCase();
  const verdict = Object.hasOwn(VERDICTS, word) ? VERDICTS[word] : undefined;
  if (!verdict || !choices.includes(verdict))
    source.error(value, `"${key}" must be ${choices.map((choice) => `"${choice}"`).join(' or ')}`);
  return verdict ?? 'deny';
}

/** RE2 matches in time linear in the word, whatever the pattern. */
function compile(
  source: RolesSource,
  { keyNode }: Member,
  pattern: string,
  matchesLongWords: boolean,
): (word: string) => boolean {
  if (pattern === '.*') return () => true;
  try {
    if (pattern.length > MAX_PATTERN_LENGTH)
      throw new Error(`it is longer than ${MAX_PATTERN_LENGTH} characters`);
    const expression = RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE);
    return (word) => (word.length > MAX_WORD_LENGTH ? matchesLongWords : expression.matches(word));
  } catch (error) {
    const cause = (error as Error).message.replace(/^error parsing regexp: /, '');
    source.error(
      keyNode,
      `the pattern "${pattern.slice(0, 80)}" cannot be used: ${cause}. Each word is a pattern of its own, with no lookaround or backreferences`,
    );
    return () => false;
  }
}

export function readCommandRules(source: RolesSource, node: Node): CommandPattern[] {
  const rules = membersOf(source, node, 'commands').map((member): CommandPattern => {
    const { key, keyNode } = member;
    if (/^[\w-]+(\.[\w-]+)+(\.\*)?$/.test(key))
      source.warn(
        keyNode,
        `"${key}" looks like a permission node, not a command; move it to "permission_keys"`,
      );
    const verdict = verdictOf(source, member, ['allow', 'deny', 'hidden']);
    const words = key
      .replace(/^\//, '')
      .split(/\s+/)
      .map((pattern) => compile(source, member, pattern, verdict === 'deny'));
    return {
      node: `/${key}`,
      value: String(verdict !== 'deny'),
      verdict,
      words,
      source: source.placeOf(keyNode),
    };
  });
  return rules.sort((a, b) => b.words.length - a.words.length);
}

/** Adds the exact keys to `own`, and returns the patterns. */
export function readPermissionKeys(source: RolesSource, node: Node, own: RuleSet): NodePattern[] {
  return membersOf(source, node, 'permission_keys').flatMap((member) => {
    const { key, keyNode } = member;
    const tooLarge = nodeSizeProblem(key);
    if (tooLarge) source.error(keyNode, tooLarge);
    const rule = {
      node: key,
      value: String(verdictOf(source, member, ['allow', 'deny']) === 'allow'),
      source: source.placeOf(keyNode),
    };
    const segments = nodeKey(key).split('.');
    if (segments.includes('*')) return [{ ...rule, segments }];
    own.set(nodeKey(key), rule);
    return [];
  });
}
