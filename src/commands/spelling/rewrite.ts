import { CommandError, info, suggestion } from '../reply';

/** Gets the pattern's groups, with '' for one that did not match. */
type Writer = (...groups: string[]) => string;

/** Another way to say one of our commands. */
export interface Rewrite {
  readonly pattern: RegExp;
  readonly write: Writer;
}

/** In `pattern`, a space is any run of them, and `<word>` and `<rest>` are groups. `$1` in a text is the first. */
export function rewrite(pattern: string, to: string | Writer): Rewrite {
  const source = pattern
    .replaceAll('<word>', '(\\S+)')
    .replaceAll('<rest>', '(\\S.*)')
    .replaceAll(' ', '\\s+');
  return {
    pattern: new RegExp(`^${source}$`, 'is'),
    write: typeof to === 'string' ? (...groups) => to.replace(/\$(\d)/g, (_, n) => groups[n - 1] ?? '') : to,
  };
}

/** By the first that fits. `applies` is asked only then, since it may have to parse the line. */
export function rewritten(
  rewrites: readonly Rewrite[],
  text: string,
  applies = (): boolean => true,
): string | undefined {
  for (const { pattern, write } of rewrites) {
    const groups: (string | undefined)[] | undefined = pattern.exec(text)?.slice(1);
    if (groups) return applies() ? write(...groups.map((group) => group ?? '')).trim() : undefined;
  }
  return undefined;
}

/** For a line that has no exact twin here. Nothing runs, and the sender is given the commands to choose from. */
export function advise(message: string, ...commands: readonly string[]): never {
  throw new CommandError(
    message,
    commands.map((command) => info`  ${suggestion(`/${command}`)}`),
  );
}
