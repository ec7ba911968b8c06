import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { CommandError, done, info, type Reply, reply, webLink } from '../commands/reply';
import { type Address, originsOf } from './address';
import { createWebServer } from './http';
import { type Input, Refusal } from './input';
import { Opener } from './opener';
import { Passes } from './passes';
import { Rehearsals } from './rehearsals';
import { answer, type Session } from './routes';
import { Stage } from './stage';

const MINUTE_MS = 60_000;
const LINK_MINUTES = 5;
/** An open page keeps asking, so this runs from when it is closed. */
const IDLE_MINUTES = 15;
const MAX_SESSION_MS = 12 * 60 * MINUTE_MS;

export interface EditorOptions extends Address {
  readonly log: (text: string) => void;
  readonly now?: () => number;
}

/** The web editor. It listens only while a link or a page is out. */
export class Editor {
  private readonly now: () => number;
  private readonly links: Passes<Opener>;
  private readonly sessions: Passes<Session & { readonly ends: number }>;
  private listening?: Promise<Server>;
  private origins: readonly URL[] = [];
  private sweeper?: NodeJS.Timeout;
  private revision = 0;

  constructor(
    private readonly commands: Commands,
    private readonly options: EditorOptions,
  ) {
    this.now = options.now ?? Date.now;
    this.links = new Passes(LINK_MINUTES * MINUTE_MS, this.now);
    this.sessions = new Passes(IDLE_MINUTES * MINUTE_MS, this.now);
  }

  /** A new link takes the place of the sender's unused one. */
  async invite(sender: Sender): Promise<Reply> {
    this.links.revoke((opener) => opener.sender === sender);
    const secret = this.links.issue(new Opener(this.commands, sender));
    await (this.listening ??= this.listen());
    // Browsers send no fragment, so it reaches no proxy's log, and a link preview does not spend it.
    return reply(
      done`Open the editor: ${webLink(`${this.origins[0]?.href}#${secret}`)}`,
      info`The link has your rights, works once, and expires in ${LINK_MINUTES} minutes.`,
    );
  }

  /** Has to be called for every change. Open pages then look again. */
  rulesChanged(): void {
    this.revision++;
  }

  async close(): Promise<void> {
    const { listening } = this;
    this.listening = undefined;
    for (const passes of [this.links, this.sessions]) passes.revoke(() => true);
    const server = await listening?.catch(() => undefined);
    if (!server) return;
    clearInterval(this.sweeper);
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  }

  /** Stops listening if no one can come. */
  async sweep(): Promise<void> {
    if (this.links.size + this.sessions.size === 0) await this.close();
  }

  private async listen(): Promise<Server> {
    const { host, port, log } = this.options;
    const server = createWebServer({
      origins: () => this.origins,
      answer: (route, token, body) => this.answer(route, token, body),
      log,
    });
    try {
      await once(server.listen(port, host), 'listening');
    } catch (error) {
      this.listening = undefined;
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === 'EADDRINUSE' ? 'another program uses that port' : message;
      throw new CommandError(`The editor cannot listen on ${host}:${port}: ${cause}.`);
    }
    server.on('error', (error) => log(`The editor could not accept a connection: ${error.message}`));
    this.origins = originsOf({ ...this.options, port: (server.address() as AddressInfo).port });
    this.sweeper = setInterval(() => void this.sweep(), MINUTE_MS);
    return server;
  }

  private async answer(route: string, token: string, body: () => Promise<Input>): Promise<unknown> {
    if (route === 'open') return this.open(token);
    const session = this.sessions.renew(token);
    if (!session || session.ends <= this.now()) {
      this.sessions.spend(token);
      throw new Refusal(401, 'This page has no session, or it has ended.');
    }
    if (route === 'close') return this.sessions.spend(token) && null;
    try {
      return await answer(route, await body(), session, this.revision);
    } catch (error) {
      // Access that was lost does not come back with the node.
      if (error instanceof Refusal && error.status === 401) this.sessions.spend(token);
      throw error;
    }
  }

  private open(link: string): string {
    const opener = this.links.spend(link);
    if (!opener) throw new Refusal(401, 'This link has been used, or has expired.');
    opener.admit();
    this.options.log(`The editor was opened with the link of ${opener.name}.`);
    const stage = new Stage(
      this.commands.services,
      new Rehearsals(this.commands, opener.sender, () => this.revision),
    );
    return this.sessions.issue({ opener, stage, log: this.options.log, ends: this.now() + MAX_SESSION_MS });
  }
}
