import type { Vec3 } from 'vec3';
import type { Decision } from '../../permissions/standpoint';
import type { Thing } from '../../protocol/catalog';
import type { Player } from '../player';

const VERBS = {
  ...{
    break: 'break',
    place: 'place',
    interact: 'use',
    'interact.entity': 'use',
    damageto: 'hit',
    use: 'use',
  },
  ...{ craft: 'craft', inventory: 'carry', exist: 'have', sleep: 'sleep in' },
};

/** One node that an action needs, at one position. */
export interface Requirement {
  readonly family: keyof typeof VERBS;
  /** Undefined if it cannot be identified; then every node of the family has to pass. */
  readonly thing: Thing | undefined;
  readonly at: Vec3;
  /** The action most likely does nothing, so a refusal would only be noise. */
  readonly quiet?: boolean;
}

function decide(player: Player, { family, thing, at }: Requirement): Decision {
  const node = `fe.protection.${family}`;
  if (family === 'sleep') return player.at(at).check(node);
  return thing ? player.at(at).check(`${node}.${thing.path}`) : player.at(at).checkFamily(node);
}

function isMet(player: Player, requirement: Requirement): boolean {
  // A banned item takes a moment to remove, and must not be used meanwhile.
  const bans = requirement.family === 'use' ? (['exist', 'inventory'] as const) : [];
  const ban = bans
    .map((family) => decide(player, { ...requirement, family, at: player.view.position }))
    .find(({ allowed }) => !allowed);
  return player.passes(ban ?? decide(player, requirement));
}

export function firstUnmet(player: Player, requirements: readonly Requirement[]): Requirement | undefined {
  return requirements.find((requirement) => !isMet(player, requirement));
}

export function sayWhy(player: Player, { family, thing, quiet }: Requirement): void {
  if (!quiet)
    player.refuse(`You may not ${VERBS[family]} ${thing?.name.replaceAll('_', ' ') ?? 'that'} here.`);
}
