export type Harm = 'blast' | 'fire' | 'landing' | 'theft';

/** What an entity can do to a place. */
export interface EntityHazard {
  readonly harm: Harm;
  /** In blocks. */
  readonly reach: number;
  /** The part of its reach that is to spare, and so how far it may move between two looks. */
  readonly margin?: number;
  /** Players set it going, so one that starts in a protected area counts as the doing of someone trusted there. */
  readonly canBeOwn: boolean;
  /** It can be shot or dropped, and so can be a whole step past where the server last showed it. */
  readonly isThrown?: boolean;
}

/** A server shows a fireball's place every 10 ticks, in which it flies 19 blocks, and an order takes a few more. */
const FLIGHT = 24;
/** How far a mob gets before it is looked at again, and an order has arrived. */
const STRIDE = 3;

/** A blast hurts up to twice its power away. */
export const ENTITY_HAZARDS: ReadonlyMap<string | undefined, EntityHazard> = new Map([
  ['tnt', { harm: 'blast', reach: 8, canBeOwn: true, isThrown: true }],
  // At its greatest speed.
  ['tnt_minecart', { harm: 'blast', reach: 23, margin: 1, canBeOwn: true }],
  // As if it were charged, which lightning can do at any moment.
  ['creeper', { harm: 'blast', reach: 12 + STRIDE, margin: STRIDE, canBeOwn: false }],
  ['fireball', { harm: 'blast', reach: 2 + FLIGHT, canBeOwn: false }],
  ['small_fireball', { harm: 'fire', reach: 1 + FLIGHT, canBeOwn: true }],
  ['wither', { harm: 'blast', reach: 14, margin: 1, canBeOwn: true }],
  ['wither_skull', { harm: 'blast', reach: 2 + FLIGHT, canBeOwn: true }],
  ['enderman', { harm: 'theft', reach: 2 + STRIDE, margin: 1, canBeOwn: false }],
  ['falling_block', { harm: 'landing', reach: 0, canBeOwn: true, isThrown: true }],
]);
