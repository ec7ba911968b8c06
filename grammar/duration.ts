/** Splits `for 2h` off the end of a list of words. */
export function withDuration(words: readonly string[]): { words: string[]; duration?: string } {
  const at = words.findIndex((word, index) => index > 0 && word.toLowerCase() === 'for');
  return at < 0
    ? { words: [...words] }
    : { words: words.slice(0, at), duration: words.slice(at + 1).join(' ') };
}
