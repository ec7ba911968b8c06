import type { Fields, GameVersion } from '../versions/game-version';
import { expectPacket, type Handshake, handshakePacket } from './login';
import { ProtocolError } from '../wire/varint';
import type { Wire } from '../wire/wire';

/** What the server list shows. */
export type Status = Fields;

/** The status state is the same on every version, so any `version` will do. */
export async function askStatus(backend: Wire, version: GameVersion, handshake: Handshake): Promise<Status> {
  backend.send(handshakePacket(version, handshake));
  backend.send(version.codec('status', 'toServer').encode('ping_start', {}));
  const { response } = version.codec('status', 'toClient').decode((await backend.next()).body());
  const status: unknown = JSON.parse(response);
  if (typeof status !== 'object' || !status) throw new ProtocolError('its status is not an object');
  return status;
}

export async function answerStatus(
  client: Wire,
  version: GameVersion,
  status: () => Promise<Status>,
): Promise<void> {
  const codec = version.codec('status', 'toClient');
  await expectPacket(client, version, 'status', 'ping_start');
  client.send(codec.encode('server_info', { response: JSON.stringify(await status()) }));
  client.send(codec.encode('ping', await expectPacket(client, version, 'status', 'ping')));
  client.end();
}
