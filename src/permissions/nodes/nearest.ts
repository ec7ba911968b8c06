import { distance } from 'fastest-levenshtein';

export function sortedLetters(word: string): string {
  return [...word].sort().join('');
}

/** Between nodes, only the parts that differ count: `shop.*` is no slip for `fe.*`, however few the letters. */
function isSlipInParts(typed: string, candidate: string, edits: number): boolean {
  const [a, b] = [typed.split('.'), candidate.split('.')];
  if (b.length === 1) return true;
  if (edits === 1 && a.some((part) => part !== '*' && b.includes(part))) return true;
  while (a.length > 0 && a[0] === b[0]) [a, b].forEach((parts) => parts.shift());
  while (a.length > 0 && a.at(-1) === b.at(-1)) [a, b].forEach((parts) => parts.pop());
  return a.length === 0 || b.length === 0 || edits * 3 <= Math.max(a.join('.').length, b.join('.').length);
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  maxDistance?: number,
): string | undefined {
  const lower = word.toLowerCase();
  let best: string | undefined;
  let limit = maxDistance ?? Math.min(3, Math.ceil(word.length / 3));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const other = candidate.toLowerCase();
    const apart = distance(lower, other);
    // Two letters that changed places are one slip.
    const edits = apart === 2 && sortedLetters(lower) === sortedLetters(other) ? 1 : apart;
    if (edits <= limit && isSlipInParts(lower, other, edits)) [best, limit] = [candidate, edits - 1];
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  const guess =
    nearest(word, all) ??
    all.find((name) => word.length > 1 && name.toLowerCase().startsWith(word.toLowerCase()));
  return guess ? ` Did you mean ${guess}?` : '';
}
