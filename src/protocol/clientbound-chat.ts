import { readChatLine, readPlayerChat, type Utterance } from './chat';
import type { Fields, GameVersion } from './game-version';
import type { Handler, HandlerContext } from './handlers';
import { decodeText, type Text } from './text';

/** With nothing to show, the packet goes on as it is. */
interface Reading {
  readonly utterance?: Utterance;
  readonly shown?: Text;
}

interface Line extends Reading {
  readonly version: GameVersion;
  readonly body: Buffer;
  sent?: { readonly text: Text; readonly packets: readonly Buffer[] };
}

/** Listeners' copies of lines that were said close together arrive mixed. */
const LINES_KEPT = 8;
/** Newest first. A server sends each line to everyone, so it is read and written once for them all. */
let recent: readonly Line[] = [];

function chat(read: (packet: Fields, relay: HandlerContext) => Reading): Handler {
  return (relay, frame) => {
    const { version } = relay;
    const body = frame.body();
    let line = recent.find((known) => known.version === version && known.body.equals(body));
    if (!line) {
      line = { ...read(relay.decode(frame), relay), version, body: Buffer.from(body) };
      recent = [line, ...recent.slice(0, LINES_KEPT - 1)];
    }
    const text = (line.utterance && relay.listener.heard(line.utterance)) ?? line.shown;
    if (text === undefined) return relay.client.forward(frame);
    if (line.sent?.text !== text)
      line.sent = { text, packets: relay.prepare((output) => output.message(text, true)) };
    relay.sendToClient(...line.sent.packets);
  };
}

const plainLine = chat(({ message, content, position, type, isActionBar }) =>
  isActionBar || (position ?? type) === 2 ? {} : { utterance: readChatLine(decodeText(message ?? content)) },
);

export const CHAT_HANDLERS: Readonly<Record<string, Handler>> = {
  chat: plainLine,
  system_chat: plainLine,
  // Every one becomes a system message, so that the client has nothing to verify, count or acknowledge.
  player_chat: chat((packet, { view }) => readPlayerChat(packet, view.registries)),
  message_header: () => undefined,
  hide_message: () => undefined,
};
