import type { Tagged } from '../tagged';
import type { ModuleGrammar } from './module-grammar';

export type PlotCommand = Tagged<Record<never, never>>;

export const PLOTS: ModuleGrammar<PlotCommand> = { roots: () => [], summary: '', examples: {} };
