import { allows, KEYS } from '../permissions/nodes';
import { parseSpawn, type Pose } from '../permissions/spawn-location';
import { setsSpawn } from '../protocol/block-habits';
import { inBackground } from './background-work';
import type { Player } from './player';

/** How far from a bed or an anchor the game can put a player who respawns at it. */
const BED_REACH = 3;

/** Sends a player to their spawn at first join and after dying. */
export class Spawning {
  private due?: { readonly to: Pose; readonly unlessAtBed: boolean };
  private isFirstJoin: boolean;

  constructor(
    private readonly player: Player,
    isNew: boolean,
  ) {
    this.isFirstJoin = isNew;
  }

  /** The zone where the player died decides, so the rule is read before they leave it. */
  leavingWorld(): void {
    if (this.player.view.isDead) this.plan(allows(this.player.at().text(KEYS.spawnBed) ?? 'true'));
  }

  /** Called whenever the player may have arrived. */
  advance(): void {
    const { view } = this.player;
    if (!view.isPlaced || (!this.isFirstJoin && !this.due)) return;
    if (this.isFirstJoin) this.plan(false);
    this.isFirstJoin = false;
    const atBed = this.due?.unlessAtBed ? this.isAtBed() : false;
    if (!this.due || atBed === undefined) return;
    if (!atBed) inBackground(this.player, 'set the spawn', this.player.teleport(this.due.to));
    this.due = undefined;
  }

  private plan(unlessAtBed: boolean): void {
    const to = parseSpawn(this.player.at().text(KEYS.spawn) ?? '');
    this.due = to && { to, unlessAtBed };
  }

  /** No packet says that a player has a bed, so we look where the server put them. Undefined until we can see. */
  private isAtBed(): boolean | undefined {
    const { blocks, position } = this.player.view;
    const offsets = Array.from({ length: BED_REACH * 2 + 1 }, (_, i) => i - BED_REACH);
    const columns = offsets.flatMap((dx) => offsets.map((dz) => position.floored().offset(dx, 0, dz)));
    if (!columns.every((column) => blocks.isLoaded(column))) return undefined;
    const near = columns.flatMap((column) =>
      [-2, -1, 0, 1].flatMap((dy) => blocks.at(column.offset(0, dy, 0)) ?? []),
    );
    return near.some(setsSpawn);
  }
}
