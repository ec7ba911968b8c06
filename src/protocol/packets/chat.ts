import type { ActionOf } from './actions';
import type { Fields, GameVersion } from '../versions/game-version';
import type { ChatType, Registries } from '../view/registries';
import { decodeText, plainTextOf, type Text } from './text';

/** Something that a player said, on its way to a listener. */
export interface ChatMessage {
  /** As the backend knows the speaker. */
  readonly uuid?: string;
  readonly name?: string;
  /** The backend's own rendering of the name, team colour included. */
  readonly displayName: Text;
  readonly message: Text;
}

/** Packets of the signature chain. With chat carried unsigned, the backend must see none of them. */
export const SIGNING_PACKETS: readonly string[] = [
  'chat_session_update',
  'message_acknowledgement',
  'chat_preview',
];

const PARAMETER_NAMES: readonly string[] = ['sender', 'target', 'content'];

/**
 * Chat or a command with no signature and no acknowledgements. Each signed message depends on the one before,
 * so refusing one would disconnect the player; unsigned messages stand alone.
 */
export function unsigned(
  version: GameVersion,
  action: ActionOf<'chat' | 'command'>,
  timestamp: unknown,
): Buffer {
  return version.codec('play', 'toServer').encode(action.kind === 'chat' ? 'chat_message' : 'chat_command', {
    ...(action.kind === 'chat' ? { message: action.message } : { command: action.line }),
    ...{ timestamp: timestamp ?? BigInt(Date.now()), salt: 0n, argumentSignatures: [], signedPreview: false },
    ...{ previousMessages: [], offset: 0, messageCount: 0, acknowledged: Buffer.alloc(3), checksum: 0 },
    signature: version.since('1.19.3') ? undefined : Buffer.alloc(0),
  });
}

export function applyChatType(
  { translate, parameters, style }: ChatType,
  values: Record<string, Text | undefined>,
): Text {
  return { ...style, translate, with: parameters.map((name) => values[name] ?? '') };
}

function chatTypeIn({ type }: Fields, registries: Registries): (ChatType & { name?: string }) | undefined {
  if (!type.data) return registries.chatType(type.chatType ?? type);
  const { translationKey, parameters, style } = type.data.chat;
  const names = parameters.map(
    (parameter: string | number) => PARAMETER_NAMES[Number(parameter)] ?? parameter,
  );
  return { translate: translationKey, parameters: names, style: style && (decodeText(style) as Fields) };
}

/** Reads player_chat: what the client would have shown, and the message in it if it is plain chat. */
export function readPlayerChat(
  packet: Fields,
  registries: Registries,
): { shown: Text; chatMessage?: ChatMessage } {
  const rich = packet.unsignedChatContent ?? packet.formattedMessage ?? packet.signedChatContent;
  const content = rich ? decodeText(rich) : packet.plainMessage;
  const sender = decodeText(packet.networkName ?? packet.senderName);
  const targetField = packet.networkTargetName ?? packet.senderTeam;
  const target = targetField ? decodeText(targetField) : undefined;
  const type = chatTypeIn(packet, registries) ?? {
    translate: 'chat.type.text',
    parameters: ['sender', 'content'],
  };
  return {
    shown: applyChatType(type, { sender, content, target, team_name: target }),
    chatMessage:
      type.translate === 'chat.type.text'
        ? { uuid: packet.senderUuid, displayName: sender, message: content }
        : undefined,
  };
}

/** Finds chat in a message that is only text: vanilla's before 1.19, and most other servers' on any version. */
export function readChatLine(text: Text): ChatMessage | undefined {
  const { translate, with: parts } = text as Fields;
  if (translate === 'chat.type.text' && parts?.length === 2) {
    // A team's prefix is part of the display name, but the insertion is the name alone.
    return { name: parts[0].insertion ?? plainTextOf(parts[0]), displayName: parts[0], message: parts[1] };
  }
  const [, name, message = ''] = /^<([^\s<>]{1,32})> (.*)$/s.exec(plainTextOf(text).replace(/§r/g, '')) ?? [];
  return name ? { name, displayName: name, message } : undefined;
}
