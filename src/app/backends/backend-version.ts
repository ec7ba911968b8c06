import { type Address, openSocket } from '../../backend/connect';
import type { Release } from '../../backend/own-server';
import { pingBackend } from '../../gateway/login/login-handler';
import { GameVersion, NEWEST_VERSION, OLDEST_VERSION } from '../../protocol/versions/game-version';
import { UsageError } from '../usage-error';
import { warn } from './setup-warnings';

const SUPPORTED = `Zonewarden speaks ${OLDEST_VERSION} to ${NEWEST_VERSION}`;
/** No version has this number, so a server that speaks several answers with its own. */
const ANY_PROTOCOL = -1;

interface Advertised {
  readonly name: string;
  readonly protocol: number;
}

async function ping(address: Address, speaking: GameVersion, protocol: number): Promise<Advertised> {
  const handshake = { ...address, protocol, wantsStatus: true };
  const { version } = await pingBackend(() => openSocket(address), speaking, handshake);
  return { name: String(version?.name), protocol: version?.protocol };
}

/** Undefined while nothing answers there. A server that is loading its world can answer with no version. */
export async function advertisedProtocol(address: Address): Promise<number | undefined> {
  const speaking = GameVersion.named(OLDEST_VERSION) as GameVersion;
  return (await ping(address, speaking, ANY_PROTOCOL).catch(() => undefined))?.protocol;
}

/** The version whose protocol the backend advertises, and the one whose commands its console takes. */
function versionsOf({ name, protocol }: Advertised): { wire: GameVersion; own: GameVersion } {
  const [first, ...others] = name.match(/\d+(\.\d+)+/g) ?? [];
  const wire = GameVersion.speaking(protocol, first);
  if (!wire) throw new UsageError(`The backend runs ${name} (protocol ${protocol}). ${SUPPORTED}.`);
  // A protocol translator changes the number, and leaves the name, as in "Paper 1.12.2".
  return { wire, own: (first && others.length === 0 && GameVersion.named(first)) || wire };
}

function releaseOf(version: GameVersion): Release {
  return { since: (release) => version.since(release), language: version.data.language };
}

/** ViaVersion repeats a protocol number that it accepts. Cuberite accepts older ones without saying so. */
async function checkPin(address: Address, wire: GameVersion, pinned: GameVersion): Promise<void> {
  if (wire.protocol === pinned.protocol) return;
  const echo = await ping(address, pinned, pinned.protocol).catch(() => undefined);
  if (echo?.protocol === pinned.protocol) return;
  if (pinned.protocol > wire.protocol)
    throw new UsageError(`The backend runs ${wire.name}, not ${pinned.name}.`);
  warn([`the backend runs ${wire.name}. Unless it also accepts ${pinned.name}, no one can join.`]);
}

/** The version that players need, and a way to the backend's own, which may not be running yet. */
export async function findVersions(
  address: Address,
  asked: string | undefined,
): Promise<{ version: GameVersion; own?: GameVersion; release: () => Promise<Release> }> {
  const named = GameVersion.named(asked ?? OLDEST_VERSION);
  if (!named) throw new UsageError(`${SUPPORTED}, not ${asked}.`);
  const advertised = await ping(address, named, ANY_PROTOCOL).catch((error: Error) => {
    if (asked) return undefined;
    throw new UsageError(
      `The backend at ${address.host}:${address.port} does not answer: ${error.message}. Start it first, or give --mc-version.`,
    );
  });
  if (!advertised) {
    const release = async (): Promise<Release> => {
      // A server with its status turned off never tells, and then --mc-version is all there is to go by.
      const late = await ping(address, named, ANY_PROTOCOL).catch(async () => {
        (await openSocket(address)).destroy();
        return undefined;
      });
      return releaseOf(late ? versionsOf(late).own : named);
    };
    return { version: named, release };
  }
  const { wire, own } = versionsOf(advertised);
  if (asked) await checkPin(address, wire, named);
  return { version: asked ? named : wire, own, release: () => Promise.resolve(releaseOf(own)) };
}
