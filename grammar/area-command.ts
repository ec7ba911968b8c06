import type { Coordinates, TextEdit } from './values';

export const DIRECTIONS = ['north', 'south', 'east', 'west', 'up', 'down'] as const;

/** What `/area` and the selection commands can say. */
export interface AreaCommands {
  defineArea: {
    /** The name of a new area, or else the area to reshape. */
    name?: string;
    area?: string;
    shape?: string;
    corners?: { from: Coordinates; to: Coordinates; world?: string };
    /** Each word is a point, X,Z. The last may be a world. */
    polygon?: { bottom: number; top: number; words: string[] };
  };
  protect: { area: string };
  unprotectArea: { area: string };
  /** Names one of `player`, `group` and `either`. */
  trust: { area: string; trusted: boolean; player?: string; group?: string; either?: string };
  showArea: { area: string };
  deleteArea: { area: string };
  listAreas: { page?: number };
  areaInfo: { area?: string };
  selectArea: { area: string };
  areaMessage: { area: string; when: 'entry' | 'exit'; text: TextEdit };
  areaPriority: { area: string; priority?: number };
  wand: object;
  selectPolygon: object;
  corner: { corner: 1 | 2; point?: Coordinates };
  expand: { blocks: number; direction?: (typeof DIRECTIONS)[number] };
  expandY: object;
  deselect: object;
}
