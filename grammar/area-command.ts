import type { Coordinates, TextEdit } from './values';

export const DIRECTIONS = ['north', 'south', 'east', 'west', 'up', 'down'] as const;

/** What `/area` and the selection commands can say. */
export interface AreaCommands {
  defineArea: {
    name: string;
    replace: boolean;
    shape?: string;
    corners?: { from: Coordinates; to: Coordinates; world?: string };
  };
  deleteArea: { area: string };
  listAreas: { page?: number };
  areaInfo: { area?: string };
  selectArea: { area: string };
  areaMessage: { area: string; when: 'entry' | 'exit'; text: TextEdit };
  areaPriority: { area: string; priority?: number };
  wand: object;
  corner: { corner: 1 | 2; point?: Coordinates };
  expand: { blocks: number; direction?: (typeof DIRECTIONS)[number] };
  expandY: object;
  deselect: object;
}
