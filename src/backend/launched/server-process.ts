import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { LaunchError } from './command';
import type { ServerPlace } from './leftover';
import { ProcessGroup } from './process-group';
import { stopServer } from './stopping';

/** How long `stop` on standard input has, before it is also sent by RCON. */
const INPUT_PATIENCE_MS = 2_000;

export interface Launch extends ServerPlace {
  readonly command: readonly [string, ...string[]];
  readonly javaFlags: readonly string[];
  readonly stopPatienceMs?: number;
}

export interface Ending {
  readonly isCrash: boolean;
  /** Such as "with status 1". */
  readonly how: string;
}

function environment({ javaFlags }: Launch): NodeJS.ProcessEnv {
  // The gateway's secrets are not for the server's plugins.
  const env = Object.entries(process.env).filter(([name]) => !name.startsWith('ZONEWARDEN_'));
  // Of two values for a property, the later counts.
  const options = [process.env.JAVA_TOOL_OPTIONS ?? '', ...javaFlags].join(' ').trim();
  return { ...Object.fromEntries(env), ...(options && { JAVA_TOOL_OPTIONS: options }) };
}

function crashReports(folder: string): string[] {
  try {
    return readdirSync(join(folder, 'crash-reports'));
  } catch {
    return [];
  }
}

/** One run of the launch command. */
export class ServerProcess {
  readonly group: ProcessGroup;
  /** Resolves when the command itself has ended. `stop` then clears up what it left. */
  readonly exited: Promise<Ending>;
  hasExited = false;
  private isSilent = false;
  private stopping?: Promise<void>;

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly launch: Launch,
    private readonly log: (text: string) => void,
    earlierReports: readonly string[],
  ) {
    const isHeld = (): boolean => child.exitCode === null && child.signalCode === null;
    this.group = new ProcessGroup(child.pid as number, [], isHeld);
    child.stdin.on('error', () => undefined);
    for (const input of [child.stdout, child.stderr])
      createInterface({ input, crlfDelay: Infinity }).on('line', (line) =>
        log(stripVTControlCharacters(line)),
      );
    child.once('close', () => (this.isSilent = true));
    this.exited = once(child, 'exit').then(async ([status, signal]) => {
      await this.group.adoptMembers();
      this.hasExited = true;
      // The game exits with 0 after most crashes.
      if (crashReports(launch.folder).some((name) => !earlierReports.includes(name)))
        return { isCrash: true, how: 'with a report in crash-reports' };
      return { isCrash: status !== 0, how: signal ? `on ${signal}` : `with status ${status}` };
    });
  }

  static async start(launch: Launch, log: (text: string) => void): Promise<ServerProcess> {
    const [program, ...words] = launch.command;
    const reports = crashReports(launch.folder);
    try {
      const child = spawn(program, words, {
        cwd: launch.folder,
        env: environment(launch),
        // A group of its own: Ctrl-C reaches only the gateway, and a signal from us reaches a script's children.
        detached: process.platform !== 'win32',
      });
      await once(child, 'spawn');
      return new ServerProcess(child, launch, log, reports);
    } catch (error) {
      throw new LaunchError(`${program} cannot be run: ${(error as Error).message}.`);
    }
  }

  type(line: string): void {
    if (this.child.stdin.writable) this.child.stdin.write(`${line}\n`);
  }

  stop(): Promise<void> {
    return (this.stopping ??= this.end());
  }

  private async end(): Promise<void> {
    const { group, launch } = this;
    let timer: NodeJS.Timeout | undefined;
    const ask = (): Promise<boolean> => {
      // The end of the input also releases a script that waits for a key.
      this.child.stdin.end('stop\n');
      // Not every script hands its input on.
      timer = setTimeout(() => void launch.rcon.run('stop').catch(() => undefined), INPUT_PATIENCE_MS);
      return Promise.resolve(true);
    };
    const isRunning = async (): Promise<boolean> =>
      !this.hasExited || (await group.isRunning()) || (process.platform !== 'linux' && !this.isSilent);
    const server = { group, address: launch.address, ask, isRunning, isAbandoned: () => this.hasExited };
    await stopServer(server, this.log, launch.stopPatienceMs).finally(() => clearTimeout(timer));
    // Its last words may say why it ended.
    const signal = AbortSignal.timeout(INPUT_PATIENCE_MS);
    if (!this.isSilent) await once(this.child, 'close', { signal }).catch(() => undefined);
  }
}
