import type { Entity } from '../../protocol/view/entities';
import type { Player } from '../player';
import type { Disarmer } from './disarmer';
import { ENTITY_HAZARDS } from './entity-hazards';
import { Sighting } from './sighting';
import { grown } from './spots';

/** In chunks: the farthest that a server shows lit TNT. */
const VIEW_DISTANCE = 10;
const CHUNK = 16;

/** Makes one player's connection the gateway's eyes. Without a console, nothing could be done about what they see. */
export class Lookout {
  private revision = -1;
  private chunk = '';

  constructor(
    private readonly player: Player,
    private readonly disarmer: Disarmer,
  ) {}

  spawned(entity: Entity): void {
    const hazard = ENTITY_HAZARDS.get(entity.type);
    if (hazard && this.player.context.backend.hasConsole) this.disarmer.watch(this.player, entity, hazard);
  }

  rulesMayDiffer(): void {
    const { resolver, view } = this.player;
    if (resolver.revision === this.revision) return;
    this.revision = resolver.revision;
    for (const { watcher } of view.entities.all()) if (watcher instanceof Sighting) watcher.look();
    this.chunk = '';
    this.arrived();
  }

  /** Near a guarded place, a client cannot hide what it sets off by asking to see little. */
  arrived(): void {
    const { view, relay, context } = this.player;
    if (!context.backend.hasConsole) return;
    const { x, z } = view.position;
    const chunk = `${view.world} ${Math.floor(x / CHUNK)} ${Math.floor(z / CHUNK)}`;
    if (chunk === this.chunk || !view.isPlaced) return;
    this.chunk = chunk;
    const column = { low: { x, y: -Infinity, z }, high: { x, y: Infinity, z } };
    const isNear = this.disarmer.places.hasAnyIn(view.world, grown(column, (VIEW_DISTANCE + 1) * CHUNK));
    relay.viewDistance.setLeast(isNear ? VIEW_DISTANCE : 0);
  }
}
