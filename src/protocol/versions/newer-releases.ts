import { addField, type Amendment, optional, renumber, setCases, setComponents, struct } from './amendments';

/** The newest release that minecraft-data describes. Newer ones are a layer over it. */
export const BASE_RELEASE = '26.1';

/** Their protocol numbers. Each has a table of ids in data/versions, and is tested against Minestom. */
export const NEWER_RELEASES: Readonly<Record<string, number>> = { '26.2': 776 };

const TEAM = struct({
  ...{ name: 'anonymousNbt', prefix: 'anonymousNbt', suffix: 'anonymousNbt' },
  ...{ nameTagVisibility: 'varint', collisionRule: 'varint', formatting: optional('varint'), flags: 'u8' },
});

/** How their packets differ from those of the base. */
export const NEWER_PACKETS: readonly Amendment[] = [
  {
    releases: ['26.2'],
    source: 'Minestom LoginSuccessPacket, JoinGamePacket, TeamsPacket and DataComponents; ViaVersion agrees',
    edits: [
      addField('login.toClient.packet_success', 'sessionId', 'UUID'),
      addField('play.toClient.packet_login', 'onlineMode', 'bool', 1),
      setCases('play.toClient.packet_teams', 'change', { add: TEAM, change: TEAM }),
      renumber('SlotComponentType', 'bees', (names) =>
        names.toSpliced(names.indexOf('bees') + 1, 0, 'sulfur_cube_content'),
      ),
      setComponents({ sulfur_cube_content: 'ItemStackTemplate' }),
    ],
  },
];
