/** Things that have one cause, together. The lowest rank comes first, and within a rank the commonest cause. */
export function byCause<T>(
  items: Iterable<T>,
  causeOf: (item: T) => string,
  rankOf: (item: T) => number = () => 0,
): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = `${rankOf(item)} ${causeOf(item)}`;
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()].sort((a, b) => rankOf(a[0]) - rankOf(b[0]) || b.length - a.length);
}

/** The first lines of one cause. The count of the rest ends the last, so that every line keeps its form. */
export function firstFew(lines: readonly string[], shown: number, total = lines.length): string[] {
  if (lines.length <= shown) return [...lines];
  return [...lines.slice(0, shown - 1), `${lines[shown - 1]} (${total} like this in all)`];
}
