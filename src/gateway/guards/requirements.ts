import type { Vec3 } from 'vec3';
import type { Thing } from '../../protocol/versions/catalog';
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
  ...{ borrow: 'move the book on the', write: 'write on', handle: 'use that on' },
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
  /** Only the server works out this effect, so the client has nothing to take back. */
  readonly indirect?: boolean;
}

/** A banned item takes a moment to remove, and must not be used meanwhile. */
const BANS = ['exist', 'inventory'] as const;

function meets(player: Player, { family, thing, at }: Requirement, isShown: boolean): boolean {
  const stem = `fe.protection.${family}`;
  const node = family === 'sleep' ? stem : thing && `${stem}.${thing.path}`;
  if (node) return isShown ? player.may(node, at) : player.has(node, at);
  const decision = player.at(at).checkFamily(stem);
  return isShown ? player.passes(decision) : decision.allowed;
}

function isMet(player: Player, requirement: Requirement): boolean {
  const bans = requirement.family === 'use' ? BANS : [];
  const ban = bans
    .map((family): Requirement => ({ ...requirement, family, at: player.view.position }))
    .find((each) => !meets(player, each, false));
  return meets(player, ban ?? requirement, true);
}

export function firstUnmet(player: Player, requirements: readonly Requirement[]): Requirement | undefined {
  return requirements.find((requirement) => !isMet(player, requirement));
}

export function sayWhy(player: Player, { family, thing, quiet }: Requirement): void {
  if (!quiet)
    player.refuse(`You may not ${VERBS[family]} ${thing?.name.replaceAll('_', ' ') ?? 'that'} here.`);
}
