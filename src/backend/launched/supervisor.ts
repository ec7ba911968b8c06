import { setTimeout as sleep } from 'node:timers/promises';
import { STARTING } from '../backend';
import { LaunchError } from './command';
import { forgetServer, noteServer } from './leftover';
import { type Launch, ServerProcess } from './server-process';

const POLL_MS = 200;
const REMINDER_MS = 120_000;
const [FIRST_DELAY_MS, LONGEST_DELAY_MS] = [1_000, 60_000];
/** A server that ran this long is not in a loop of crashes. */
const STEADY_MS = 300_000;

export interface SupervisorHooks {
  log(text: string): void;
  isReady(): Promise<boolean>;
  beforeRestart(): Promise<void>;
  /** The server has ended in good order, without being asked by us. */
  stopped(): void;
}

/** Keeps a launched server running. */
export class Supervisor {
  isUp = false;
  private server?: Promise<ServerProcess>;
  private readonly stopping = new AbortController();

  constructor(
    private readonly launch: Launch,
    private readonly hooks: SupervisorHooks,
  ) {}

  /** Resolves when the server is ready, or `stop` is called. One that never comes up is not tried again. */
  async start(): Promise<void> {
    if (this.isStopping) return;
    const server = await this.bringUp();
    void this.watch(server).catch((error: Error) => {
      this.hooks.log(`The server is not started again. ${error.message}`);
      this.hooks.stopped();
    });
  }

  /** As if typed at the server's own console. */
  type(line: string): void {
    if (!this.isUp) return this.hooks.log(STARTING);
    void this.server?.then((server) => server.type(line));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.isUp = false;
    const server = await this.server?.catch(() => undefined);
    if (server && !server.hasExited) this.hooks.log('Waiting for the server to save and stop.');
    await server?.stop();
    await forgetServer(this.launch);
    this.launch.rcon.close();
  }

  private get isStopping(): boolean {
    return this.stopping.signal.aborted;
  }

  private async note({ group }: ServerProcess): Promise<void> {
    if (!(await group.isRunning()) || this.isStopping) return;
    await noteServer(this.launch, group).catch((error: Error) =>
      this.hooks.log(`Warning: the server's process could not be noted: ${error.message}`),
    );
  }

  private async bringUp(): Promise<ServerProcess> {
    const { launch, hooks } = this;
    const server = await (this.server = ServerProcess.start(launch, hooks.log));
    await this.note(server);
    const { host, port } = launch.address;
    const reminder = setInterval(
      () =>
        hooks.log(`The server has not yet answered on ${host}:${port}, as server.properties tells it to.`),
      REMINDER_MS,
    );
    while (!server.hasExited && !this.isStopping && !(await hooks.isReady())) await sleep(POLL_MS);
    clearInterval(reminder);
    // By now a script has started the server itself.
    await this.note(server);
    if (this.isStopping) return server;
    this.isUp = !server.hasExited;
    if (this.isUp) return server;
    await server.stop();
    throw new LaunchError(
      `The launch command ended ${(await server.exited).how} before the server was ready.`,
    );
  }

  private async watch(first: ServerProcess): Promise<void> {
    const { hooks } = this;
    let delay = FIRST_DELAY_MS;
    for (let server: ServerProcess | undefined = first; server;) {
      const upSince = Date.now();
      const { isCrash, how } = await server.exited;
      this.isUp = false;
      await server.stop();
      if (this.isStopping) return;
      if (!isCrash) return hooks.stopped();
      if (Date.now() - upSince > STEADY_MS) delay = FIRST_DELAY_MS;
      let cause = `The server has crashed, ${how}.`;
      for (server = undefined; !server; delay = Math.min(delay * 2, LONGEST_DELAY_MS)) {
        hooks.log(`${cause} It is started again in ${delay / 1000} s.`);
        await sleep(delay, undefined, { signal: this.stopping.signal }).catch(() => undefined);
        try {
          if (!this.isStopping) await hooks.beforeRestart();
          if (this.isStopping) return;
          server = await this.bringUp();
        } catch (error) {
          cause = (error as Error).message;
        }
      }
      if (this.isUp) hooks.log('The server is back.');
    }
  }
}
