import {
  constants,
  createHash,
  generateKeyPairSync,
  type KeyObject,
  privateDecrypt,
  randomBytes,
} from 'node:crypto';
import type { Fields } from './game-version';
import { ProtocolError } from './varint';

/** Who a player is. */
export interface Profile {
  readonly uuid: string;
  readonly name: string;
  /** The skin and cape, signed by Mojang. */
  readonly properties: readonly { name: string; value: string; signature?: string }[];
}

/** The player is turned away, and told why. */
export class Refusal extends Error {}

const SESSION_TIMEOUT_MS = 10_000;
const SECRET_BYTES = 16;

export function dashed(hex: string): string {
  return hex
    .replaceAll('-', '')
    .toLowerCase()
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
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
    const digest = createHash('sha1').update(secret).update(this.publicKey).digest('hex');
    const query = new URLSearchParams({
      username: name,
      serverId: BigInt.asIntN(160, BigInt(`0x${digest}`)).toString(16),
    });
    const url = `${this.sessionServer.replace(/\/$/, '')}/session/minecraft/hasJoined?${query}`;
    let profile: Fields | undefined;
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(SESSION_TIMEOUT_MS) });
      if (response.status === 200) profile = (await response.json()) as Fields;
      else if (response.status >= 429) throw new Error(`status ${response.status}`);
    } catch {
      throw new Refusal(
        'The session server cannot be reached, so your account cannot be checked. Try again later.',
      );
    }
    if (
      !/^[\da-f-]{32,36}$/i.test(profile?.id) ||
      String(profile?.name).toLowerCase() !== name.toLowerCase()
    ) {
      throw new Refusal('Your account could not be verified. Restart your game, and try again.');
    }
    return { uuid: dashed(profile?.id), name: profile?.name, properties: profile?.properties ?? [] };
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
