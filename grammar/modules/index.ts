import { rule } from '../rule';
import { MODERATION, type ModerationCommand } from './moderation';
import type { ModuleGrammar } from './module-grammar';
import { type PlotCommand, PLOTS } from './plots';
import { TELEPORT, type TeleportCommand } from './teleport';

export type ModuleCommand = PlotCommand | TeleportCommand | ModerationCommand;

export const MODULE_GRAMMARS: Readonly<Record<string, ModuleGrammar<ModuleCommand>>> = {
  plots: PLOTS,
  teleport: TELEPORT,
  moderation: MODERATION,
};

/** With this before it, a module's command is reached although the server or a plugin has taken its name. */
export const OWN_PREFIX = 'zonewarden:';

export function withoutOwnPrefix(line: string): string {
  return line.replace(/^\s*zonewarden:/i, '');
}

/** A rule for each module, by its name. */
export const MODULE_RULES = new Map(
  Object.entries(MODULE_GRAMMARS).map(([name, grammar]) => [
    name,
    rule(name, ($) => $.choice<ModuleCommand>(1, grammar.roots($))),
  ]),
);
