import { createHmac, randomBytes } from 'node:crypto';
import {
  answerEncryption,
  type Authenticator,
  encodeProperties,
  type Profile,
  Refusal,
  uuidBytes,
} from './authentication';
import type { SessionServer, Voucher } from './session-server';
import { type Frame, type FrameLimits, MAX_FRAME_BYTES } from '../wire/frames';
import type { Fields, GameVersion, State } from '../versions/game-version';
import { encodeJsonText } from '../packets/text';
import { encodeString, encodeVarInt, ProtocolError } from '../wire/varint';
import type { Wire } from '../wire/wire';

const MIB = 1024 * 1024;
/** Until a client has logged in, it has nothing large to say. */
export const LOGIN_LIMITS: FrameLimits = { maxFrameBytes: 8192, maxInflatedBytes: 8192 };
/** As in vanilla. A creative client's full shulker box of books comes close. */
export const GAME_LIMITS: FrameLimits = { maxFrameBytes: MAX_FRAME_BYTES, maxInflatedBytes: 8 * MIB };

/** How the backend learns who a player really is. */
export type Forwarding =
  | { readonly mode: 'none' | 'bungeecord' }
  | { readonly mode: 'velocity'; readonly secret: string }
  | { readonly mode: 'session'; readonly sessions: SessionServer };

export function forwardsAddress({ mode }: Forwarding): boolean {
  return mode === 'velocity' || mode === 'bungeecord';
}

export interface Handshake {
  readonly protocol: number;
  readonly host: string;
  readonly port: number;
  readonly wantsStatus: boolean;
  /** Another server has sent the player here. A backend may refuse that, or ask for its cookies. */
  readonly isTransfer?: boolean;
  /** What a Forge client adds to the host, so that the server starts Forge's own handshake. */
  readonly forgeMarker?: string;
  /** The other parts after the host, which BungeeCord fills. Anyone can write them, and they are never sent on. */
  readonly afterHost?: readonly string[];
}

const [STATUS, LOGIN, TRANSFER] = [1, 2, 3];
const FORGE_MARKER = /^\0(FML\d?\0|FORGE\d?)$/;
export const VELOCITY_CHANNEL = 'velocity:player_info';

export async function expectPacket(
  wire: Wire,
  version: GameVersion,
  state: State,
  name: string,
): Promise<Fields> {
  const codec = version.codec(state, 'toServer');
  const frame = await wire.next();
  if (codec.names[frame.id] !== name) throw new ProtocolError(`expected ${name}`);
  return codec.decode(frame.body());
}

export function forgeMarkerIn(text: string): string | undefined {
  return FORGE_MARKER.exec(text)?.[0];
}

export async function readHandshake(client: Wire, version: GameVersion): Promise<Handshake> {
  const { protocolVersion, serverHost, serverPort, nextState } = await expectPacket(
    client,
    version,
    'handshaking',
    'set_protocol',
  );
  // Anything else after a zero byte could pose as forwarded identity.
  const [host, ...afterHost] = serverHost.split('\0');
  const forgeMarker = forgeMarkerIn(serverHost.slice(host.length));
  return {
    ...{ protocol: protocolVersion, host: host.slice(0, 255), port: serverPort, forgeMarker, afterHost },
    ...{ wantsStatus: nextState === STATUS, isTransfer: nextState === TRANSFER },
  };
}

export function handshakePacket(
  version: GameVersion,
  { protocol, host, port, wantsStatus, isTransfer, forgeMarker = '' }: Handshake,
): Buffer {
  const fields = {
    protocolVersion: protocol,
    serverHost: host + forgeMarker,
    serverPort: port,
    nextState: wantsStatus ? STATUS : isTransfer ? TRANSFER : LOGIN,
  };
  return version.codec('handshaking', 'toServer').encode('set_protocol', fields);
}

export function refuseLogin(client: Wire, version: GameVersion, reason: string): void {
  client.send(
    version.codec('login', 'toClient').encode('disconnect', { reason: encodeJsonText(version, reason) }),
  );
  client.end();
}

/** Names go into console commands and file names. Only a proxy may give one of Geyser's, which starts with a dot. */
export function checkName(name: string, isFromProxy: boolean): void {
  if (!/^\w{1,16}$/.test(name) && !(isFromProxy && /^\.\w{1,15}$/.test(name)))
    throw new Refusal('A name has 1 to 16 letters, digits and underscores.');
}

export async function readName(client: Wire, version: GameVersion, isFromProxy = false): Promise<string> {
  const { username } = await expectPacket(client, version, 'login', 'login_start');
  checkName(username, isFromProxy);
  return username;
}

/** Encrypts the connection, and checks the account. */
export async function authenticate(
  client: Wire,
  version: GameVersion,
  name: string,
  authenticator: Authenticator,
): Promise<Profile> {
  const verifyToken = randomBytes(4);
  const request = { serverId: '', publicKey: authenticator.publicKey, verifyToken, shouldAuthenticate: true };
  client.send(version.codec('login', 'toClient').encode('encryption_begin', request));
  const secret = authenticator.secretFrom(
    await expectPacket(client, version, 'login', 'encryption_begin'),
    verifyToken,
  );
  client.encrypt(secret);
  return authenticator.verify(name, secret);
}

function velocityAnswer(secret: string, address: string, profile: Profile): Buffer {
  const payload = Buffer.concat([
    encodeVarInt(1),
    encodeString(address),
    uuidBytes(profile.uuid),
    encodeString(profile.name),
    encodeProperties(profile),
  ]);
  return Buffer.concat([createHmac('sha256', secret).update(payload).digest(), payload]);
}

/** BungeeCord's forwarding takes the rest of the host, so Forge's marker goes as a property, where mods look for it. */
function withLegacyForwarding({ handshake, address, profile }: BackendLogin): Handshake {
  const { forgeMarker, ...plain } = handshake;
  const forge = [
    { name: 'forgeClient', value: 'true' },
    { name: 'extraData', value: forgeMarker?.replaceAll('\0', '\x01'), signature: '' },
  ];
  const properties = JSON.stringify([...profile.properties, ...(forgeMarker ? forge : [])]);
  return { ...plain, host: [plain.host, address, profile.uuid.replaceAll('-', ''), properties].join('\0') };
}

export interface BackendLogin {
  readonly version: GameVersion;
  readonly handshake: Handshake;
  readonly profile: Profile;
  readonly address: string;
  readonly forwarding: Forwarding;
}

/** The backend has turned the player away, and the client has its reason. */
export class RefusedByBackend extends Error {}

/** The backend is set up in a way that cannot work. The message is for the operator. */
export class BackendSetupError extends Error {}

/** Joins a backend in online mode as a client would, with the gateway's word in place of Mojang's. */
function encryptLink(
  backend: Wire,
  { version, profile, forwarding }: BackendLogin,
  request: Fields,
): Voucher {
  if (forwarding.mode !== 'session')
    throw new BackendSetupError(
      'it is in online mode. Set online-mode=false in its server.properties, or from 1.16, "forwarding: session".',
    );
  const { answer, secret, hash } = answerEncryption(request);
  const voucher = forwarding.sessions.vouch(profile, hash);
  void backend.closed.then(() => voucher.withdraw());
  backend.send(version.codec('login', 'toServer').encode('encryption_begin', answer));
  backend.encrypt(secret);
  return voucher;
}

/** A backend that takes anyone's word but the gateway's can be joined round the gateway. */
function requireAsked(voucher: Voucher | undefined): void {
  if (voucher?.wasUsed) return;
  throw new BackendSetupError(
    voucher
      ? 'it did not ask the gateway about the player. It needs Minecraft 1.16 or newer and the Java flags, which a script, a container or a -Dminecraft.api flag of its own can keep from it.'
      : 'it did not ask the gateway about the player, as it is in offline mode. Set online-mode=true in its server.properties.',
  );
}

/** Logs the player in to the backend, and then the client. Returns the UUID that the backend uses. */
export async function logInToBackend(client: Wire, backend: Wire, login: BackendLogin): Promise<string> {
  const { version, handshake, profile, address, forwarding } = login;
  const [toServer, toClient] = [version.codec('login', 'toServer'), version.codec('login', 'toClient')];
  backend.send(
    handshakePacket(version, forwarding.mode === 'bungeecord' ? withLegacyForwarding(login) : handshake),
  );
  backend.send(toServer.encode('login_start', { username: profile.name, playerUUID: profile.uuid }));

  const asked = new Set<number>();
  let cookiesAsked = 0;
  client.limits = GAME_LIMITS;
  client.receive((frame: Frame) => {
    const name = toServer.names[frame.id];
    const isAnswer =
      (name === 'cookie_response' && cookiesAsked-- > 0) ||
      (name === 'login_plugin_response' && asked.delete(frame.fields().varInt()));
    if (!isAnswer) throw new ProtocolError('an answer came that no one asked for');
    backend.send(frame.body());
  });

  let wasAskedForIdentity = false;
  let voucher: Voucher | undefined;
  for (;;) {
    const frame = await backend.next().catch(() => {
      // Some servers hang up without a word on a player whom they cannot verify.
      if (voucher && client.isOpen) requireAsked(voucher);
      throw new Refusal('The server behind this gateway broke off the login. Try again in a moment.');
    });
    const name = toClient.names[frame.id];
    const packet = toClient.decode(frame.body());
    if (forwarding.mode === 'session' && (name === 'success' || (name === 'disconnect' && voucher)))
      requireAsked(voucher);
    if (name === 'encryption_begin') {
      voucher = encryptLink(backend, login, packet);
    } else if (name === 'login_plugin_request' && packet.channel === VELOCITY_CHANNEL) {
      // Never the client's to answer.
      if (forwarding.mode !== 'velocity')
        throw new BackendSetupError('it expects Velocity forwarding. Set "forwarding: velocity".');
      wasAskedForIdentity = true;
      const data = velocityAnswer(forwarding.secret, address, profile);
      backend.send(toServer.encode('login_plugin_response', { messageId: packet.messageId, data }));
    } else if (name === 'success') {
      if (forwarding.mode === 'velocity' && !wasAskedForIdentity) {
        throw new BackendSetupError(
          'it did not ask for Velocity forwarding. Turn that on there, or change "forwarding".',
        );
      }
      client.receive(undefined);
      client.send(
        toClient.encode('success', { ...packet, uuid: profile.uuid, properties: profile.properties }),
      );
      return packet.uuid;
    } else {
      client.send(frame.body());
      if (name === 'login_plugin_request') asked.add(packet.messageId);
      if (name === 'cookie_request') cookiesAsked++;
      if (name === 'compress') client.threshold = backend.threshold = packet.threshold;
      if (name === 'disconnect') throw new RefusedByBackend(packet.reason);
    }
  }
}
