import type { Frame } from '../wire/frames';
import { Cursor } from '../wire/varint';

/** Whether a custom_payload is on a channel whose messages a backend's plugins take for the proxy's own. */
export function isOnProxyChannel(frame: Frame): boolean {
  const cursor = new Cursor(frame.body());
  cursor.varInt();
  return /^(bungeecord(:|$)|velocity:)/i.test(cursor.string());
}
