import type { Command } from '../../../grammar/command';
import type { Handler, ModuleHooks } from '../context';

/**
 * Commands that a setting turns on. They take their node where the player stands, and no check of a delegate's edit
 * follows: each handler answers for what it writes.
 */
export interface Module<Kind extends Command['kind'] = never> extends ModuleHooks {
  readonly handlers: { readonly [Each in Kind]: Handler<Each> };
}
