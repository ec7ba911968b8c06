import type { Command } from '../../../grammar/command';
import type { ModuleCommand } from '../../../grammar/modules';
import type { Handler } from '../context';
import { afk } from './afk';
import { AREA_HANDLERS } from './areas';
import { editor } from './editor';
import { log, undo } from './inspect/history';
import { search } from './inspect/search';
import { moveOnTrack, setTrack, showTracks } from './subjects/tracks';
import {
  copyGroup,
  createGroup,
  deleteGroup,
  groupPriority,
  inherit,
  membership,
  promote,
} from './subjects/groups';
import { help } from './help';
import { explain, test } from './inspect/explain';
import { debug, page, reload, save } from './inspect/inspect';
import { why } from './inspect/why';
import { list } from './inspect/lists';
import { describe, listPresets, presetInfo, usePreset } from './subjects/presets';
import { assignRole, listRoles, reloadRoles } from './subjects/roles';
import { affix, denyDefault, setRules, value } from './subjects/rules';

import { goToSpawn, spawn } from './subjects/spawn';
import { members, rules, subjectInfo } from './subjects/subject-views';

export const HANDLERS: { readonly [Kind in Exclude<Command, ModuleCommand>['kind']]: Handler<Kind> } = {
  ...{ info: subjectInfo, rules, members, list },
  ...{ setRules, value, affix, denyDefault, spawn },
  ...{ createGroup, deleteGroup, groupPriority, inherit, membership, promote, copyGroup },
  ...{ log, undo, search, showTracks, setTrack, moveOnTrack },
  ...{ test, explain, why, help, debug, page, save, reload, editor },
  ...AREA_HANDLERS,
  ...{ assignRole, listRoles, reloadRoles },
  ...{ describe, listPresets, presetInfo, usePreset },
  ...{ afk, goToSpawn },
};
