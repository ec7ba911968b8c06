import { allows, nodeKey } from '../../permissions/nodes/nodes';
import type { Match } from '../../permissions/resolving/match';
import type { Decision, PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { audienceOf } from '../../permissions/subjects/audiences';
import type { Zone } from '../../permissions/types';
import { HAZARD_NODES } from '../../permissions/zones/hazards';
import { BUILDING } from '../../permissions/zones/protection';
import type { Harm } from './entity-hazards';

const [BREAK, PLACE] = BUILDING;
const EXPLODE = 'fe.protection.explode.*';
const ENDERMAN = 'fe.protection.mobspawn.enderman';

/** Every node whose rules can decide a harm. */
export const HARM_NODES: Readonly<Record<Harm, readonly string[]>> = {
  blast: [HAZARD_NODES.explosions, EXPLODE],
  fire: [HAZARD_NODES.fire],
  landing: [PLACE],
  theft: [BREAK, ENDERMAN],
};

export const HARMS = Object.keys(HARM_NODES) as Harm[];

/** Where a hazard started. */
export interface Origin {
  readonly zones: readonly Zone[];
  /** The protected one among them that decides. */
  readonly home: Zone | undefined;
}

function isForVisitors({ subject }: Match): boolean {
  return subject.kind === 'group' && audienceOf(subject) !== undefined;
}

/** A denial that holds for the trusted too. */
function deniedToAll(anyone: PermissionCalculator, node: string): Decision | undefined {
  const cause = anyone.has(node) ? undefined : anyone.matches(node).find((match) => !isForVisitors(match));
  return cause && !allows(cause.rule.value) ? { node, allowed: false, cause } : undefined;
}

/** The decision that keeps a harm from a place, if one does. Without an origin, it comes from outside. */
export function refusalOf(harm: Harm, anyone: PermissionCalculator, origin?: Origin): Decision | undefined {
  const decision = anyone.check(HARM_NODES[harm][0] as string);
  const { allowed, cause, node } = decision;
  // Letting explosions into an area lets them break its blocks, so protection has no second say.
  const ofBlocks = harm === 'blast' ? deniedToAll(anyone, EXPLODE) : undefined;
  if (allowed || !cause?.zone) return ofBlocks;
  const isProtection = isForVisitors(cause);
  if (harm === 'theft') {
    const spawning = anyone.check(ENDERMAN);
    const isWanted = spawning.allowed && nodeKey(spawning.cause?.rule.node ?? '').endsWith('.enderman');
    return isProtection && !isWanted ? decision : undefined;
  }
  const startedThere = isProtection ? cause.zone === origin?.home : origin?.zones.includes(cause.zone);
  // A block that falls within a zone was already there, whoever may build in it.
  if (harm === 'landing') return startedThere ? undefined : decision;
  return isProtection && startedThere ? (deniedToAll(anyone, node) ?? ofBlocks) : decision;
}
