import type { AreaCommands } from '../../../grammar/area-command';
import type { Handler } from '../context';
import { areaInfo, areaMessage, areaPriority, defineArea, deleteArea, listAreas, selectArea } from './areas';
import { corner, deselect, expand, expandY, wand } from './selection';

export const AREA_HANDLERS: { readonly [Kind in keyof AreaCommands]: Handler<Kind> } = {
  ...{ defineArea, deleteArea, listAreas, areaInfo, selectArea, areaMessage, areaPriority },
  ...{ wand, corner, expand, expandY, deselect },
};
