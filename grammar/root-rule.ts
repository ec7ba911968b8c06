import { areaCommand, selectionCommand } from './area-rules';
import type { Command } from './command';
import { permCommand } from './perm-rules';
import { after, rule } from './rule';
import { ARG } from './tokens';

export const anyCommand = rule('anyCommand', ($) =>
  $.choice<Command>(1, [
    () => $.call(permCommand),
    () => $.call(areaCommand),
    () => $.call(selectionCommand),
    after($, 'promote', 'fe.perm.promote', () => ({
      kind: 'promote',
      player: $.arg(ARG.player),
      group: $.arg(ARG.group),
    })),
    after($, 'afk', 'fe.commands.afk', () => ({ kind: 'afk' })),
    after($, 'spawn', 'fe.teleport.spawn', () => ({ kind: 'goToSpawn' })),
  ]),
);
