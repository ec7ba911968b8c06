import { appendFile, readFileSync, writeFileSync } from 'node:fs';
import { clearLine, createInterface, cursorTo, type Interface } from 'node:readline';
import type { Sender } from '../commands/context';
import type { Line } from '../commands/reply';
import { printLine } from './terminal';

const HISTORY_SIZE = 500;

export interface ConsoleHandler {
  run(line: string): Promise<void>;
  /** The words that can finish a line's last word. */
  complete(line: string): string[];
  interrupt(): void;
}

function loadHistory(file: string): string[] {
  try {
    const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean).slice(-HISTORY_SIZE);
    writeFileSync(file, lines.map((line) => `${line}\n`).join(''));
    return lines.reverse();
  } catch {
    return [];
  }
}

/** Readline puts what the matches start with in place of the word, which would lose one that is found inside them. */
export function forReadline(matches: readonly string[], word: string): [string[], string] {
  const keepsWord =
    matches.length < 2 || matches.every((match) => match.toLowerCase().startsWith(word.toLowerCase()));
  return [keepsWord ? [...matches] : [...matches, word], word];
}

/** Standard input and output as the server's console. On a terminal it has a prompt, history and completion. */
export class ServerConsole implements Sender {
  private readonly isTerminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  private input?: Interface;

  tell(line: Line): void {
    if (this.isTerminal) {
      cursorTo(process.stdout, 0);
      clearLine(process.stdout, 0);
    }
    printLine(process.stdout, line);
    if (this.isTerminal) this.input?.prompt(true);
  }

  readonly log = (text: string): void => {
    for (const line of text.split('\n')) this.tell([{ text: line }]);
  };

  /** The end of the input does not stop the server. */
  open(historyFile: string, handler: ConsoleHandler): void {
    const terminal = {
      output: process.stdout,
      history: this.isTerminal ? loadHistory(historyFile) : [],
      historySize: HISTORY_SIZE,
      completer: (line: string) => forReadline(handler.complete(line), line.slice(line.lastIndexOf(' ') + 1)),
    };
    const input = (this.input = createInterface({ input: process.stdin, ...(this.isTerminal && terminal) }));
    let running = Promise.resolve();
    input.on('line', (line) => {
      if (this.isTerminal) {
        input.prompt();
        appendFile(historyFile, `${line}\n`, () => undefined);
      }
      running = running
        .then(() => handler.run(line))
        .catch((error: Error) => this.log(`Error: ${error.stack}`));
    });
    input.on('SIGINT', () => handler.interrupt());
    input.on('close', () => (this.input = undefined));
    if (this.isTerminal) input.prompt();
  }

  close(): void {
    this.input?.close();
  }
}
