import type { ChatFormat } from '../permissions/subjects/roles';
import type { Node, RolesSource } from './source';

const SPEAKER_AND_WORDS = ['sender', 'content'];
const WHISPER = { color: 'gray', italic: true };

/** Known here, so that they work on versions that have no chat type registry too. */
const VANILLA: Readonly<Record<string, ChatFormat>> = {
  'minecraft:chat': { translate: 'chat.type.text', parameters: SPEAKER_AND_WORDS },
  'minecraft:say_command': { translate: 'chat.type.announcement', parameters: SPEAKER_AND_WORDS },
  'minecraft:emote_command': { translate: 'chat.type.emote', parameters: SPEAKER_AND_WORDS },
  'minecraft:msg_command_incoming': {
    translate: 'commands.message.display.incoming',
    parameters: SPEAKER_AND_WORDS,
    style: WHISPER,
  },
  'minecraft:msg_command_outgoing': {
    translate: 'commands.message.display.outgoing',
    parameters: ['target', 'content'],
    style: WHISPER,
  },
  'minecraft:team_msg_command_incoming': {
    translate: 'chat.type.team.text',
    parameters: ['target', ...SPEAKER_AND_WORDS],
  },
  'minecraft:team_msg_command_outgoing': {
    translate: 'chat.type.team.sent',
    parameters: ['target', ...SPEAKER_AND_WORDS],
  },
};

/** Gives the type's id, and its format unless only the backend can know it. */
export function readChatType(source: RolesSource, node: Node): { id: string; format?: ChatFormat } {
  const written = String(node.value).trim().toLowerCase();
  const id = written.includes(':') ? written : `minecraft:${written}`;
  if (node.type !== 'string' || !/^[\w-][\w.-]*:[\w-][\w.-]*(\/[\w-][\w.-]*)*$/.test(id)) {
    source.error(node, 'chat_type must be an id, such as "minecraft:say_command"');
    return { id };
  }
  const format = source.chatType(id) ?? VANILLA[id];
  if (!format)
    source.warn(
      node,
      `the chat type ${id} is neither vanilla's nor in a datapack folder, so it works only if the backend has it`,
    );
  return { id, format };
}

/** The older form: `%s` for the name, then `%s` for the message. */
export function readChatFormat(source: RolesSource, node: Node): { id: string; format: ChatFormat } {
  if (node.type !== 'string') source.error(node, 'chat_format must be text, such as "%s: %s"');
  return { id: String(node.value), format: { translate: String(node.value), parameters: SPEAKER_AND_WORDS } };
}
