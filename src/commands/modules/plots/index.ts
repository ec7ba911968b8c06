import type { PlotCommand } from '../../../../grammar/modules/plots';
import type { Module } from '../module';

export function open(): Module<PlotCommand['kind']> {
  return { handlers: {} };
}
