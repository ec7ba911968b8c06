export interface Coordinates {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Text to set, null to clear, or undefined to show what is there. */
export type TextEdit = string | null | undefined;
