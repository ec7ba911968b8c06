import { ACTION_READERS } from '../../../src/protocol/packets/action-readers';
import { Catalog } from '../../../src/protocol/versions/catalog';
import { PLAY_HANDLERS } from '../../../src/protocol/relay/clientbound';
import { entityTypes } from '../../../src/protocol/view/entities';
import { GameVersion } from '../../../src/protocol/versions/game-version';
import { sparkAt } from '../../../src/protocol/packets/particles';
import { readIdTable, withIds } from '../../../src/protocol/versions/id-table';
import { cleanUp } from '../../support/processes.mjs';
import { idTableOf } from './id-table.mjs';
import { PEER_VERSIONS, startMinestom } from './peer.mjs';

/** Our name for each packet that we read, and Minestom's, less "Client" and "Packet". A bar parts its old and new names. */
const MINESTOM_NAMES = {
  toServer: `chat_message:ChatMessage chat_command:CommandChat chat_command_signed:SignedCommandChat
    tab_complete:TabComplete custom_payload:PluginMessage update_sign:UpdateSign edit_book:EditBook
    use_entity:InteractEntity attack:Attack name_item:NameItem set_beacon_effect:SetBeaconEffect
    set_slot_state:WindowSlotState enchant_item:ClickWindowButton craft_recipe_request:PlaceRecipe
    update_command_block:UpdateCommandBlock update_command_block_minecart:UpdateCommandBlockMinecart
    update_structure_block:UpdateStructureBlock update_jigsaw_block:UpdateJigsawBlock
    generate_structure:GenerateStructure set_test_block:SetTestBlock test_instance_block_action:TestInstanceBlockAction
    set_difficulty:ChangeDifficulty lock_difficulty:LockDifficulty change_gamemode:ChangeGameMode
    set_game_rule:SetGameRules spectate:Spectate|TeleportToEntity spectate_entity:SpectateEntity|SpectatorAction
    query_block_nbt:QueryBlockNbt query_entity_nbt:QueryEntityNbt block_dig:PlayerDigging|PlayerAction
    block_place:PlayerBlockPlacement use_item:UseItem position:PlayerPosition position_look:PlayerPositionAndRotation
    look:PlayerRotation vehicle_move:VehicleMove teleport_confirm:TeleportConfirm entity_action:EntityAction
    player_input:Input held_item_slot:HeldItemChange close_window:CloseWindow pick_item_from_block:PickItemFromBlock
    pick_item_from_entity:PickItemFromEntity select_trade:SelectTrade window_click:ClickWindow
    set_creative_slot:CreativeInventoryAction`,
  toClient: `start_configuration:StartConfiguration spawn_entity:SpawnEntity rel_entity_move:EntityPosition
    entity_move_look:EntityPositionAndRotation sync_entity_position:EntityPositionSync entity_teleport:EntityTeleport
    move_minecart:MoveMinecart entity_destroy:DestroyEntities set_passengers:SetPassengers login:JoinGame
    respawn:Respawn position:PlayerPositionAndLook spawn_position:SpawnPosition update_health:UpdateHealth
    game_state_change:ChangeGameState entity_status:EntityStatus map_chunk:ChunkData unload_chunk:UnloadChunk
    block_change:BlockChange multi_block_change:MultiBlockChange open_sign_entity:OpenSignEditor
    held_item_slot:HeldItemChange set_slot:SetSlot set_player_inventory:SetPlayerInventorySlot window_items:WindowItems
    open_window:OpenWindow open_horse_window:OpenHorseWindow close_window:CloseWindow player_info:PlayerInfoUpdate
    player_remove:PlayerInfoRemove teams:Teams system_chat:SystemChat player_chat:PlayerChatMessage
    hide_message:DeleteChat declare_commands:DeclareCommands tab_complete:TabComplete statistics:Statistics
    custom_payload:PluginMessage initialize_world_border:InitializeWorldBorder world_border_center:WorldBorderCenter
    world_border_lerp_size:WorldBorderLerpSize world_border_size:WorldBorderSize kick_disconnect:Disconnect`,
};

test('the table for 26.2 is what the script makes, and for 26.1 the script agrees with minecraft-data', async () => {
  expect(await idTableOf('26.2')).toEqual(readIdTable('26.2'));
  const known = GameVersion.named('26.1');
  const made = Object.create(known, { data: { value: withIds(known.data, await idTableOf('26.1.2')) } });
  const describeAll = (version) => [
    ...Object.keys(known.data.blocksByStateId).map((state) => {
      const { name, solid, full } = Catalog.of(version).block(Number(state));
      return `${name} ${state} solid=${solid} full=${full}`;
    }),
    ...[...entityTypes(version).values()].map(({ name, isMob }) => `${name} mob=${isMob}`),
  ];
  const expected = new Set(describeAll(known));
  expect(describeAll(made).filter((line) => !expected.has(line))).toEqual([]);
});

describe.each(PEER_VERSIONS)("our ids for %s are Minestom's", (name) => {
  let version, minestom, ids;

  beforeAll(async () => {
    version = GameVersion.named(name);
    minestom = await startMinestom(name);
    ids = await minestom.ask('ids');
  });

  afterAll(cleanUp);

  test('block states, with their properties', () => {
    const catalog = Catalog.of(version);
    const spell = (block) => block && `${block.name}[${Object.entries(block.properties).sort()}]`;
    const wrong = [...ids.states, undefined]
      .map((theirs, state) => [spell(catalog.block(state)), spell(theirs)])
      .filter(([ours, theirs]) => ours !== theirs);
    expect(ids.states.length).toBeGreaterThan(26_000);
    expect(wrong.slice(0, 10)).toEqual([]);
  });

  test('items, entities, and the particle of an outline', () => {
    expect(ids.items.map((_, id) => Catalog.of(version).item(id)?.name)).toEqual(ids.items);
    expect(ids.entities.map((_, id) => entityTypes(version).get(id)?.name)).toEqual(ids.entities);
    const spark = version
      .codec('play', 'toClient')
      .encode('world_particles', sparkAt(version, { x: 0, y: 0, z: 0 }));
    expect(ids.particles[spark.at(-1)]).toBe('happy_villager');
  });

  if (name === '1.21.1') return;
  test.each([
    ['toServer', ACTION_READERS],
    ['toClient', PLAY_HANDLERS],
  ])('the packets %s that we read', async (direction, readers) => {
    const theirs = (await minestom.ask('packets'))[direction].map((each) =>
      each.replace(/^Client|Packet$/g, ''),
    );
    const expected = new Map(MINESTOM_NAMES[direction].split(/\s+/).map((pair) => pair.split(':')));
    const read = [...version.codec('play', direction).names.entries()].filter(([, ours]) => ours in readers);
    expect(read.length).toBeGreaterThan(30);
    const wrong = read.filter(([id, ours]) => !expected.get(ours)?.split('|').includes(theirs[id]));
    expect(wrong.map(([id, ours]) => `${ours} is ${theirs[id]}`)).toEqual([]);
  });
});
