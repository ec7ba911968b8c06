import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { type Backend, ConsoleError, type Order } from '../backend';
import { openSocket } from '../connect';
import type { FromWorld, ToWorld, WorldOptions } from './messages';

export const NEWEST_EMBEDDED_VERSION = '1.21.4';

const RESTART_DELAY_MS = 1_000;

export interface WorldListener {
  log(text: string): void;
  setOpLevel(player: string, level: number): void;
  stopRequested(): void;
}

/**
 * flying-squid, in a process of its own. It listens on a socket file that only this user can open, and it
 * saves and exits when its channel to us closes, however we end.
 */
export class EmbeddedWorld implements Backend {
  readonly hasConsole = true;
  private child?: ChildProcess;
  private socketPath?: string;
  private stopping = false;
  private nextId = 0;
  private readonly waiting = new Map<number, { resolve(text: string): void; reject(error: Error): void }>();

  constructor(
    private readonly options: WorldOptions,
    private readonly listener: WorldListener,
  ) {}

  start(): Promise<void> {
    const child = fork(join(__dirname, 'world-process.js'), {
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      execArgv: [],
    });
    this.child = child;
    this.send({ type: 'start', options: this.options });
    return new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('message', (message: FromWorld) => {
        this.receive(message);
        if (message.type === 'ready') resolve();
      });
      child.once('exit', () => {
        const wasReady = this.socketPath !== undefined;
        this.child = this.socketPath = undefined;
        for (const { reject: fail } of this.waiting.values())
          fail(new ConsoleError('The world has stopped.'));
        this.waiting.clear();
        if (!wasReady) reject(new Error('The embedded world could not start.'));
        else if (!this.stopping) this.restart();
      });
    });
  }

  connect(): Promise<Socket> {
    return this.socketPath
      ? openSocket({ path: this.socketPath })
      : Promise.reject(new Error('it is not running'));
  }

  perform(order: Order): Promise<string> {
    if (!this.socketPath) return Promise.reject(new ConsoleError('The world is not running.'));
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.nextId, { resolve, reject });
      this.send({ type: 'order', id: this.nextId, order });
    });
  }

  setOpLevel(player: string, level: number): void {
    this.send({ type: 'op-level', player, level });
  }

  async stop(): Promise<void> {
    this.stopping = true;
    if (!this.child) return;
    const exited = once(this.child, 'exit');
    if (this.child.connected) this.child.disconnect();
    await exited;
  }

  private restart(): void {
    this.listener.log('The embedded world has crashed, and is starting again.');
    setTimeout(() => {
      if (this.stopping) return;
      this.start().then(
        () => this.listener.log('The embedded world is back.'),
        (error: Error) => this.listener.log(error.message),
      );
    }, RESTART_DELAY_MS).unref();
  }

  private receive(message: FromWorld): void {
    if (message.type === 'ready') this.socketPath = message.socketPath;
    else if (message.type === 'log') this.listener.log(message.text);
    else if (message.type === 'set-op') this.listener.setOpLevel(message.player, message.level);
    else if (message.type === 'stop') this.listener.stopRequested();
    else {
      const asker = this.waiting.get(message.id);
      this.waiting.delete(message.id);
      if (message.failed) asker?.reject(new ConsoleError(message.text));
      else asker?.resolve(message.text);
    }
  }

  private send(message: ToWorld): void {
    // A failure here means that the child is gone, which "exit" deals with.
    if (this.child?.connected) this.child.send(message, () => undefined);
  }
}
