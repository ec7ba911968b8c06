import type { ModerationCommand } from '../../../../grammar/modules/moderation';
import type { Module } from '../module';

export function open(): Module<ModerationCommand['kind']> {
  return { handlers: {} };
}
