/** About a tenth of a millisecond of work. */
const WRITES_PER_TURN = 6;

const waiting = new Set<() => void>();

function writeSome(): void {
  let count = 0;
  for (const write of waiting) {
    if (count++ === WRITES_PER_TURN) return void setImmediate(writeSome);
    waiting.delete(write);
    write();
  }
}

/**
 * Writing to a socket is the gateway's largest cost, and a line of chat is one write for every player. These wait in
 * line, so that players' own actions are read in between, and what comes for a player meanwhile leaves in the same write.
 */
export function writeInTurn(write: () => void): void {
  if (waiting.size === 0) setImmediate(writeSome);
  waiting.add(write);
}
