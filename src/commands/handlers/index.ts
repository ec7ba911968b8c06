import type { Command } from '../../../grammar/command';
import type { Handler } from '../context';
import { afk } from './afk';
import { AREA_HANDLERS } from './area-handlers';
import { editor } from './editor';
import { log, undo } from './history';
import { search } from './search';
import { moveOnTrack, setTrack, showTracks } from './tracks';
import { copyGroup, createGroup, deleteGroup, groupPriority, inherit, membership, promote } from './groups';
import { debug, explain, page, reload, save, test } from './inspect';
import { list } from './lists';
import { describe, listPresets, presetInfo, usePreset } from './presets';
import { assignRole, listRoles, reloadRoles } from './roles';
import { affix, denyDefault, setRules, value } from './rules';

import { goToSpawn, spawn } from './spawn';
import { members, rules, subjectInfo } from './subject-views';

export const HANDLERS: { readonly [Kind in Command['kind']]: Handler<Kind> } = {
  ...{ info: subjectInfo, rules, members, list },
  ...{ setRules, value, affix, denyDefault, spawn },
  ...{ createGroup, deleteGroup, groupPriority, inherit, membership, promote, copyGroup },
  ...{ log, undo, search, showTracks, setTrack, moveOnTrack },
  ...{ test, explain, debug, page, save, reload, editor },
  ...AREA_HANDLERS,
  ...{ assignRole, listRoles, reloadRoles },
  ...{ describe, listPresets, presetInfo, usePreset },
  ...{ afk, goToSpawn },
};
