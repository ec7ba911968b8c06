import { encodeProperties, type Profile, uuidBytes } from './authentication';
import type { Frame } from '../wire/frames';
import type { Codec, Fields, GameVersion } from '../versions/game-version';
import { Cursor, ProtocolError } from '../wire/varint';

const UUID_BYTES = 16;
/** Packets about a player still come after they have left, so the last to leave are remembered. */
const MAX_DEPARTED = 1024;

/** Packets with one UUID near the start, and how to get to it. False if this one has none. */
const SEEKERS: Readonly<Record<string, (cursor: Cursor) => boolean>> = {
  spawn_entity: skipNumber,
  named_entity_spawn: skipNumber,
  tracked_waypoint: (cursor) => skipNumber(cursor) && cursor.byte() !== 0,
};

function skipNumber(cursor: Cursor): boolean {
  cursor.varInt();
  return true;
}

function keyOf(uuid: string): string {
  return uuid.replaceAll('-', '');
}

/**
 * Without forwarding, the backend knows a player by an offline UUID, and clients know them by the real one.
 * Packets are patched in place, since not every one survives being decoded and encoded again.
 */
export class UuidMap {
  private readonly profiles = new Map<string, Profile>();
  private readonly backendUuids = new Map<string, string>();
  /** Oldest first. */
  private readonly departed = new Set<string>();
  private readonly clientbound: Codec;
  private readonly serverbound: Codec;

  constructor(version: GameVersion) {
    this.clientbound = version.codec('play', 'toClient');
    this.serverbound = version.codec('play', 'toServer');
  }

  /** Returns what to call when the player has left. */
  add(backendUuid: string, profile: Profile): () => void {
    const key = keyOf(backendUuid);
    if (key === keyOf(profile.uuid)) return () => undefined;
    this.forget(key);
    this.profiles.set(key, profile);
    this.backendUuids.set(keyOf(profile.uuid), backendUuid);
    return () => {
      if (this.profiles.get(key) === profile) this.departed.add(key);
      const [oldest] = this.departed;
      if (oldest && this.departed.size > MAX_DEPARTED) this.forget(oldest);
    };
  }

  /** The backend's name for a UUID that a client has sent. */
  backendUuidOf(uuid: string): string {
    return this.backendUuids.get(keyOf(uuid)) ?? uuid;
  }

  /** A play packet as a client must get it, or undefined if it is right as it is. */
  toClient(frame: Frame): Buffer | undefined {
    if (this.profiles.size === 0) return undefined;
    const name = this.clientbound.names[frame.id] ?? '';
    const seek = SEEKERS[name];
    try {
      if (seek) return this.patch(frame, seek, (key) => this.profiles.get(key)?.uuid);
      return name === 'player_info' || name === 'player_remove' ? this.patchList(frame.body()) : undefined;
    } catch (error) {
      // The client may well read what we could not.
      if (error instanceof ProtocolError) return undefined;
      throw error;
    }
  }

  /** The same for the backend. No other state has a packet with as high an id as spectate's. */
  toBackend(frame: Frame): Buffer | undefined {
    if (this.profiles.size === 0 || this.serverbound.names[frame.id] !== 'spectate') return undefined;
    return this.patch(
      frame,
      () => true,
      (key) => this.backendUuids.get(key),
    );
  }

  private forget(key: string): void {
    const real = keyOf(this.profiles.get(key)?.uuid ?? '');
    // After a change of name, the account has a newer entry.
    if (keyOf(this.backendUuids.get(real) ?? '') === key) this.backendUuids.delete(real);
    this.profiles.delete(key);
    this.departed.delete(key);
  }

  private patch(
    frame: Frame,
    seek: (cursor: Cursor) => boolean,
    translate: (key: string) => string | undefined,
  ): Buffer | undefined {
    const body = frame.body();
    const cursor = new Cursor(body);
    if (!skipNumber(cursor) || !seek(cursor)) return undefined;
    const at = cursor.take(UUID_BYTES);
    const uuid = translate(body.toString('hex', at, cursor.offset));
    return uuid
      ? Buffer.concat([body.subarray(0, at), uuidBytes(uuid), body.subarray(cursor.offset)])
      : undefined;
  }

  private patchList(body: Buffer): Buffer | undefined {
    const { action, data, players } = this.clientbound.decode(body);
    const isAdding = action === 'add_player' || action?.add_player === true;
    const parts: Buffer[] = [];
    const cursor = new Cursor(body);
    let copied = 0;
    for (const uuid of (players ?? data.map((entry: Fields) => entry.uuid)) as string[]) {
      const profile = this.profiles.get(keyOf(uuid));
      const at = profile ? body.indexOf(uuidBytes(uuid), copied) : -1;
      if (!profile || at < 0) continue;
      parts.push(body.subarray(copied, at), uuidBytes(profile.uuid));
      copied = cursor.offset = at + UUID_BYTES;
      if (!isAdding) continue;
      // On every version, the name and the properties come next. A skin from a plugin is left alone.
      cursor.string();
      const nameEnd = cursor.offset;
      if (cursor.varInt() !== 0) continue;
      parts.push(body.subarray(copied, nameEnd), encodeProperties(profile));
      copied = cursor.offset;
    }
    return parts.length > 0 ? Buffer.concat([...parts, body.subarray(copied)]) : undefined;
  }
}
