import type { Pose } from '../../../permissions/zones/spawn-location';
import { nameProblem, type Waypoint } from '../../../permissions/zones/waypoints';
import { CommandError, info, type Line, link } from '../../reply';

export function newName(typed: string, what: string): string {
  const name = typed.toLowerCase();
  const problem = nameProblem(name);
  if (problem) throw new CommandError(`"${typed.slice(0, 40)}" cannot be the name of a ${what}: ${problem}.`);
  return name;
}

export function poseOf({ name, pose }: Waypoint): Pose {
  if (pose) return pose;
  throw new CommandError(`What is stored for ${name} is not a location. Set it again, or ask an operator.`);
}

/** A click on its name goes there. */
export function waypointLine(command: string, { name, pose }: Waypoint): Line {
  const where = pose
    ? `${[pose.x, pose.y, pose.z].map(Math.floor).join(' ')} in ${pose.world.replace('minecraft:', '')}`
    : 'not a location';
  return info`${link(name, `/${command} ${name}`)}: ${where}`;
}
