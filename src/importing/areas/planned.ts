import type { Region } from '../../permissions/zones/geometry';
import type { Protectable } from '../../permissions/zones/protection';
import type { Position } from '../notes';

/** The plugins whose data becomes areas, each with what is added to an area's name where that is taken. */
export const AREA_SUFFIXES = { worldguard: '_wg', griefprevention: '_gp' } as const;

export type AreaPlugin = keyof typeof AREA_SUFFIXES;

/** What a zone was made of: one region or claim, or one piece of the place where several overlap. */
export interface Source {
  readonly ids: readonly string[];
  readonly piece: number;
}

export interface PlannedZone extends Position {
  readonly source: Source;
  /** Undefined for the world. */
  readonly shape: Region | undefined;
  /** In the plan's model. The pieces of an overlap share one. */
  readonly zone: Protectable;
}
