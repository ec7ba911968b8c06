/** The command was called wrongly, or cannot work as things are set up. */
export class UsageError extends Error {}
