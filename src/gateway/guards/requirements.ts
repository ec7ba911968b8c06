import type { Vec3 } from 'vec3';
import type { Thing } from '../../protocol/catalog';
import type { Player } from '../player';

const VERBS = { break: 'break', place: 'place', interact: 'use', use: 'use' } as const;

/** One node that an action needs, at one position. */
export interface Requirement {
  readonly family: keyof typeof VERBS;
  /** Undefined if it cannot be identified; then every node of the family has to pass. */
  readonly thing: Thing | undefined;
  readonly at: Vec3;
  /** The action most likely does nothing, so a refusal would only be noise. */
  readonly quiet?: boolean;
}

function isMet(player: Player, { family, thing, at }: Requirement): boolean {
  const node = `fe.protection.${family}`;
  return thing ? player.may(`${node}.${thing.path}`, at) : player.passes(player.at(at).checkFamily(node));
}

export function firstUnmet(player: Player, requirements: readonly Requirement[]): Requirement | undefined {
  return requirements.find((requirement) => !isMet(player, requirement));
}

export function sayWhy(player: Player, { family, thing, quiet }: Requirement): void {
  if (!quiet)
    player.refuse(`You may not ${VERBS[family]} ${thing?.name.replaceAll('_', ' ') ?? 'that'} here.`);
}
