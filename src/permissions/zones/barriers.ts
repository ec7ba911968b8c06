import { allows } from '../nodes/nodes';
import type { Decision, PermissionCalculator } from '../resolving/permission-calculator';
import type { Zone } from '../types';
import type { Effect } from './hazard-table';
import { HAZARD_NODES } from './hazards';
import { zoneName } from './zones';

const PREFIX = 'fe.protection.';

interface EffectRules {
  /** Its own nodes, which count in any zone. */
  readonly nodes: readonly string[];
  /** Its own family, which is asked about the block. */
  readonly family?: 'explode' | 'trample';
  /** What a player would need to do the same by hand. It counts only in areas. */
  readonly byHand: readonly ('break' | 'place' | 'damageto' | 'interact')[];
  readonly agent: string;
  readonly plural: string;
}

const BUILD = ['break', 'place'] as const;
const EXPLOSIONS = { nodes: [HAZARD_NODES.explosions], agent: 'The blast', plural: 'Explosions' };

const EFFECTS: Readonly<Record<Effect, EffectRules>> = {
  blast: { ...EXPLOSIONS, family: 'explode', byHand: ['break'] },
  shock: { ...EXPLOSIONS, byHand: ['damageto'] },
  liquid: { nodes: [HAZARD_NODES.liquids], byHand: BUILD, agent: 'The flow', plural: 'Running liquids' },
  fire: {
    nodes: [`${PREFIX}fire.spread`, `${PREFIX}fire.destroy`],
    byHand: BUILD,
    agent: 'Fire',
    plural: 'Fires',
  },
  piston: { nodes: [HAZARD_NODES.pistons], byHand: BUILD, agent: 'The piston', plural: 'Pistons' },
  fall: { nodes: [], byHand: ['place'], agent: 'A falling block', plural: 'Falling blocks' },
  dispense: { nodes: [], byHand: BUILD, agent: 'What it puts out', plural: 'Dispensers' },
  shot: { nodes: [], byHand: ['damageto', 'break', 'interact'], agent: 'A shot', plural: 'Shots' },
  trample: { nodes: [], family: 'trample', byHand: ['break'], agent: 'Your step', plural: 'Heavy steps' },
};

/** In place of a thing's path: none in particular, and one that could be anything. */
export const [NOTHING, UNKNOWN] = ['*', '?'];

/** What a hazard does at one place. */
export interface Impact {
  readonly effect: Effect;
  /** The path of the block or entity that is there. */
  readonly victim: string;
  /** The path of the block that it leaves there. */
  readonly leaves?: string;
}

/** A place that a player's hazard may not reach. */
export interface Barrier {
  readonly effect: Effect;
  /** The player's rights there. */
  readonly calculator: PermissionCalculator;
  readonly decision: Decision;
  /** In blocks, from the start. */
  readonly distance: number;
}

function decisionsOn(calculator: PermissionCalculator, family: string, path: string): Decision[] {
  const stem = `${PREFIX}${family}.`;
  const nodes = path === UNKNOWN ? [stem + NOTHING, ...calculator.keysUnder(stem)] : [stem + path];
  return nodes.map((node) => calculator.check(node));
}

/** The decision that keeps an impact out of the calculator's zones, if one does. */
export function denialOf(
  calculator: PermissionCalculator,
  { effect, victim, leaves = NOTHING }: Impact,
): Decision | undefined {
  const { nodes, family, byHand } = EFFECTS[effect];
  const { zones } = calculator;
  const ofBlock = family ? decisionsOn(calculator, family, victim) : [];
  const own = nodes.length > 0 ? nodes.map((node) => calculator.check(node)) : ofBlock;
  const denied = own.find(({ allowed }) => !allowed);
  if (denied) return denied;

  // A rule that allows the hazard opens its own zone and those around it, but no closed area inside it.
  const rankOf = ({ cause }: Decision): number => (cause?.zone ? zones.indexOf(cause.zone) : zones.length);
  const isLetIn = (denial: Decision): boolean =>
    own.length > 0 && own.every((allow) => allow.cause?.zone && rankOf(allow) <= rankOf(denial));
  for (const decision of ofBlock.filter(({ allowed }) => !allowed)) {
    if (!decision.cause?.protection || !isLetIn(decision)) return decision;
    const cause = calculator.matches(decision.node).find(({ protection }) => !protection);
    if (cause && !allows(cause.rule.value)) return { ...decision, cause };
  }

  if (zones[0]?.kind !== 'area') return undefined;
  for (const direct of byHand) {
    // A ban on one block that holds everywhere does not make an area guarded.
    const isClosed = !calculator.has(`${PREFIX}${direct}.*`);
    const denial = decisionsOn(calculator, direct, direct === 'place' ? leaves : victim).find(
      (each) =>
        !each.allowed && (isClosed || (each.cause?.zone?.kind ?? 'area') === 'area') && !isLetIn(each),
    );
    if (denial) return denial;
  }
  return undefined;
}

/** One sentence, which names the area and the distance. */
export function describeBarrier({ effect, calculator, decision, distance }: Barrier): string {
  const { agent, plural } = EFFECTS[effect];
  const ruled = decision.cause?.zone;
  const zone = (ruled && (ruled.kind === 'area' || distance === 0) ? ruled : calculator.zones[0]) as Zone;
  const name =
    zone.kind === 'area' || zone.kind === 'world' ? `${zone.kind} ${zoneName(zone)}` : 'this world';
  if (distance === 0) return `${plural} are not allowed in ${name}.`;
  return `${agent} could reach ${name}, ${distance} ${distance === 1 ? 'block' : 'blocks'} away.`;
}
