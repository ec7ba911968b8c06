import type { TeleportCommand } from '../../../../grammar/modules/teleport';
import type { Module } from '../module';

export function open(): Module<TeleportCommand['kind']> {
  return { handlers: {} };
}
