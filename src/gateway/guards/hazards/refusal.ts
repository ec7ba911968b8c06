import type { Vec3 } from 'vec3';
import { type Barrier, describeBarrier, UNKNOWN } from '../../../permissions/zones/barriers';
import { ANY_DEPTH } from '../../../permissions/zones/hazard-table';
import { ReachSurvey } from '../../../permissions/zones/reach-survey';
import { WorkLimit } from '../../commands/work-limit';
import type { Player } from '../../player';
import { barrierTo, HORIZON, type Scene, type Start } from './reach';
import { Terrain } from './terrain';

/** A start, with the words for what the player did. */
export interface Attempt extends Start {
  /** Follows "You may not". */
  readonly deed: string;
  /** The action most likely does nothing, so a refusal would only be noise. */
  readonly quiet?: boolean;
  /** Makes the terrain what it will be after the action. */
  prepare?(terrain: Terrain): void;
}

const workLimits = new WeakMap<Player, WorkLimit>();
const ANY_REACH = { across: HORIZON + 8, up: HORIZON + 8, down: ANY_DEPTH };

export function surveyFor({ resolver, actor, view }: Player): ReachSurvey {
  return new ReachSurvey(resolver, actor, view.world);
}

function sceneFor(player: Player): Scene {
  const { blocks, entities } = player.view;
  return { survey: surveyFor(player), terrain: new Terrain(blocks), entities };
}

/** Whether it can matter what a player sets going near a point; by default, where they stand. */
export function isNearGuarded(player: Player, near: Vec3 = player.view.position): boolean {
  const [survey, at] = [surveyFor(player), near.floored()];
  return (['blast', 'shock', 'liquid', 'fire', 'piston', 'dispense'] as const).some((effect) =>
    survey.isGuarded(at, ANY_REACH, { effect, victim: UNKNOWN, leaves: UNKNOWN }),
  );
}

function tellOfBarrier(player: Player, { deed, quiet }: Attempt, barrier: Barrier): void {
  const reason = describeBarrier(barrier);
  player.context.debug.report(player.name, barrier.decision, reason);
  if (!quiet) player.refuse(`You may not ${deed} here. ${reason}`, barrier.decision);
}

/** Undefined, with the player told, if they have had their share of the processor. */
export function withinLimit<T>(player: Player, work: () => T): T | undefined {
  const limit = workLimits.get(player) ?? new WorkLimit();
  workLimits.set(player, limit);
  const outcome = limit.run(work);
  if (outcome === undefined) player.refuse('You are doing that too fast for it to be checked.');
  return outcome;
}

/** The first attempt that could reach where it may not. The player is told why. */
export function refuseStart(player: Player, attempts: readonly Attempt[]): Attempt | undefined {
  if (attempts.length === 0) return undefined;
  const scene = sceneFor(player);
  const isBarred = (attempt: Attempt): boolean => {
    attempt.prepare?.(scene.terrain);
    const barrier = barrierTo(scene, attempt);
    if (barrier) tellOfBarrier(player, attempt, barrier);
    return barrier !== undefined;
  };
  return attempts[withinLimit(player, () => attempts.findIndex(isBarred)) ?? 0];
}
