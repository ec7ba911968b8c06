import { allows, nodeKey } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import type { Match } from '../../permissions/resolving/match';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Answers } from './dialect';
import type { Vocabulary } from './vocabulary';

/** The nodes on which the two systems could differ for a holder, wide ones first. */
function nodesToCompare(answers: Answers, vocabulary: Vocabulary, registry: Registry): string[] {
  const named = answers.named().flatMap((key) => vocabulary.spellOut(key));
  // Here a.b.* covers a.b, and in most plugins' namespaces a.b covers a.b.c. In LuckPerms neither does.
  const stems = named.flatMap((key) => /^(.+\..+)\.\*$/.exec(key)?.[1] ?? []);
  const children = named.flatMap((key) =>
    !key.endsWith('*') && registry.namespaceOf(key)?.wildcardsOnly === false ? `${key}.*` : [],
  );
  return [...new Set([...named, ...stems, ...children])].sort((a, b) => a.length - b.length);
}

/**
 * Finds where a holder has more here than in LuckPerms, which asks the node first and the holder second.
 * `close` denies a node, and gives the calculator that results.
 */
export function closeExcess(
  before: Answers,
  start: PermissionCalculator,
  { vocabulary, registry }: { vocabulary: Vocabulary; registry: Registry },
  isImported: (match: Match, key: string) => boolean,
  close: (key: string) => PermissionCalculator,
): void {
  let calculator = start;
  for (const node of nodesToCompare(before, vocabulary, registry)) {
    const answer = before.of(node);
    if (answer) continue;
    const key = vocabulary.translate(node);
    const [match] = calculator.search(registry.searchKeys(key), 1, { defaults: false });
    const isExcess = match
      ? allows(match.rule.value) && (answer === false || isImported(match, nodeKey(match.rule.node)))
      : answer === false;
    if (isExcess) calculator = close(key);
  }
}
