import { createHash, createPublicKey, verify } from 'node:crypto';
import { insist } from './violation.mjs';

const SEPARATOR = Buffer.from([70]);

function int(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

function long(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(value);
  return bytes;
}

const uuidBytes = (uuid) => Buffer.from(uuid.replaceAll('-', ''), 'hex');

/** minecraft-protocol reads a long as its two halves. */
export const toBigInt = ([high, low]) => (BigInt(high) << 32n) | BigInt(low >>> 0);

/** One player's key, and their place in the chain of their messages. Any key is trusted. */
export class SignatureChain {
  index = 0;

  constructor(game, sender, publicKey, sessionId) {
    Object.assign(this, { game, sender, sessionId });
    this.key = createPublicKey({ key: publicKey, format: 'der', type: 'spki' });
  }

  /** Checks the next message, and returns its link. */
  advance(text, signature, packet, lastSeen) {
    insist(signature?.length, 'an unsigned message from a player who has a key');
    const signed = Buffer.concat(this.signedParts(text, packet, lastSeen));
    insist(verify('sha256', signed, this.key, signature), 'a signature does not continue the chain');
    const link = { index: this.index++, previousSignature: this.previous, signature };
    this.previous = signature;
    return link;
  }

  signedParts(text, packet, lastSeen) {
    const [salt, seconds] = [long(toBigInt(packet.salt)), long(toBigInt(packet.timestamp) / 1000n)];
    const [sender, content] = [uuidBytes(this.sender), Buffer.from(text)];
    if (this.game.since('1.19.3')) {
      const link = [sender, uuidBytes(this.sessionId), int(this.index)];
      return [
        int(1),
        ...link,
        salt,
        seconds,
        int(content.length),
        content,
        int(lastSeen.length),
        ...lastSeen,
      ];
    }
    if (!this.game.since('1.19.1')) return [salt, sender, seconds, Buffer.from(JSON.stringify({ text }))];
    const seen = lastSeen.flatMap((entry) => [
      SEPARATOR,
      uuidBytes(entry.messageSender),
      entry.messageSignature,
    ]);
    const body = Buffer.concat([salt, seconds, content, SEPARATOR, ...seen]);
    return [this.previous ?? Buffer.alloc(0), sender, createHash('sha256').update(body).digest()];
  }
}
