import type { ActionOf } from '../../protocol/packets/actions';
import { Catalog, type Thing } from '../../protocol/versions/catalog';
import { materialOf } from '../../protocol/versions/item-materials';
import type { Verdict } from '../../protocol/relay/relay-listener';
import { inBackground } from '../background-work';
import type { Player } from '../player';
import { aimRequirements } from './aim';
import { enforce, putRight } from './blocks';
import { guardThrow } from './hazards/shots';
import { barredLanding, refuseEntry } from './keep-out';
import { firstUnmet, type Requirement, sayWhy } from './requirements';

const RETRY_MS = 1_000;

export function guardItemUse(player: Player, action: ActionOf<'use-item'>, canRefresh: boolean): Verdict {
  const { view } = player;
  const item = view.inventory.held(action.hand);
  if (item === null) return 'pass';
  const material = item && materialOf(Catalog.of(view.version), item);
  const barred = barredLanding(player, action, material ? material.teleports : 'unknown');
  if (barred) {
    if (canRefresh && view.inventory.isStale) return 'refresh';
    refuseEntry(player, barred);
    return putRight(player, action, []);
  }
  const thrown = guardThrow(player, action, canRefresh);
  if (thrown !== 'pass') return thrown === 'drop' ? putRight(player, action, []) : thrown;
  const aimed = !material || material.aimed ? aimRequirements(view, action, item, material) : [];
  const use: Requirement = { family: 'use', thing: item, at: view.position.floored() };
  const verdict = enforce(player, action, [use, ...aimed], canRefresh);
  // A second bucket, sent before the server answers, would reach past the source that the first has taken.
  if (verdict === 'pass') for (const { family, at } of aimed) if (family === 'break') view.blocks.doubt(at);
  return verdict;
}

/** A creative client fills its own slots, so this is where a banned item would come from. */
export function guardConjuring(player: Player, { stack }: ActionOf<'conjure'>): Verdict {
  if (stack.item === null) return 'pass';
  const at = player.view.position;
  const unmet = firstUnmet(
    player,
    (['exist', 'inventory'] as const).map((family): Requirement => ({
      family,
      thing: stack.item ?? undefined,
      at,
    })),
  );
  if (!unmet) return 'pass';
  sayWhy(player, unmet);
  player.relay.requestInventory();
  return 'drop';
}

/** Drops the items that a player may not carry, and destroys those that may not exist. */
export class BannedItems {
  private readonly triedAt = new Map<number, number>();

  constructor(private readonly player: Player) {}

  /** Looks through the whole inventory, if any rule could ban something here. */
  search(): void {
    const { view, relay } = this.player;
    const calculator = this.player.at();
    if (
      !view.isPlaced ||
      ['exist', 'inventory'].every((family) => calculator.checkFamily(`fe.protection.${family}`).allowed)
    )
      return;
    // The answer comes back through `inspect`.
    if (view.inventory.isStale) relay.requestInventory();
    else for (const [slot, item] of view.inventory.items()) this.inspect(item, slot);
  }

  inspect(item: Thing, slot: number): void {
    const { player } = this;
    // Slot 0 only shows what could be crafted.
    if (!player.view.isPlaced || slot === 0) return;
    const family = (['exist', 'inventory'] as const).find(
      (name) => !player.has(`fe.protection.${name}.${item.path}`),
    );
    // The server's answer to a drop lists the inventory again, which must not start a loop.
    if (!family || Date.now() - (this.triedAt.get(slot) ?? 0) < RETRY_MS) return;
    this.triedAt.set(slot, Date.now());
    player.may(`fe.protection.${family}.${item.path}`);
    sayWhy(player, { family, thing: item, at: player.view.position });
    if (family === 'inventory' || !player.context.backend.hasConsole) return player.relay.dropSlot(slot);
    const order = {
      kind: 'remove-item',
      player: player.name,
      item: item.name,
      metadata: Number(item.path.split('.')[2] ?? 0),
    } as const;
    inBackground(player, 'remove a banned item', player.order(order));
  }
}
