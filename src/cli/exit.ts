export const EXIT = { done: 0, refused: 1, unusable: 2 } as const;
