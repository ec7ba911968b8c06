import nbt from 'prismarine-nbt';
import { Fault, insist } from './fault.mjs';

const CONTENT_KEYS = ['text', 'translate', 'score', 'selector', 'keybind', 'nbt', 'sprite', 'player'];

function checkComponent(component) {
  if (Array.isArray(component)) {
    insist(component.length > 0, 'a text has an empty list');
    return component.forEach(checkComponent);
  }
  insist(component !== null && component !== undefined, 'a text is null');
  if (typeof component !== 'object') return;
  // NBT wraps the members of a list of mixed types.
  if ('' in component) return checkComponent(component['']);
  insist(
    CONTENT_KEYS.some((key) => key in component),
    `a text has no content: ${JSON.stringify(component)}`,
  );
  if (component.extra) checkComponent(component.extra);
  component.with?.forEach(checkComponent);
}

function parseText(text) {
  if (typeof text !== 'string') return nbt.simplify(text);
  try {
    return JSON.parse(text);
  } catch {
    throw new Fault(`a text is not JSON: ${text}`);
  }
}

const texts =
  (...fields) =>
  (_, packet) =>
    fields
      .filter((field) => packet[field] !== undefined)
      .forEach((field) => checkComponent(parseText(packet[field])));

export const TEXT_CHECKS = {
  chat: texts('message'),
  system_chat: texts('content'),
  action_bar: texts('text'),
  disconnect: texts('reason'),
  kick_disconnect: texts('reason'),
  playerlist_header: texts('header', 'footer'),
  server_data: texts('motd'),
  death_combat_event: texts('message'),
  player_chat: texts('unsignedChatContent', 'unsignedContent', 'networkName', 'senderName'),
  profileless_chat: texts('message', 'name'),

  declare_commands(_, { nodes, rootIndex }) {
    insist(nodes[rootIndex]?.flags.command_node_type === 0, 'the command tree has no root');
    for (const { children, redirectNode = 0, extraNodeData } of nodes) {
      for (const index of [...children, redirectNode])
        insist(nodes[index], `there is no command node ${index}`);
      insist(typeof extraNodeData?.parser !== 'number', `there is no argument type ${extraNodeData?.parser}`);
    }
  },
};
