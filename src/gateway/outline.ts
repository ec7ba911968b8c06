import type { Region } from '../permissions/geometry';
import { outlineMarks } from '../permissions/outline';
import type { Relay } from '../protocol/relay';

interface Viewer {
  readonly world: string;
  readonly relay: Relay;
}

/** A spark lasts about a second. */
const REDRAW_MS = 1_000;
const DRAWINGS = 10;

const timers = new WeakMap<Viewer, NodeJS.Timeout>();

/** Draws an outline that this player alone sees, in place of the last. False if none of it is in sight. */
export function drawOutline(
  player: Viewer,
  world: string,
  region: Region | undefined,
  left = DRAWINGS,
): boolean {
  clearTimeout(timers.get(player));
  if (!region || world !== player.world || !player.relay.view.isPlaced) return false;
  const marks = outlineMarks(region, player.relay.view.position);
  player.relay.output.sparks(marks);
  const again = (): void => {
    if (player.relay.client.isOpen) drawOutline(player, world, region, left - 1);
  };
  if (left > 1) timers.set(player, setTimeout(again, REDRAW_MS).unref());
  return marks.length > 0;
}
