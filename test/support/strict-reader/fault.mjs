/** Something in a packet that a real client would refuse, or could not show. */
export class Fault extends Error {}

export function insist(condition, reason) {
  if (!condition) throw new Fault(reason);
}
