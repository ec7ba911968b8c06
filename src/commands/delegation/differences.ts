import { KEYS } from '../../permissions/nodes/nodes';
import { audienceOf } from '../../permissions/subjects/audiences';
import { OVERRIDE_PROTECTION } from '../../permissions/nodes/search-keys';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import { EFFECT_KEYS } from '../../permissions/zones/zone-effects';
import { type Answer, DENIED, type Query } from './answers';

/** What a player does to a place. The rest of the nodes are about the player. */
const AREA_RULES =
  /^fe\.protection\.(break|place|interact|use|craft|damageto|pvp|sleep|borrow|write|handle|mobspawn|explosion|explode|fire|liquids|pistons|trample|overrideprotection)(\.|$)/;
/** What protecting an area leaves to operators. */
const BUILDING = /^fe\.protection\.(break|place|overrideprotection)(\.|$)/;

/** Properties that only ever harm, so that losing one is no loss. */
export const PENALTIES: ReadonlySet<string> = new Set([
  ROLE_KEYS.mute,
  EFFECT_KEYS.damage,
  `${EFFECT_KEYS.damage}.interval`,
]);

/** One answer, on each side of an edit. */
export interface Difference extends Query {
  readonly before: Answer;
  readonly after: Answer;
}

export function isByFlag({ cause }: Answer): boolean {
  return cause?.protection !== undefined && cause.protection !== 'trust';
}

export function isByProtection({ cause }: Answer): boolean {
  return cause !== null && (cause.protection ?? audienceOf(cause.subject)) !== undefined;
}

/**
 * Positive if the answer is better for the player. An allow at a higher priority is better too, as is a denial at a
 * lower one: it changes the answer for someone who is in another group as well. So one plain member of each group
 * can stand for every mix of groups.
 */
function improvement({ before, after }: Difference): number {
  if (after.access !== before.access) return after.access - before.access;
  // Protection comes before every group, so no mix of them answers otherwise.
  if (after.priority === before.priority || isByProtection(before) || isByProtection(after)) return 0;
  return after.priority > before.priority === (after.access !== DENIED) ? 1 : -1;
}

function changesProperty({ node, before, after }: Difference): boolean {
  // A zone's command runs again on entering each zone that sets it.
  const runsAgain = node === EFFECT_KEYS.command && before.cause?.zone?.id !== after.cause?.zone?.id;
  return before.value !== after.value || runsAgain;
}

/** Whether the delegate has to have what the edit gives. There is no telling if a property's new text is better. */
export function gives(difference: Difference): boolean {
  const { node, isProperty, before, after } = difference;
  if (isProperty) return changesProperty(difference) || before.priority !== after.priority;
  // Ending an area's protection returns the bypass to those who have it everywhere else.
  return improvement(difference) > 0 && !(node === OVERRIDE_PROTECTION && isByProtection(before));
}

/** Whether this very player is worse off, or is moved or changed in a way that they may not want. */
export function harms(difference: Difference): boolean {
  const { node, isProperty, before, after } = difference;
  if (!isProperty) return after.access < before.access;
  return changesProperty(difference) && !(PENALTIES.has(node) && after.value === undefined);
}

/** Whether it could harm someone who is in other groups as well. */
export function mayHarm(difference: Difference): boolean {
  return difference.isProperty ? gives(difference) : improvement(difference) < 0;
}

/** An area's own business binds whoever enters it: what may be done to it, and where in it they respawn. */
export function isAreaRule({ node, before, after }: Difference, forOperator: boolean): boolean {
  const [wasInArea, isInArea] = [before, after].map(({ cause }) => cause?.zone?.kind === 'area');
  if (node === KEYS.spawn || node === KEYS.spawnBed)
    return isInArea ? after.staysInArea === true : wasInArea === true && after.priority <= before.priority;
  if (after.cause?.protection === 'entry') return !forOperator;
  // Without their trust, operators are back under the rules that hold for them outside.
  const endsProtection = isByProtection(before) && !isInArea;
  const isKept = forOperator && BUILDING.test(node) && !endsProtection;
  return (wasInArea || isInArea) === true && AREA_RULES.test(node) && !isKept;
}
