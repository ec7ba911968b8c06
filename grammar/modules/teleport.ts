import type { Tagged } from '../tagged';
import type { ModuleGrammar } from './module-grammar';

export type TeleportCommand = Tagged<Record<never, never>>;

export const TELEPORT: ModuleGrammar<TeleportCommand> = { roots: () => [], summary: '', examples: {} };
