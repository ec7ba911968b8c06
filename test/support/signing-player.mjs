import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { TestPlayer } from './players.mjs';

const HOUR_MS = 3_600_000;
/** The scripted backend trusts any key, so nothing has to vouch for this one. */
const VOUCHER = Buffer.alloc(512, 1);

const keyPairs = new Map();

/** A key takes long to make, so players who never meet can ask for the same one. */
function keysOf(name) {
  if (!keyPairs.has(name)) keyPairs.set(name, generateKeyPairSync('rsa', { modulusLength: 2048 }));
  return keyPairs.get(name);
}

/** A client with a key of its own, which signs and acknowledges with minecraft-protocol's code. */
export class SigningPlayer extends TestPlayer {
  /** `{ name, data }` for every packet written. */
  sent = [];

  constructor(name, port, version, keyName = name) {
    super(name, port, version);
    const client = this.bot._client;
    const { publicKey, privateKey } = keysOf(keyName);
    const expiresOn = new Date(Date.now() + HOUR_MS);
    client.profileKeys = {
      public: publicKey,
      private: privateKey,
      expiresOn,
      signature: VOUCHER,
      signatureV2: VOUCHER,
    };
    const write = client.write.bind(client);
    client.write = (packet, data) => {
      this.sent.push({ name: packet, data });
      const edit = packet === 'chat_message' ? this.edits.shift() : undefined;
      const fields = edit ? edit(data) : data;
      if (fields) write(packet, fields);
    };
    // minecraft-protocol opens a chat session only with a Mojang account.
    client.on('login', () => {
      if (!this.bot.supportFeature('useChatSessions')) return;
      client._session = { index: 0, uuid: randomUUID() };
      client.write('chat_session_update', {
        sessionUUID: client._session.uuid,
        expireTime: BigInt(expiresOn.getTime()),
        publicKey: publicKey.export({ type: 'spki', format: 'der' }),
        signature: VOUCHER,
      });
    });
  }

  /** Each changes one coming chat message after it is signed, or loses it by returning nothing. */
  edits = [];
}
