import { COLORS } from '../permissions/colors';
import type { Line, Span } from '../commands/reply';

/** By Minecraft colour. Black and white are left to the terminal, whose background could be either. */
const ANSI_COLORS = [39, 34, 32, 36, 31, 35, 33, 39, 90, 94, 92, 96, 91, 95, 93, 39];

/** Players' text must not be able to move the cursor, or forge a line of the log. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function paint({ text, color, bold, underlined }: Span): string {
  const codes = [ANSI_COLORS[COLORS.indexOf(color ?? '')], bold && 1, underlined && 4].filter(Boolean);
  return codes.length > 0 ? `\x1b[${codes.join(';')}m${printable(text)}\x1b[0m` : printable(text);
}

/** Coloured on a terminal, and plain in a pipe. */
export function printLine(stream: NodeJS.WriteStream, line: Line): void {
  const coloured = stream.isTTY && stream.hasColors();
  stream.write(`${line.map((span) => (coloured ? paint(span) : printable(span.text))).join('')}\n`);
}

/** Prints the lines of one turn in one write. A caller who waits for an answer before the next question still gets it. */
export class LineBuffer {
  private readonly lines: string[] = [];

  add(line: string): void {
    if (this.lines.push(line) === 1) setImmediate(() => this.flush());
  }

  flush(): void {
    if (this.lines.length > 0) console.log(this.lines.splice(0).join('\n'));
  }
}
