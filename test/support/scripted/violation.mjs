/** Something that a client may not do. The backend records it, and kicks. */
export class Violation extends Error {}

export function insist(condition, reason) {
  if (!condition) throw new Violation(reason);
}
