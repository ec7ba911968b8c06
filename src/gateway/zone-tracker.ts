import { formatted } from '../commands/format-codes';
import { KEYS } from '../permissions/nodes';
import { zoneName } from '../permissions/zones';
import type { Zone } from '../permissions/types';
import type { Player } from './player';

/** Notices a player crossing borders, and shows the entry and exit messages. */
export class ZoneTracker {
  private ids: readonly number[] = [];
  private block = '';

  constructor(private readonly player: Player) {}

  /** Whether the player is in another block than when this was last asked. */
  isInNewBlock(): boolean {
    const { world, position } = this.player.view;
    const block = `${world} ${Math.floor(position.x)} ${Math.floor(position.y)} ${Math.floor(position.z)}`;
    if (block === this.block) return false;
    this.block = block;
    return true;
  }

  /** Returns whether the player's zones have changed. */
  update(): boolean {
    if (!this.player.view.isPlaced) return false;
    const { zones } = this.player.at();
    const ids = zones.map(({ id }) => id);
    const left = this.ids.filter((id) => !ids.includes(id));
    const entered = zones.filter(({ id }) => !this.ids.includes(id)).reverse();
    this.ids = ids;
    for (const id of left) this.announce(this.player.resolver.model.zone(id), KEYS.zoneExit);
    for (const zone of entered) this.announce(zone, KEYS.zoneEntry);
    return left.length + entered.length > 0;
  }

  private announce(zone: Zone | undefined, key: string): void {
    if (!zone || zone.kind === 'server' || zone.kind === 'member') return;
    const text = this.player.resolver.in(this.player.actor, [zone]).text(key);
    if (text) this.player.tell(formatted(text));
    this.player.surroundings.crossed?.(this.player, zoneName(zone), key === KEYS.zoneEntry);
  }
}
