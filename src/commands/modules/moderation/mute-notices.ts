import type { Resolver } from '../../../permissions/resolving/resolver';
import type { Sanction } from '../../../permissions/subjects/sanctions';
import type { PlayerSender } from '../../context';
import { done, failure } from '../../reply';
import { termsOf } from '../../sanction-terms';
import { sanctionOn } from './sanctions';

/** A timer cannot wait for years. */
const LONGEST_WAIT_MS = 86_400_000;

/** Tells players when a mute starts and ends, whichever gateway or hand edit it came from. */
export class MuteNotices {
  private readonly told = new Map<PlayerSender, { mute?: Sanction; timer?: NodeJS.Timeout }>();

  constructor(private readonly resolver: Resolver) {}

  follow(sender: PlayerSender): void {
    this.told.set(sender, {});
    this.update(sender);
  }

  update(sender: PlayerSender): void {
    const last = this.told.get(sender);
    if (!last) return;
    clearTimeout(last.timer);
    const mute = sanctionOn(this.resolver.model, sender.player.actor, 'mute');
    const wait = mute && Math.min(mute.ends - Date.now(), LONGEST_WAIT_MS);
    this.told.set(sender, { mute, timer: mute && setTimeout(() => this.update(sender), wait).unref() });
    if (mute?.ends === last.mute?.ends && mute?.reason === last.mute?.reason) return;
    sender.tell(mute ? failure`You are muted ${termsOf(mute)}` : done`Your mute is over.`);
  }

  forget(sender: PlayerSender): void {
    clearTimeout(this.told.get(sender)?.timer);
    this.told.delete(sender);
  }
}
