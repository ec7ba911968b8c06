import { insist } from './violation.mjs';

const WINDOW = 20;
const MAX_PENDING = 4096;

/** Java's hash of a list, cut to a byte. */
const hashOf = (values) => values.reduce((hash, value) => (31 * hash + value) & 0xff, 1);

/** From 1.19.3: a window over the signed messages that a client was sent, which the client moves on. */
export class SeenWindow {
  tracked = Array(WINDOW).fill(undefined);

  get isOverdue() {
    return this.tracked.length > MAX_PENDING;
  }

  sent(sender, signature) {
    this.tracked.push({ signature, isAcknowledged: false });
  }

  acknowledge({ count }) {
    insist(
      count >= 0 && count <= this.tracked.length - WINDOW,
      `an offset of ${count} passes the messages sent`,
    );
    this.tracked.splice(0, count);
  }

  /** Returns the signatures that a message says it has seen. */
  update({ offset, messageCount, acknowledged, checksum = 0 }) {
    this.acknowledge({ count: offset ?? messageCount });
    const bits = acknowledged.readUIntLE(0, 3);
    insist(bits >> WINDOW === 0, 'an acknowledgement is outside the window');
    const seen = [];
    for (let index = 0; index < WINDOW; index++) {
      const entry = this.tracked[index];
      if ((bits >> index) & 1) {
        insist(entry, 'a message that was never sent is acknowledged');
        entry.isAcknowledged = true;
        seen.push(entry.signature);
      } else {
        insist(!entry?.isAcknowledged, 'an acknowledgement is taken back');
        this.tracked[index] = undefined;
      }
    }
    // 0 asks for no check.
    insist(checksum === 0 || (checksum & 0xff) === (hashOf(seen.map(hashOf)) || 1), 'the checksum is wrong');
    return seen;
  }
}

/** 1.19.1 and 1.19.2: the client lists the last message that it saw of each sender. */
export class SeenList {
  known = new Set();
  last = [];
  pending = 0;

  get isOverdue() {
    return this.pending > MAX_PENDING;
  }

  sent(sender, signature) {
    this.known.add(sender + signature.toString('hex'));
    this.pending++;
  }

  acknowledge(packet) {
    this.update(packet);
  }

  update({ previousMessages: seen = [] }) {
    for (const { messageSender, messageSignature } of seen) {
      const isKnown = this.known.has(messageSender + messageSignature.toString('hex'));
      insist(isKnown, 'a message that was never sent is acknowledged');
    }
    const senders = new Set(seen.map(({ messageSender }) => messageSender));
    insist(senders.size === seen.length, 'a sender is acknowledged twice');
    insist(seen.length >= this.last.length, 'an acknowledgement is taken back');
    this.last = seen;
    if (seen.length > 0) this.pending = 0;
    return seen;
  }
}
