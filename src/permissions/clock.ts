/** Goes up whenever anything that a decision depends on changes, so that a cache needs one comparison. */
export const clock = { now: 0 };
