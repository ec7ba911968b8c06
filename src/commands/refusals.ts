import type { Decision } from '../permissions/resolving/permission-calculator';
import type { Zone } from '../permissions/types';

const MAX_PLAYERS = 500;
const MAX_REFUSALS = 5;

export interface Refusal {
  /** What the player was told. */
  readonly reason: string;
  /** Unset if no rule was asked, as when they were too fast. */
  readonly decision?: Decision;
  /** The innermost zone where they stood. */
  readonly zone?: Zone;
  readonly at: number;
  readonly times: number;
}

/** Any command's arguments may be private, as those of /login and /msg are. */
export function withoutArguments(node: string): string {
  return /^command\.[^.]{0,40}/i.exec(node)?.[0] ?? node;
}

/** The latest refusals of the players who were refused last, in memory only. They outlast a logout. */
export class RefusalLog {
  private readonly byPlayer = new Map<string, readonly Refusal[]>();

  add(uuid: string, reason: string, checked?: Decision, zone?: Zone): void {
    const decision = checked && {
      node: withoutArguments(checked.node),
      allowed: checked.allowed,
      cause: checked.cause,
      byValidator: checked.byValidator,
    };
    const earlier = this.of(uuid);
    const same = earlier.find(
      (each) => each.reason === reason && each.zone === zone && each.decision?.node === decision?.node,
    );
    const latest = { reason, decision, zone, at: Date.now(), times: (same?.times ?? 0) + 1 };
    this.byPlayer.delete(uuid);
    this.byPlayer.set(uuid, [latest, ...earlier.filter((each) => each !== same)].slice(0, MAX_REFUSALS));
    if (this.byPlayer.size > MAX_PLAYERS) this.byPlayer.delete(this.byPlayer.keys().next().value as string);
  }

  /** Newest first. */
  of(uuid: string): readonly Refusal[] {
    return this.byPlayer.get(uuid) ?? [];
  }
}
