import { type Barrier, describeBarrier, UNKNOWN } from '../../../permissions/zones/barriers';
import { ANY_DEPTH } from '../../../permissions/zones/hazard-table';
import { ReachSurvey } from '../../../permissions/zones/reach-survey';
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

const ANY_REACH = { across: HORIZON + 8, up: HORIZON + 8, down: ANY_DEPTH };

export function surveyFor({ resolver, actor, view }: Player): ReachSurvey {
  return new ReachSurvey(resolver, actor, view.world);
}

function sceneFor(player: Player): Scene {
  const { blocks, entities } = player.view;
  return { survey: surveyFor(player), terrain: new Terrain(blocks), entities };
}

/** Whether it can matter what a player sets going from where they stand. */
export function isNearGuarded(player: Player): boolean {
  const [survey, at] = [surveyFor(player), player.view.position.floored()];
  return (['blast', 'shock', 'liquid', 'fire', 'piston', 'dispense'] as const).some((effect) =>
    survey.isGuarded(at, ANY_REACH, { effect, victim: UNKNOWN, leaves: UNKNOWN }),
  );
}

function tellOfBarrier(player: Player, { deed, quiet }: Attempt, barrier: Barrier): void {
  const reason = describeBarrier(barrier);
  player.context.debug.report(player.name, barrier.decision, reason);
  if (!quiet) player.refuse(`You may not ${deed} here. ${reason}`);
}

/** The first attempt that could reach where it may not. The player is told why. */
export function refuseStart(player: Player, attempts: readonly Attempt[]): Attempt | undefined {
  if (attempts.length === 0) return undefined;
  const scene = sceneFor(player);
  for (const attempt of attempts) {
    attempt.prepare?.(scene.terrain);
    const barrier = barrierTo(scene, attempt);
    if (!barrier) continue;
    tellOfBarrier(player, attempt, barrier);
    return attempt;
  }
  return undefined;
}
