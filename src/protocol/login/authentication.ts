import {
  constants,
  createHash,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  privateDecrypt,
  publicEncrypt,
  randomBytes,
} from 'node:crypto';
import type { Fields } from '../versions/game-version';
import { encodeString, encodeVarInt, ProtocolError } from '../wire/varint';

/** Who a player is. */
export interface Profile {
  readonly uuid: string;
  readonly name: string;
  /** The skin and cape, signed by Mojang. */
  readonly properties: readonly { name: string; value: string; signature?: string }[];
}

/** The player is turned away, and told why. A `cause` is for the console. */
export class Refusal extends Error {}

const SESSION_TIMEOUT_MS = 10_000;
const SECRET_BYTES = 16;

export function dashed(hex: string): string {
  return hex
    .replaceAll('-', '')
    .toLowerCase()
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function uuidBytes(uuid: string): Buffer {
  return Buffer.from(uuid.replaceAll('-', ''), 'hex');
}

export function encodeProperties({ properties }: Profile): Buffer {
  return Buffer.concat([
    encodeVarInt(properties.length),
    ...properties.flatMap(({ name, value, signature }) => [
      ...[encodeString(name), encodeString(value), Buffer.from([signature ? 1 : 0])],
      ...(signature ? [encodeString(signature)] : []),
    ]),
  ]);
}

/** Undefined unless the session server's answer is a profile of that name. */
function readProfile(answer: Fields | undefined, claimedName: string): Profile | undefined {
  const { id, name, properties } = answer ?? {};
  if (typeof id !== 'string' || !/^[\da-f]{32}$/i.test(id.replaceAll('-', ''))) return undefined;
  if (typeof name !== 'string' || !/^\w+$/.test(name) || name.toLowerCase() !== claimedName.toLowerCase())
    return undefined;
  return {
    uuid: dashed(id),
    name,
    properties: (Array.isArray(properties) ? properties : [])
      .filter((entry) => typeof entry?.name === 'string' && typeof entry.value === 'string')
      .map(({ name: key, value, signature }) => ({
        name: key,
        value,
        ...(typeof signature === 'string' && { signature }),
      })),
  };
}

/** What both ends of a link tell the session server. It is written as Java writes a signed number. */
function serverHash(serverId: string, secret: Buffer, publicKey: Buffer): string {
  const digest = createHash('sha1').update(serverId, 'latin1').update(secret).update(publicKey).digest('hex');
  return BigInt.asIntN(160, BigInt(`0x${digest}`)).toString(16);
}

/** A client's half of the key exchange. */
export function answerEncryption(request: Fields): { answer: Fields; secret: Buffer; hash: string } {
  const secret = randomBytes(SECRET_BYTES);
  const key = createPublicKey({ key: request.publicKey, format: 'der', type: 'spki' });
  const seal = (bytes: Buffer): Buffer => publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, bytes);
  const verifyToken = seal(request.verifyToken);
  return {
    // 1.19 to 1.19.2 have the token under `crypto`.
    answer: { sharedSecret: seal(secret), verifyToken, hasVerifyToken: true, crypto: { verifyToken } },
    secret,
    hash: serverHash(request.serverId, secret, request.publicKey),
  };
}

/** Online mode's half of the login: the key exchange, and the question to the session server. */
export class Authenticator {
  readonly publicKey: Buffer;
  private readonly privateKey: KeyObject;

  constructor(private readonly sessionServer: string) {
    // The size that vanilla uses.
    const keys = generateKeyPairSync('rsa', { modulusLength: 1024 });
    this.publicKey = keys.publicKey.export({ type: 'spki', format: 'der' });
    this.privateKey = keys.privateKey;
  }

  /**
   * The shared secret from the client's answer. A 1.19 client signs the token in place of encrypting it; the
   * session server's answer proves the secret either way.
   */
  secretFrom(answer: Fields, token: Buffer): Buffer {
    const encryptedToken: Buffer | undefined = answer.verifyToken ?? answer.crypto?.verifyToken;
    const secret = this.decrypt(answer.sharedSecret, SECRET_BYTES);
    if (encryptedToken && !this.decrypt(encryptedToken, token.length).equals(token)) {
      throw new ProtocolError('the encryption token is wrong');
    }
    return secret;
  }

  async verify(name: string, secret: Buffer): Promise<Profile> {
    const query = new URLSearchParams({ username: name, serverId: serverHash('', secret, this.publicKey) });
    const url = `${this.sessionServer.replace(/\/$/, '')}/session/minecraft/hasJoined?${query}`;
    let answer: Fields | undefined;
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(SESSION_TIMEOUT_MS) });
      const text = await response.text();
      if (response.status === 200 && text) answer = JSON.parse(text) as Fields;
      else if (response.status >= 429) throw new Error(`status ${response.status}`);
    } catch (error) {
      const { message, cause } = error as Error;
      throw new Refusal(
        'The session server cannot be reached, so your account cannot be checked. Try again later.',
        {
          cause: `The account of ${name} could not be checked: ${(cause as Fields | undefined)?.code ?? message}.`,
        },
      );
    }
    const profile = readProfile(answer, name);
    if (!profile) throw new Refusal('Your account could not be verified. Restart your game, and try again.');
    return profile;
  }

  /**
   * Node refuses to remove PKCS#1 padding, because failing at it tells an attacker about the key. So bad
   * padding gives random bytes here, and the login fails later like any other.
   */
  private decrypt(encrypted: Buffer, length: number): Buffer {
    const random = randomBytes(length);
    try {
      const block = privateDecrypt({ key: this.privateKey, padding: constants.RSA_NO_PADDING }, encrypted);
      const separator = block.length - length - 1;
      let faults = block.readUInt8(0) | (block.readUInt8(1) ^ 2) | block.readUInt8(separator);
      for (const byte of block.subarray(2, separator)) faults |= Number(byte === 0);
      return faults === 0 ? block.subarray(separator + 1) : random;
    } catch {
      return random;
    }
  }
}
