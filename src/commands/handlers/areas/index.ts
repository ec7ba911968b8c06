import type { AreaCommands } from '../../../../grammar/area-command';
import type { Handler } from '../../context';
import {
  areaInfo,
  areaMessage,
  areaPriority,
  defineArea,
  deleteArea,
  listAreas,
  renameArea,
  selectArea,
  showArea,
} from './areas';
import { areaFlag } from './flags';
import { areaOwner, protectArea, trustInArea, unprotectArea } from './protect';
import { corner, deselect, expand, expandY, selectPolygon, wand } from './selection';

export const AREA_HANDLERS: { readonly [Kind in keyof AreaCommands]: Handler<Kind> } = {
  ...{ defineArea, deleteArea, listAreas, areaInfo, selectArea, areaMessage, areaPriority },
  ...{
    protect: protectArea,
    unprotectArea,
    trust: trustInArea,
    owner: areaOwner,
    areaFlag,
    renameArea,
    showArea,
  },
  ...{ wand, selectPolygon, corner, expand, expandY, deselect },
};
