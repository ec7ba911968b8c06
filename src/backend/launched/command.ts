/** The server cannot be launched, or stopped. The message is for the admin. */
export class LaunchError extends Error {}

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
const QUOTED = /"([^"]*)"|'([^']*)'/g;

/** Splits at spaces outside quotes. No shell runs, so a backslash is itself, as Windows paths need. */
export function splitCommand(command: string): [string, ...string[]] {
  if (/[^\P{Cc}\t]/u.test(command)) throw new LaunchError('The launch command must be one line.');
  const bare = command.replace(QUOTED, '_');
  if (/["']/.test(bare)) throw new LaunchError('The launch command has a quote that is not closed.');
  const [shellSyntax] = /[|&;<>$`]|^\s*\w+=|(?<!\S)~/.exec(bare) ?? [];
  if (shellSyntax)
    throw new LaunchError(
      `The launch command is run without a shell, so "${shellSyntax.trim()}" would not do what it does in one. Put it in quotes, or launch a script.`,
    );
  const [program, ...words] = (command.match(WORD) ?? []).map((word) => word.replace(QUOTED, '$1$2'));
  if (!program)
    throw new LaunchError('The launch command is empty. Try "java -Xmx4G -jar server.jar nogui".');
  return [program, ...words];
}
