import { isRelative } from '../view/client-view';
import { allFields, type Handler, read, watch } from './handlers';

function spawn(packetName: string): Handler {
  return read(({ view, listener }, packet) => listener.spawned(view.entities.spawn(packetName, packet)));
}

const nudge: Handler = ({ client, view }, frame) => {
  client.forward(frame);
  view.entities.nudge(frame.fields());
};

const place = watch(({ view }, frame) => view.entities.place(allFields(frame)));

const teleport = read(({ view }, packet) => {
  const position = view.entities.get(packet.entityId)?.position;
  const value = (axis: 'x' | 'y' | 'z'): number =>
    packet[axis] + (isRelative(packet.flags, axis) ? (position?.[axis] ?? 0) : 0);
  view.entities.moveTo(packet.entityId, value('x'), value('y'), value('z'));
});

const SPAWN_PACKETS = ['spawn_entity', 'spawn_entity_living', 'spawn_entity_painting', 'named_entity_spawn'];

export const ENTITY_HANDLERS: Readonly<Record<string, Handler>> = {
  ...Object.fromEntries(SPAWN_PACKETS.map((name) => [name, spawn(name)])),
  rel_entity_move: nudge,
  entity_move_look: nudge,
  sync_entity_position: place,
  entity_teleport: (relay, frame) => (relay.version.since('1.21.2') ? teleport : place)(relay, frame),
  move_minecart: watch(({ view }, frame) => {
    const fields = allFields(frame);
    const id = fields.varInt();
    // Each step is a position, a velocity, two angles and a weight.
    fields.take((fields.varInt() - 1) * 54);
    view.entities.moveTo(id, fields.double(), fields.double(), fields.double());
  }),
  entity_destroy: watch(({ view }, frame) => {
    const fields = allFields(frame);
    for (let count = fields.varInt(); count > 0; count--) view.entities.remove(fields.varInt());
  }),
  destroy_entity: watch(({ view }, frame) => view.entities.remove(frame.fields().varInt())),
  set_passengers: read(({ view }, { entityId, passengers }) => view.entities.seat(entityId, passengers)),
};
