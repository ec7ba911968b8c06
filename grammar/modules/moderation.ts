import type { Tagged } from '../tagged';
import type { ModuleGrammar } from './module-grammar';

export type ModerationCommand = Tagged<Record<never, never>>;

export const MODERATION: ModuleGrammar<ModerationCommand> = { roots: () => [], summary: '', examples: {} };
