import type { Socket } from 'node:net';
import { type Backend, BackendStarting, ConsoleError, isHazardOrder, type Order } from './backend';
import { type Address, openSocket } from './connect';
import { ConsoleAnswers, type Language } from './console-answers';
import type { Rcon } from './rcon';
import { NO_PREFIXES, type Prefixes, type Since, vanillaCommands } from './vanilla-commands';

/** The release that the server itself runs. Its players may be on another. */
export interface Release {
  readonly since: Since;
  readonly language: Language;
}

const NAMESPACE = 'minecraft:';
const MAX_QUOTED_LENGTH = 300;

function withoutColors(answer: string): string {
  return answer.replace(/§./g, '').trim();
}

/**
 * A Bukkit server's plugins can take vanilla's names, and leave it only the namespaced ones, which vanilla
 * does not know. From 1.13 Spigot's `execute` has only the plain names, and from 1.20.6 Paper's has both.
 */
async function findPrefixes(rcon: Rcon, { since }: Release): Promise<Prefixes> {
  const works = async (start: string): Promise<boolean> =>
    withoutColors(await rcon.run(`${start}${NAMESPACE}seed`, 'urgent')).startsWith('Seed: ');
  if (!(await works(''))) return NO_PREFIXES;
  const isNested = !since('1.13') || (await works(`${NAMESPACE}execute run `));
  return { outer: NAMESPACE, nested: isNested ? NAMESPACE : '' };
}

/** The admin's own server, with RCON as its console if it has one. */
export class OwnServer implements Backend {
  private known?: { readonly release: Release; readonly answers: ConsoleAnswers };
  private prefixes?: { readonly login: number; readonly found: Promise<Prefixes> };

  /** `findRelease` is asked until it has answered, since the server may start after the gateway. */
  constructor(
    private readonly address: Address,
    private readonly rcon: Rcon | undefined,
    private readonly findRelease: () => Promise<Release>,
    readonly pluginCommands?: Backend['pluginCommands'],
    private readonly isUp: () => boolean = () => true,
  ) {}

  get hasConsole(): boolean {
    return this.rcon !== undefined;
  }

  get syntax(): Backend['syntax'] {
    return this.known && (this.known.release.since('1.13') ? 'brigadier' : 'legacy');
  }

  async connect(from?: string): Promise<Socket> {
    if (!this.isUp()) throw new BackendStarting();
    await this.identify();
    if (!from || !this.address.host.startsWith('127.')) return openSocket(this.address);
    // macOS has only one loopback address.
    return openSocket({ ...this.address, localAddress: from }).catch(() => openSocket(this.address));
  }

  async perform(order: Order): Promise<string> {
    const { rcon } = this;
    if (!rcon) throw new ConsoleError("That needs the server's console, and RCON is not set up.");
    if (order.kind === 'console' && !order.mustSucceed) return (await rcon.run(order.line)).trim();
    const { release, answers } = await this.identify().catch((error: Error) => {
      throw new ConsoleError(error.message);
    });
    const prefixes = await this.prefixesOf(rcon, release);
    let answer = '';
    let refusal: string | undefined;
    for (const command of vanillaCommands(order, release.since, prefixes)) {
      answer = (await rcon.run(command, isHazardOrder(order) ? 'urgent' : 'ordinary')).trim();
      const text = withoutColors(answer);
      // The last command is the one that matters.
      refusal = answers.outcome(order, text) === 'failed' ? text : undefined;
    }
    if (refusal === undefined) return answer;
    throw new ConsoleError(
      refusal
        ? `The server refused: ${refusal.replace(/\s+/g, ' ').slice(0, MAX_QUOTED_LENGTH)}`
        : 'The server did nothing, and gave no reason.',
    );
  }

  stop(): Promise<void> {
    this.rcon?.close();
    return Promise.resolve();
  }

  private async identify(): Promise<NonNullable<OwnServer['known']>> {
    if (!this.known) {
      const release = await this.findRelease();
      this.known ??= { release, answers: new ConsoleAnswers(release.language, !release.since('1.13')) };
    }
    return this.known;
  }

  private async prefixesOf(rcon: Rcon, release: Release): Promise<Prefixes> {
    // Any order may come to wait for these, so they are as urgent as any.
    await rcon.run(undefined, 'urgent');
    if (this.prefixes?.login !== rcon.logins)
      this.prefixes = { login: rcon.logins, found: findPrefixes(rcon, release) };
    return this.prefixes.found.catch((error: unknown) => {
      this.prefixes = undefined;
      throw error;
    });
  }
}
