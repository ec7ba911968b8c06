import type { GameVersion } from '../versions/game-version';
import { Cursor, encodeVarInt } from '../wire/varint';

/** What a server assumes of a client that has sent no settings. */
const UNSTATED = {
  ...{ locale: 'en_us', viewDistance: 2, chatFlags: 0, chatColors: true, skinParts: 0, mainHand: 1 },
  ...{ enableTextFiltering: false, enableServerListing: false, particleStatus: 'all' },
};

/**
 * A server sends a client only the entities within the view distance that the client asks for. This can ask for
 * more in its name. The client still draws only as far as it chose.
 */
export class ViewDistance {
  private least = 0;
  /** The client's last settings, without the packet's id, which differs by state. */
  private settings?: Buffer;

  constructor(
    private readonly version: GameVersion,
    private readonly sendInPlay: (body: Buffer) => void,
  ) {}

  /** Takes a client's settings packet, and gives what the server is to get. */
  fromClient(body: Buffer): Buffer {
    const cursor = new Cursor(body);
    cursor.varInt();
    this.settings = Buffer.from(body.subarray(cursor.offset));
    return Buffer.concat([body.subarray(0, cursor.offset), this.raised(this.settings)]);
  }

  /** In chunks. 0 leaves it to the client. */
  setLeast(least: number): void {
    if (least === this.least) return;
    const codec = this.version.codec('play', 'toServer');
    const id = encodeVarInt(codec.names.indexOf('settings'));
    if (this.version.since('1.20.2'))
      this.settings ??= codec.encode('settings', UNSTATED).subarray(id.length);
    const before = this.settings && this.raised(this.settings);
    this.least = least;
    const after = this.settings && this.raised(this.settings);
    if (after && !before?.equals(after)) this.sendInPlay(Buffer.concat([id, after]));
  }

  private raised(settings: Buffer): Buffer {
    const copy = Buffer.from(settings);
    const cursor = new Cursor(copy);
    cursor.string();
    const at = cursor.take(1);
    copy.writeInt8(Math.max(copy.readInt8(at), this.least), at);
    return copy;
  }
}
