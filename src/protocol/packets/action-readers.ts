import type { Vec3 } from 'vec3';
import type { Action } from './actions';
import type { Fields, GameVersion } from '../versions/game-version';
import type { Hand } from '../view/inventory';
import { readConjuredStack } from './item-stack';
import { readPluginMessage } from './plugin-messages';
import { ProtocolError } from '../wire/varint';
import { faceVector, toVec3 } from './vectors';

/** Gives nothing for a packet that, this time, needs no decision. */
export type Reader = (packet: Fields, version: GameVersion) => Action | undefined;

const MAX_CHAT_LENGTH = 256;
const MAX_COMMAND_LENGTH = 32_767;

function handOf(hand: number | string | undefined): Hand {
  return hand === 1 || hand === 'off_hand' ? 'off' : 'main';
}

/** A server kicks for these too. Text that the gateway shows or runs must not get round that. */
function speech(text: string, maxLength: number): string {
  if (text.length > maxLength) throw new ProtocolError('a chat message is too long');
  if (/[^ -~\x80-\xa6\xa8-\uffff]/.test(text))
    throw new ProtocolError('a chat message has illegal characters');
  return text;
}

function finite(packet: Fields): Fields {
  const { x = 0, y = 0, z = 0, yaw = 0, pitch = 0 } = packet;
  if (!Number.isFinite(x + y + z + yaw + pitch)) throw new ProtocolError('a position is not a number');
  return packet;
}

const move: Reader = (packet) => {
  const { x, y, z, yaw, pitch } = finite(packet);
  return { kind: 'move', to: x === undefined ? undefined : toVec3({ x, y, z }), yaw, pitch };
};

/** A server may run a chat message that starts with a slash, even after spaces, so that is a command. */
const chat: Reader = ({ message }) => {
  const text = speech(message, MAX_COMMAND_LENGTH).trim();
  if (text.startsWith('/')) return { kind: 'command', line: text.slice(1) };
  return { kind: 'chat', message: speech(message, MAX_CHAT_LENGTH) };
};

const command: Reader = (packet) => ({ kind: 'command', line: speech(packet.command, MAX_COMMAND_LENGTH) });
const pickItem: Reader = () => ({ kind: 'pick-item' });

const useWindow: Reader = () => ({ kind: 'use-window' });
const configure: Reader = (packet) => ({
  kind: 'configure',
  at: toVec3(packet.location ?? packet.position ?? packet.pos),
  command: packet.command,
});

function shortcut(...commands: string[]): Action {
  return { kind: 'shortcut', commands };
}

const dig: Reader = ({ status, location, face, sequence }) => {
  if (status === 3 || status === 4) return { kind: 'drop', wholeStack: status === 3 };
  if (status === 5) return { kind: 'release' };
  if (status === 6) return { kind: 'swap-hands' };
  if (status === 7) return { kind: 'thrust' };
  if (status !== 0 && status !== 2) return undefined;
  const stage = status === 0 ? 'start' : 'finish';
  return { kind: 'dig', stage, at: toVec3(location), face: faceVector(face & 0xff), sequence };
};

/** The packets that are read, by minecraft-data's name for them. */
export const ACTION_READERS: Readonly<Record<string, Reader>> = {
  chat,
  chat_message: chat,
  chat_command: command,
  chat_command_signed: command,
  // From 1.13 only commands are completed, and a command block's has no slash.
  tab_complete: ({ transactionId = 0, text, assumeCommand = true }) => ({
    kind: 'complete',
    id: transactionId,
    text,
    isCommand: assumeCommand,
  }),
  custom_payload: ({ channel, data }) => readPluginMessage(channel, data),
  update_sign: ({ location }) => ({ kind: 'edit-sign', at: toVec3(location) }),
  edit_book: () => ({ kind: 'write-book' }),
  use_entity: ({ target, mouse, hand, sneaking }) => ({
    kind: 'click-entity',
    id: target,
    attack: mouse === 1,
    hand: handOf(hand),
    sneaking,
  }),
  attack: ({ entityId }) => ({ kind: 'click-entity', id: entityId, attack: true, hand: 'main' }),
  name_item: useWindow,
  set_beacon_effect: useWindow,
  set_slot_state: useWindow,
  enchant_item: ({ enchantment }) => ({ kind: 'use-window', button: enchantment }),
  craft_recipe_request: pickItem,
  update_command_block: configure,
  update_command_block_minecart: ({ entityId, command: line }) => ({
    kind: 'configure',
    entityId,
    command: line,
  }),
  update_structure_block: configure,
  update_jigsaw_block: configure,
  generate_structure: configure,
  set_test_block: configure,
  test_instance_block_action: configure,
  set_difficulty: ({ newDifficulty }) => shortcut(`difficulty ${newDifficulty}`),
  lock_difficulty: () => shortcut('difficulty'),
  change_gamemode: ({ mode }) => shortcut(`gamemode ${mode}`),
  set_game_rule: ({ entries }) =>
    shortcut(...entries.map((entry: Fields) => `gamerule ${Object.values(entry).join(' ')}`)),
  spectate: () => shortcut('spectate'),
  // From 26.2 a spectator's click on nothing is sent too, as 0.
  spectate_entity: ({ entityId }, version) =>
    entityId === 0 && version.since('26.2') ? undefined : shortcut('spectate'),
  query_block_nbt: () => shortcut('data get block'),
  query_entity_nbt: () => shortcut('data get entity'),
  block_dig: dig,
  block_place: ({ location, direction, cursorY, hand, sequence }) => ({
    kind: 'click-block',
    at: toVec3(location),
    face: faceVector(direction),
    height: cursorY,
    hand: handOf(hand),
    sequence,
  }),
  use_item: ({ hand, sequence, rotation }) => {
    const { yaw, pitch } = finite({ yaw: rotation?.x, pitch: rotation?.y });
    return { kind: 'use-item', hand: handOf(hand), sequence, yaw, pitch };
  },
  position: move,
  position_look: move,
  look: move,
  vehicle_move: (packet) => ({ kind: 'move', to: toVec3(finite(packet) as Vec3), vehicle: true }),
  teleport_confirm: ({ teleportId }) => ({ kind: 'confirm-teleport', id: teleportId }),
  entity_action: ({ actionId }) =>
    /_sneaking$/.test(actionId) ? { kind: 'sneak', sneaking: actionId === 'start_sneaking' } : undefined,
  player_input: ({ inputs }, version) =>
    version.since('1.21.6') || inputs.shift ? { kind: 'sneak', sneaking: inputs.shift } : undefined,
  steer_vehicle: ({ jump }) => (jump & 2 ? { kind: 'sneak', sneaking: true } : undefined),
  held_item_slot: ({ slotId }) => ({ kind: 'select-slot', index: slotId }),
  close_window: () => ({ kind: 'close-window' }),
  pick_item: pickItem,
  pick_item_from_block: pickItem,
  pick_item_from_entity: pickItem,
  select_trade: pickItem,
  window_click: ({ windowId, slot }) => ({ kind: 'click-slot', window: windowId, slot }),
  set_creative_slot: ({ slot, rest }, version) => ({
    kind: 'conjure',
    slot,
    stack: readConjuredStack(version, rest),
  }),
};
