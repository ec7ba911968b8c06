import { type Loose, type Mend, type Player, type Server, since } from './squid';

/** Before 1.14, a client expects no sky light in the nether's sections, and would read it as the next section. */
function removeSkyLight(column: Loose): void {
  for (const section of column.sections) if (section) section.skyLight = null;
}

/** Before 1.18, prismarine-chunk announces a section that has been emptied, and then leaves it out. */
function keepEmptySections(column: Loose): void {
  for (const section of column.sections) if (section) section.isEmpty = () => false;
}

/** The least that a client can ask for. Its settings come later, and it spawns only after these chunks. */
const FIRST_VIEW_DISTANCE = 2;

const chunkOf = ({ position }: Player): number[] => [
  Math.floor(position.x / 16),
  Math.floor(position.z / 16),
];

/** From 1.14, a client drops the chunks that are far from the centre that it was last given. */
function centreView(player: Player, server: Server): void {
  const [chunkX, chunkZ] = (player.viewCentre = chunkOf(player));
  if (since(server, '1.14')) player._client.write('update_view_position', { chunkX, chunkZ });
}

/** Sends a client only the chunks that it can take. */
export const chunks: Mend = {
  player(player, server) {
    const { sendChunk, worldSendInitialChunks, worldSendRestOfChunks } = { ...player };
    player.view = Infinity;
    player.sendChunk = async (x: number, z: number) => {
      const { world } = player;
      const column = await world.getColumn(x, z);
      // Chunks wait in line, and the player may have gone elsewhere since.
      if (world !== player.world || !player.loadedChunks[`${x},${z}`]) return;
      if (world === server.netherworld && !since(server, '1.14')) removeSkyLight(column);
      if (!since(server, '1.18')) keepEmptySections(column);
      await sendChunk(x, z, column);
    };
    player.worldSendInitialChunks = () => {
      const { settings } = server;
      const full = settings['view-distance'];
      centreView(player, server);
      // flying-squid reads it at once.
      settings['view-distance'] = FIRST_VIEW_DISTANCE;
      const sent = worldSendInitialChunks();
      settings['view-distance'] = full;
      return sent;
    };
    player.worldSendRestOfChunks = () => {
      centreView(player, server);
      return worldSendRestOfChunks();
    };
    // flying-squid misses a step into another chunk while it is still sending.
    player.on('move_done', () => {
      if (player.hasSpawned && String(chunkOf(player)) !== String(player.viewCentre))
        player.worldSendRestOfChunks();
    });
  },
};
