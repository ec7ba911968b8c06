import { formatted } from '../../commands/format-codes';
import { KEYS } from '../../permissions/nodes/nodes';
import { zoneName } from '../../permissions/zones/zones';
import type { Zone } from '../../permissions/types';
import type { Player } from '../player';

/** By id, since a reload makes new objects of the same zones. */
function without(zones: readonly Zone[], others: readonly Zone[]): Zone[] {
  return zones.filter(({ id }) => !others.some((other) => other.id === id));
}

/** Notices a player crossing borders, and shows the entry and exit messages. */
export class ZoneTracker {
  private zones: readonly Zone[] = [];
  private world = '';
  private x = NaN;
  private y = NaN;
  private z = NaN;

  constructor(private readonly player: Player) {}

  /** Whether the player is in another block than when this was last asked. */
  isInNewBlock(): boolean {
    const { world, position } = this.player.view;
    const { x, y, z } = position.floored();
    if (x === this.x && z === this.z && y === this.y && world === this.world) return false;
    [this.world, this.x, this.y, this.z] = [world, x, y, z];
    return true;
  }

  /** Returns whether the player's zones have changed. */
  update(): boolean {
    if (!this.player.view.isPlaced) return false;
    const { zones } = this.player.at();
    if (zones === this.zones) return false;
    const [left, entered] = [without(this.zones, zones), without(zones, this.zones).reverse()];
    this.zones = zones;
    for (const { id } of left) this.announce(this.player.resolver.model.zone(id), KEYS.zoneExit);
    for (const zone of entered) this.announce(zone, KEYS.zoneEntry);
    return left.length + entered.length > 0;
  }

  private announce(zone: Zone | undefined, key: string): void {
    if (!zone || zone.kind === 'server' || zone.kind === 'member') return;
    const text = this.player.resolver.in(this.player.actor, [zone]).text(key);
    if (text) this.player.tell(formatted(text));
    this.player.context.crossed?.(this.player, zoneName(zone), key === KEYS.zoneEntry);
  }
}
