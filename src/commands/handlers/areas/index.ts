import type { AreaCommands } from '../../../../grammar/area-command';
import type { Handler } from '../../context';
import {
  areaInfo,
  areaMessage,
  areaPriority,
  defineArea,
  deleteArea,
  listAreas,
  selectArea,
  showArea,
} from './areas';
import { protect, trustInArea, unprotectArea } from './protect';
import { corner, deselect, expand, expandY, selectPolygon, wand } from './selection';

export const AREA_HANDLERS: { readonly [Kind in keyof AreaCommands]: Handler<Kind> } = {
  ...{ defineArea, deleteArea, listAreas, areaInfo, selectArea, areaMessage, areaPriority },
  ...{ protect, unprotectArea, trust: trustInArea, showArea },
  ...{ wand, selectPolygon, corner, expand, expandY, deselect },
};
