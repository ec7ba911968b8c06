import type { Validator } from './types';

/** The default: the rules, and then the level. */
export const rulesValidator: Validator = { has: ({ byRules }) => byRules };

/** Ignores the rules. A node with no level takes level 4. */
export const levelValidator: Validator = {
  has: ({ source, requiredLevel = 4 }) => source.level >= requiredLevel,
};
