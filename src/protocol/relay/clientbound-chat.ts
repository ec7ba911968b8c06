import { readChatLine, readPlayerChat, type ChatMessage } from '../packets/chat';
import type { Fields, GameVersion } from '../versions/game-version';
import type { Handler, HandlerContext } from './handlers';
import { RecentLines } from './recent-lines';
import { decodeText, type Text } from '../packets/text';

/** With nothing to show, the packet goes on as it is. */
interface Reading {
  readonly chatMessage?: ChatMessage;
  readonly shown?: Text;
}

interface Line extends Reading {
  sent?: { readonly text: Text; readonly packets: readonly Buffer[] };
}

/** Each listener's backlog is gone through in turn. If it did not fit, every line would be read anew for each. */
const BYTES_KEPT = 512 * 1024;
/** A server sends each line to everyone, so it is read and written once for them all. */
const recentByVersion = new WeakMap<GameVersion, RecentLines<Line>>();

function chat(read: (packet: Fields, relay: HandlerContext) => Reading): Handler {
  return (relay, frame) => {
    let recent = recentByVersion.get(relay.version);
    if (!recent) recentByVersion.set(relay.version, (recent = new RecentLines(BYTES_KEPT)));
    const line = recent.get(frame.body(), () => read(relay.decode(frame), relay));
    const text = (line.chatMessage && relay.listener.heard(line.chatMessage)) ?? line.shown;
    if (text === undefined) return relay.client.forward(frame);
    if (line.sent?.text !== text)
      line.sent = { text, packets: relay.prepare((output) => output.message(text, true)) };
    relay.sendToClient(...line.sent.packets);
  };
}

const plainLine = chat(({ message, content, position, type, isActionBar }) =>
  isActionBar || (position ?? type) === 2
    ? {}
    : { chatMessage: readChatLine(decodeText(message ?? content)) },
);

export const CHAT_HANDLERS: Readonly<Record<string, Handler>> = {
  chat: plainLine,
  system_chat: plainLine,
  // Every one becomes a system message, so that the client has nothing to verify, count or acknowledge.
  player_chat: chat((packet, { view }) => readPlayerChat(packet, view.registries)),
  message_header: () => undefined,
  hide_message: () => undefined,
};
