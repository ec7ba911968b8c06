import { Vec3 } from 'vec3';
import { type Loose, type Mend, type Player, type Server, since, takeOver } from './squid';

const FACES = [
  new Vec3(0, -1, 0),
  new Vec3(0, 1, 0),
  new Vec3(0, 0, -1),
  new Vec3(0, 0, 1),
  new Vec3(-1, 0, 0),
  new Vec3(1, 0, 0),
];
const SWITCHES = /^(?!iron_).*(door|fence_gate|_button|lever)$/;
const CONTAINERS = /chest$|shulker_box$/;
/** In vanilla a plain click opens or rings these. The gateway counts on that, so it must place nothing here. */
const STATIONS =
  /(_table|anvil|furnace|bed)$|^(barrel|beacon|bell|brewing_stand|crafter|dispenser|dropper|grindstone|hopper|lectern|loom|smoker|stonecutter)$/;
const BUTTON_PRESS_MS = 1_000;

/** The state of a block with one of its two-valued properties flipped. */
function flipped(server: Server, block: Loose, property: string, oldBit: number): number {
  if (!since(server, '1.13')) return (block.type << 4) | (block.metadata ^ oldBit);
  const { states, minStateId } = server.registry.blocks[block.type];
  const later: Loose[] = states.slice(states.findIndex(({ name }: Loose) => name === property) + 1);
  const step = later.reduce((product, { num_values: options }) => product * options, 1);
  return block.stateId + (Math.floor((block.stateId - minStateId) / step) % 2 === 0 ? step : -step);
}

async function doorHalves(world: Loose, block: Loose): Promise<Loose[]> {
  const around: Loose[] = await Promise.all(
    [-1, 1].map((dy) => world.getBlock(block.position.offset(0, dy, 0))),
  );
  return [block, ...around.filter(({ type }) => type === block.type && block.name.endsWith('_door'))];
}

async function operate(server: Server, world: Loose, block: Loose): Promise<void> {
  const opens = /door|gate/.test(block.name);
  for (const part of await doorHalves(world, block)) {
    // Before 1.13, only a door's lower half says whether it is open.
    if (!since(server, '1.13') && part.name.endsWith('_door') && part.metadata >= 8) continue;
    await server.setBlock(
      world,
      part.position,
      flipped(server, part, opens ? 'open' : 'powered', opens ? 4 : 8),
    );
  }
}

async function press(server: Server, world: Loose, block: Loose): Promise<void> {
  await operate(server, world, block);
  if (!block.name.endsWith('_button')) return;
  const release = async (): Promise<void> => {
    const now = await world.getBlock(block.position);
    if (now.type === block.type) await operate(server, world, now);
  };
  setTimeout(() => void release(), BUTTON_PRESS_MS);
}

function placeDoor(server: Server, door: Loose, { player, placedPosition, properties }: Loose): Loose {
  const data = (half: string): number =>
    since(server, '1.13')
      ? server.setBlockDataProperties(door.defaultState - door.minStateId, door.states, {
          facing: properties.facing,
          half,
        })
      : Number(half === 'upper') * 8;
  const firstState = since(server, '1.13') ? door.minStateId : door.id << 4;
  void server.setBlock(player.world, placedPosition.offset(0, 1, 0), firstState + data('upper'));
  return { id: door.id, data: data('lower') };
}

async function click(
  player: Player,
  server: Server,
  { location, direction, hand }: Loose,
  place: () => Promise<unknown>,
): Promise<void> {
  const face = FACES[direction];
  // flying-squid would place from the main hand, whichever hand clicked.
  if (hand !== 0 || !face || player.gameMode === 3) return;
  const block = await player.world.getBlock(new Vec3(location.x, location.y, location.z));
  if (SWITCHES.test(block.name)) return press(server, player.world, block);
  // Its containers hold nothing, and opening one kicks the player on some versions.
  if (CONTAINERS.test(block.name)) return player.chat('Containers do not work in the embedded world.');
  if (STATIONS.test(block.name) && !player.crouching) return;
  const target =
    block.boundingBox === 'empty' ? block : await player.world.getBlock(block.position.plus(face));
  if (target.boundingBox === 'empty') await place();
}

/** Working doors, levers and buttons, and block changes that reach the player who made them. */
export const blocks: Mend = {
  server(server) {
    for (const door of server.registry.blocksArray.filter(({ name }: Loose) => name.endsWith('_door'))) {
      server.onItemPlace(door.name, (placement: Loose) => placeDoor(server, door, placement), false);
    }
    const { placeItem } = server;
    // Where a block has no such value as flying-squid guesses, it would pick a state of another block.
    server.placeItem = (placement: Loose) => {
      const states: Loose[] = server.registry.blocksByName[placement.item.name]?.states ?? [];
      const fits = ([name, value]: [string, unknown]): boolean =>
        states.find((state) => state.name === name && state.type === 'enum')?.values.includes(value) ?? true;
      return placeItem({
        ...placement,
        properties: Object.fromEntries(Object.entries(placement.properties).filter(fits)),
      });
    };
  },

  player(player, server) {
    player.changeBlock = (position: Vec3) => server.setBlock(player.world, position, 0);
    const acknowledge = ({ sequence }: Loose): void => {
      if (sequence)
        setImmediate(() => player._client.write('acknowledge_player_digging', { sequenceId: sequence }));
    };
    takeOver(player, 'block_place', (packet, original) =>
      click(player, server, packet, original).finally(() => acknowledge(packet)),
    );
    takeOver(player, 'block_dig', (packet, original) => {
      const isDigging = packet.status <= 2;
      return isDigging && player.gameMode >= 2
        ? acknowledge(packet)
        : original().finally(() => acknowledge(packet));
    });
    player._client.on('use_item', acknowledge);
    // flying-squid expects a number here, and gets a name.
    player._client.on('entity_action', ({ actionId }: Loose) => {
      if (/_sneaking$/.test(actionId)) player.crouching = actionId === 'start_sneaking';
    });
  },
};
