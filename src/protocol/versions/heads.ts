import type { Definition, WireType } from './amendments';

/**
 * Packets of which only the start is read: up to the last of these fields that the version has. What follows, often
 * an item, is of no interest, and cannot then be misread.
 */
const FIELDS_READ: Readonly<Record<string, Record<string, readonly string[]>>> = {
  toServer: {
    ...{ window_click: ['slot'], set_creative_slot: ['slot'], edit_book: [], update_sign: ['location'] },
    ...{ chat_message: ['message', 'timestamp'], chat_command: ['command', 'timestamp'] },
    ...{ chat_command_signed: ['timestamp'], craft_recipe_request: [], set_beacon_effect: [], name_item: [] },
    ...{ update_structure_block: ['location'], update_jigsaw_block: ['location'] },
    ...{ set_test_block: ['position'], test_instance_block_action: ['pos'] },
  },
  toClient: { spawn_entity: ['z'], spawn_entity_living: ['z'], named_entity_spawn: ['z'] },
};

/** Defines `head_NAME` for each of them, with the bytes that are not read as `rest`. */
export function defineHeads(definition: Definition): void {
  for (const [direction, packets] of Object.entries(FIELDS_READ)) {
    const { types } = definition.play[direction];
    for (const [name, needed] of Object.entries(packets)) {
      const fields: WireType[] | undefined = types[`packet_${name}`]?.[1];
      if (!fields) continue;
      const head = fields.slice(0, fields.findLastIndex((field) => needed.includes(field.name)) + 1);
      types[`head_${name}`] = ['container', [...head, { name: 'rest', type: 'restBuffer' }]];
    }
  }
}
