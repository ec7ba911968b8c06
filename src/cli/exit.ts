export const EXIT = { done: 0, refused: 1, unusable: 2 } as const;

/** The command was called wrongly, or cannot work as things are set up. */
export class UsageError extends Error {}
