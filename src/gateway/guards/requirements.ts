import type { Vec3 } from 'vec3';
import type { Decision } from '../../permissions/resolving/permission-calculator';
import { zoneName } from '../../permissions/zones/zones';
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

/** Undefined for a thing that cannot be identified. */
function nodeOf({ family, thing }: Requirement): string | undefined {
  return family === 'sleep' ? 'fe.protection.sleep' : thing && `fe.protection.${family}.${thing.path}`;
}

export function decide(player: Player, requirement: Requirement): Decision {
  const [calculator, node] = [player.at(requirement.at), nodeOf(requirement)];
  return node ? calculator.check(node) : calculator.checkFamily(`fe.protection.${requirement.family}`);
}

export function meets(player: Player, requirement: Requirement, isShown: boolean): boolean {
  const node = nodeOf(requirement);
  if (node) return isShown ? player.may(node, requirement.at) : player.has(node, requirement.at);
  const decision = decide(player, requirement);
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

/** Names the area, if it is its protection that refuses. */
export function refuseFor(player: Player, reason: string, decision: Decision): void {
  const { cause } = decision;
  const zone = cause?.protection && cause.protection !== 'trust' && cause.zone;
  const kind = zone && zone.kind === 'area' ? 'Area' : 'World';
  player.refuse(zone ? `${reason} ${kind} ${zoneName(zone)} is protected.` : reason, decision);
}

export function sayWhy(player: Player, requirement: Requirement): void {
  const { family, thing, quiet } = requirement;
  if (quiet) return;
  const reason = `You may not ${VERBS[family]} ${thing?.name.replaceAll('_', ' ') ?? 'that'} here.`;
  refuseFor(player, reason, decide(player, requirement));
}
