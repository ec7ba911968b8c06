import { SeenList, SeenWindow } from './acknowledgements.mjs';
import { signedArgument } from './command-tree.mjs';
import { runCommand } from './commands.mjs';
import { listPlayer } from './entities.mjs';
import { SignatureChain, toBigInt } from './signatures.mjs';
import { insist } from './violation.mjs';

const MAX_CHAT_LENGTH = 256;

/** What the backend remembers of one player's chat. */
export class ChatState {
  lastTimestamp = 0n;
  delivered = 0;

  constructor({ game, uuid, key }) {
    this.seen = game.since('1.19.3') ? new SeenWindow() : new SeenList();
    this.chain = key && new SignatureChain(game, uuid, key.publicKey);
  }

  /** Checks what chat and commands have in common, and returns the messages seen. */
  admit(packet) {
    const timestamp = toBigInt(packet.timestamp);
    insist(timestamp >= this.lastTimestamp, 'chat is out of order');
    this.lastTimestamp = timestamp;
    return this.seen.update(packet);
  }

  verify(text, signature, packet, lastSeen) {
    if (this.chain) return this.chain.advance(text, signature, packet, lastSeen);
    insist(!signature?.length, 'a signed message from a player who has no key');
    return { index: 0 };
  }
}

function checkText(text) {
  insist(!/[^ -~\x80-\xa6\xa8-\uffff]/.test(text), 'illegal characters in chat');
}

function deliver(listener, speaker, { message, timestamp, salt }, link, lastSeen) {
  const { game, chat } = listener;
  const { id } = game.registered('minecraft:chat_type', 'minecraft:chat');
  const name = game.text({ text: speaker.name, insertion: speaker.name });
  const hasSessions = game.since('1.19.3');
  listener.send('player_chat', {
    ...{ ...link, globalIndex: chat.delivered++, senderUuid: speaker.uuid, timestamp, salt, filterType: 0 },
    ...{ plainMessage: message, signedChatContent: game.text(message), senderName: name, networkName: name },
    signature: link.signature ?? (hasSessions ? undefined : Buffer.alloc(0)),
    previousMessages: hasSessions ? lastSeen.map((signature) => ({ id: 0, signature })) : lastSeen,
    type: game.since('1.21') ? { chatType: id } : id,
  });
  if (link.signature && game.since('1.19.1')) chat.seen.sent(speaker.uuid, link.signature);
  if (chat.seen.isOverdue) listener.punish('too many messages are not acknowledged');
}

function perform(player, line) {
  player.backend.record('commands', { player: player.name, line });
  const answer = runCommand(player.backend, line, player);
  if (answer) player.tell(answer);
}

function command(player, packet) {
  const { chat } = player;
  checkText(packet.command);
  // From 1.20.5, a command with nothing to sign is only its text.
  if (packet.timestamp) {
    const lastSeen = chat.admit(packet);
    const text = signedArgument(packet.command);
    const signatures = packet.argumentSignatures.map(({ signature }) => signature);
    insist(signatures.length <= (text === undefined ? 0 : 1), 'a signature for no argument');
    if (text !== undefined) chat.verify(text, signatures[0], packet, lastSeen);
  }
  perform(player, packet.command);
}

export const CHAT_HANDLERS = {
  chat(player, { message }) {
    checkText(message);
    insist(message.length <= MAX_CHAT_LENGTH, 'chat is too long');
    if (message.startsWith('/')) return perform(player, message.slice(1));
    const parts = [{ text: player.name, insertion: player.name }, { text: message }];
    const line = player.game.text({ translate: 'chat.type.text', with: parts });
    for (const listener of player.backend.players.values())
      listener.send('chat', { message: line, position: 0, sender: player.uuid });
  },
  chat_message(player, packet) {
    checkText(packet.message);
    insist(packet.message.length <= MAX_CHAT_LENGTH, 'chat is too long');
    const lastSeen = player.chat.admit(packet);
    const link = player.chat.verify(packet.message, packet.signature, packet, lastSeen);
    for (const listener of player.backend.players.values()) deliver(listener, player, packet, link, lastSeen);
  },
  chat_command: command,
  chat_command_signed: command,
  message_acknowledgement: ({ chat }, packet) => chat.seen.acknowledge(packet),
  chat_session_update(player, { sessionUUID: uuid, expireTime, publicKey, signature }) {
    player.chat.chain = new SignatureChain(player.game, player.uuid, publicKey, uuid);
    player.chat.announcement = {
      uuid,
      publicKey: { expireTime, keyBytes: publicKey, keySignature: signature },
    };
    for (const viewer of player.backend.players.values()) listPlayer(viewer, player);
  },
};
