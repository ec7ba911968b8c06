import type { Socket } from 'node:net';
import { type Backend, ConsoleError, type Order } from './backend';
import { openSocket } from './connect';
import type { Rcon } from './rcon';
import { type Since, vanillaCommands } from './vanilla-commands';

/** A server that someone else runs, with RCON as its console if it has one. */
export class OwnServer implements Backend {
  constructor(
    private readonly address: { host: string; port: number },
    private readonly rcon: Rcon | undefined,
    private readonly since: Since,
  ) {}

  get hasConsole(): boolean {
    return this.rcon !== undefined;
  }

  connect(): Promise<Socket> {
    return openSocket(this.address);
  }

  async perform(order: Order): Promise<string> {
    if (!this.rcon) throw new ConsoleError("That needs the server's console, and RCON is not set up.");
    let answer = '';
    for (const command of vanillaCommands(order, this.since)) answer = await this.rcon.run(command);
    return answer.trim();
  }

  stop(): Promise<void> {
    this.rcon?.close();
    return Promise.resolve();
  }
}
