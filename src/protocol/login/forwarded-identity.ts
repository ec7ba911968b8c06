import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { Fields, GameVersion } from '../versions/game-version';
import { Cursor, ProtocolError } from '../wire/varint';
import type { Wire } from '../wire/wire';
import { dashed, type Profile } from './authentication';
import { expectPacket, forgeMarkerIn, VELOCITY_CHANNEL } from './login';

/** Who a proxy says that its player is. */
export interface ForwardedIdentity {
  readonly profile: Profile;
  readonly address: string;
  readonly forgeMarker?: string | undefined;
}

/** The proxy is set up in a way that cannot work. The message is for the operator. */
export class ProxySetupError extends Error {}

const SIGNATURE_BYTES = 32;
/** The later ones add the player's chat key, which unsigned chat has no use for. */
const VELOCITY_VERSION = 1;

function isSame(a: Buffer | string, b: Buffer | string): boolean {
  const digest = (value: Buffer | string): Buffer => createHash('sha256').update(value).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/** Other properties can hold the proxy's secrets, and a profile is shown to every client. */
function skinOf(properties: readonly Fields[]): Profile['properties'] {
  return properties
    .filter((entry) => entry?.name === 'textures' && typeof entry.value === 'string')
    .map(({ name, value, signature }) => ({
      ...{ name, value },
      ...(typeof signature === 'string' && signature && { signature }),
    }));
}

function checkedAddress(text: string): string {
  const address = text.replace(/%.*/, '');
  if (!isIP(address)) throw new ProxySetupError("what it forwarded as the player's address is not one.");
  return address;
}

/** Velocity's modern forwarding: the server asks, and the answer is signed with the secret. */
export async function askVelocity(
  proxy: Wire,
  version: GameVersion,
  secret: string,
): Promise<ForwardedIdentity> {
  if (!version.since('1.13'))
    throw new ProxySetupError('Velocity forwards players from Minecraft 1.13 on. Use "proxy: bungeecord".');
  const request = { messageId: 0, channel: VELOCITY_CHANNEL, data: Buffer.from([VELOCITY_VERSION]) };
  proxy.send(version.codec('login', 'toClient').encode('login_plugin_request', request));
  const { data } = await expectPacket(proxy, version, 'login', 'login_plugin_response');
  if (!Buffer.isBuffer(data) || data.length === 0)
    throw new ProxySetupError('it forwarded no player. Set player-info-forwarding-mode = "modern" there.');
  const payload = data.subarray(SIGNATURE_BYTES);
  if (!isSame(data.subarray(0, SIGNATURE_BYTES), createHmac('sha256', secret).update(payload).digest()))
    throw new ProxySetupError('its forwarding secret is not the one in proxy.secret.');
  const cursor = new Cursor(payload);
  if (cursor.varInt() < VELOCITY_VERSION) throw new ProtocolError('the forwarding has no version');
  const address = checkedAddress(cursor.string());
  const uuid = dashed(payload.toString('hex', cursor.take(16), cursor.offset));
  const name = cursor.string();
  const properties: Fields[] = [];
  for (let left = cursor.varInt(); left > 0; left--)
    properties.push({
      ...{ name: cursor.string(), value: cursor.string() },
      signature: cursor.byte() ? cursor.string() : undefined,
    });
  return { address, profile: { uuid, name, properties: skinOf(properties) } };
}

function listIn(json: string): Fields[] {
  try {
    const value: unknown = JSON.parse(json);
    return Array.isArray(value) ? value : [];
  } catch {
    throw new ProxySetupError("what it forwarded as the player's skin is not JSON.");
  }
}

/** BungeeCord's forwarding, from what follows the host in the handshake. `token` is BungeeGuard's. */
export function readBungeeCord(
  afterHost: readonly string[],
  name: string,
  token: string | undefined,
): ForwardedIdentity {
  const [address, hex, json = '[]'] = afterHost.filter((part) => !part.startsWith('^Floodgate^'));
  if (!address || !hex || !/^[\da-f]{32}$/i.test(hex))
    throw new ProxySetupError('it forwarded no player. Set ip_forward: true there.');
  const properties = listIn(json);
  const valueOf = (key: string): string => String(properties.find((entry) => entry?.name === key)?.value);
  if (token !== undefined && !isSame(valueOf('bungeeguard-token'), token))
    throw new ProxySetupError('its BungeeGuard token is missing, or is not the one in proxy.secret.');
  return {
    address: checkedAddress(address),
    profile: { uuid: dashed(hex), name, properties: skinOf(properties) },
    forgeMarker: forgeMarkerIn(valueOf('extraData').replaceAll('\x01', '\0')),
  };
}
