import type { Coordinates, TextEdit } from './values';

export const DIRECTIONS = ['north', 'south', 'east', 'west', 'up', 'down'] as const;

export const FLAGS = [
  'build',
  'containers',
  'animals',
  'switches',
  'doors',
  'entry',
  'pvp',
  'explosions',
  'fire',
  'liquids',
  'pistons',
  'monsters',
  'invincible',
] as const;

/** Names one of the three. */
export interface Trustee {
  player?: string;
  group?: string;
  either?: string;
}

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
  trust: Trustee & { area: string; trusted: boolean };
  owner: Trustee & { area: string; owns: boolean };
  /** With no value it only shows. Null clears. */
  areaFlag: { area: string; flag?: (typeof FLAGS)[number]; value?: boolean | null };
  renameArea: { area: string; name: string };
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
