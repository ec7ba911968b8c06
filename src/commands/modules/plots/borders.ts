import type { Model } from '../../../permissions/model';
import { plotOwnerName } from '../../../permissions/zones/plots';
import type { PlayerSender } from '../../context';
import { info, link } from '../../reply';
import { plotAt } from './find';

const QUIET_MS = 30_000;

interface Visit {
  /** Whose land the player is on. */
  owner?: string;
  readonly toldAt: Map<string, number>;
}

/** Tells players whose land they enter and leave. Someone who walks along a border is told each thing once. */
export class Borders {
  private readonly visits = new WeakMap<PlayerSender, Visit>();

  moved(model: Model, sender: PlayerSender): void {
    const plot = plotAt(model, sender.player.pose);
    const owner = plot && plotOwnerName(model, plot);
    const visit: Visit = this.visits.get(sender) ?? { toldAt: new Map() };
    const before = visit.owner;
    if (owner === before) return;
    this.visits.set(sender, Object.assign(visit, { owner }));

    const now = Date.now();
    for (const [told, at] of visit.toldAt) if (now - at >= QUIET_MS) visit.toldAt.delete(told);
    const name = owner ?? before ?? '';
    const news = `${owner ? 'Entering' : 'Leaving'} ${name === sender.player.name ? 'your land' : `the land of ${name}`}.`;
    if (visit.toldAt.has(news)) return;
    visit.toldAt.set(news, now);
    sender.tell(info`${{ text: news, color: 'gray' }}${owner ? info` ${link('[info]', '/plot info')}` : []}`);
  }
}
