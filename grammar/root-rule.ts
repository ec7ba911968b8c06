import { areaCommand, selectionCommand } from './area-rules';
import type { Command } from './command';
import { MODULE_RULES } from './modules';
import { permCommand } from './perm-rules';
import { after, oneOf, rule } from './rule';
import { ARG } from './tokens';

const roleVerb = oneOf('roleVerb', ['assign', 'remove']);

const roleCommand = rule('roleCommand', ($) => {
  $.word('role', 'roles.manage');
  return $.choice<Command>(1, [
    () => ({
      kind: 'assignRole',
      assign: $.call(roleVerb) === 'assign',
      targets: $.arg(ARG.targets),
      role: $.arg(ARG.role),
    }),
    after($, 'list', undefined, () => ({ kind: 'listRoles', player: $.arg(ARG.player) })),
    after($, 'reload', undefined, () => ({ kind: 'reloadRoles' })),
  ]);
});

export const anyCommand = rule('anyCommand', ($) =>
  $.choice<Command>(1, [
    () => $.call(permCommand),
    () => $.call(areaCommand),
    () => $.call(selectionCommand),
    () => $.call(roleCommand),
    after($, 'promote', 'fe.perm.promote', () => ({
      kind: 'promote',
      player: $.arg(ARG.player),
      group: $.arg(ARG.group),
    })),
    after($, 'afk', 'fe.commands.afk', () => ({ kind: 'afk' })),
    after($, 'spawn', 'fe.teleport.spawn', () => ({ kind: 'goToSpawn' })),
    ...[...MODULE_RULES.values()].map((commands) => () => $.call(commands)),
  ]),
);
