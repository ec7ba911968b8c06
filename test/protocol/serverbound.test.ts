import minecraftData from 'minecraft-data';
import { ACTION_READERS } from '../../src/protocol/action-readers';
import { SIGNING_PACKETS } from '../../src/protocol/chat';
import { GameVersion, NEWEST_VERSION } from '../../src/protocol/game-version';

/** These change nothing that a rule is about. */
const HARMLESS = {
  'the connection':
    'keep_alive pong ping_request chunk_batch_received configuration_acknowledged cookie_response tick_end player_loaded transaction resource_pack_receive',
  "the player's own settings and screens":
    'settings abilities advancement_tab crafting_book_data recipe_book displayed_recipe select_bundle_item client_command',
  'animation, with no position': 'arm_animation flying steer_boat',
  'statistics for operators': 'debug_sample_subscription debug_subscription_request',
  "a dialog's button, which vanilla only logs; one that runs a command sends that command":
    'custom_click_action',
};

test('every serverbound packet of every version is read or known to be harmless', () => {
  const versions = [...minecraftData.supportedVersions.pc, NEWEST_VERSION].flatMap(
    (name) => GameVersion.named(name) ?? [],
  );
  expect(versions.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['1.12.2', '1.17.1', '1.20.6', '1.21.11', '26.1', '26.2']),
  );
  const all = new Set(versions.flatMap((version) => version.codec('play', 'toServer').names));
  const listed = [
    ...Object.keys(ACTION_READERS),
    ...SIGNING_PACKETS,
    ...Object.values(HARMLESS).join(' ').split(' '),
  ];
  expect([...all].sort()).toEqual(listed.sort());
});
