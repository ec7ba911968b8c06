import { keepLargePalettes } from './palettes';
import { type Loose, type Mend, type Player, type Server, since, tellGateway } from './squid';

const PLAYER_SAVE_INTERVAL_MS = 30_000;

let lastSave: Promise<unknown> = Promise.resolve();

/** One save at a time: two at once can tear a region or a player's file. */
function inTurn(save: () => Promise<unknown>): Promise<unknown> {
  lastSave = lastSave
    .then(save)
    .catch((error: Error) =>
      tellGateway({ type: 'log', text: `The world could not be saved: ${error.message}` }),
    );
  return lastSave;
}

/** prismarine-world forgets the edits that are made while it saves. */
async function saveColumns(world: Loose): Promise<void> {
  for (const [key, entry] of [...world.savingQueue]) {
    const { chunkX, chunkZ } = entry;
    if (world.columns[key]) await world.storageProvider.save(chunkX, chunkZ, world.columns[key]);
    if (world.savingQueue.get(key) !== entry) continue;
    world.savingQueue.delete(key);
    if (world.unloadQueue.has(key)) world.forceUnloadColumn(key, chunkX, chunkZ);
  }
}

export async function saveAll(server: Server): Promise<void> {
  for (const player of server.players) void player.save();
  await server.overworld.saveNow();
}

export const saving: Mend = {
  server(server) {
    const world = server.overworld;
    if (since(server, '1.13')) keepLargePalettes(server, world.storageProvider);
    world.saveNow = () => inTurn(() => saveColumns(world));
    // Flat ground comes out the same each time, so only the columns that someone changed are written.
    const { setLoadedColumn } = world;
    if (server._server.options.generation.name !== 'diamond_square') {
      world.setLoadedColumn = (x: number, z: number, column: Loose) =>
        setLoadedColumn.call(world, x, z, column, false);
    }
    // Two players who arrive at once would each load the column, and the second would replace the first's edits.
    const { getColumn } = world;
    const loading = new Map<string, Promise<Loose>>();
    world.getColumn = (x: number, z: number) => {
      const key = `${x},${z}`;
      if (world.columns[key]) return Promise.resolve(world.columns[key]);
      if (!loading.has(key))
        loading.set(
          key,
          getColumn.call(world, x, z).finally(() => loading.delete(key)),
        );
      return loading.get(key);
    };
    setInterval(() => server.players.forEach((player: Player) => player.save()), PLAYER_SAVE_INTERVAL_MS);
  },

  player(player) {
    const { save, login } = player;
    // Someone who comes straight back must not be read from a file that is still being written.
    player.login = () => inTurn(() => Promise.resolve()).then(login);
    // The nether is not kept, so neither is a position in it.
    player.save = () =>
      player.hasSpawned && player.world.storageProvider ? inTurn(save) : Promise.resolve();
  },
};
