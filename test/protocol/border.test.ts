import { PLAY_HANDLERS } from '../../src/protocol/relay/clientbound';
import { GameVersion, NEWEST_VERSION } from '../../src/protocol/versions/game-version';
import { NO_BORDER } from '../../src/protocol/view/client-view';

const REST = { speed: 0, portalBoundary: 1, portalTeleportBoundary: 1 };
const WARNINGS = { warning_time: 1, warning_blocks: 1, warningTime: 1, warningBlocks: 1 };
const SIZES = { old_radius: 7, new_radius: 30, oldDiameter: 7, newDiameter: 30, radius: 20, diameter: 20 };
const PACKETS = [
  [0, 'world_border_size', { width: 20 }],
  [1, 'world_border_lerp_size', { width: 30 }],
  [2, 'world_border_center', { x: 1, z: -2 }],
  [3, 'initialize_world_border', { x: 1, z: -2, width: 30 }],
];

test.each(['1.12.2', '1.16.5', '1.17.1', NEWEST_VERSION])(
  'the border of %s is read, if it is wanted',
  (name) => {
    const version = GameVersion.named(name);
    for (const [action, modernName, expected] of PACKETS) {
      const packet = version.since('1.17') ? modernName : 'world_border';
      const fields = { action, x: 1, z: -2, ...SIZES, ...REST, ...WARNINGS };
      const frame = { body: jest.fn(() => version.codec('play', 'toClient').encode(packet, fields)) };
      const relay = { client: { forward: jest.fn() }, view: {} };
      PLAY_HANDLERS[packet](relay, frame);
      expect(frame.body).not.toHaveBeenCalled();
      relay.view.border = NO_BORDER;
      PLAY_HANDLERS[packet](relay, frame);
      expect(relay.view.border).toEqual({ ...NO_BORDER, ...expected });
      expect(relay.client.forward).toHaveBeenCalledTimes(2);
    }
  },
);
