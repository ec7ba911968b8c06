/** What a note means for players, worst first. */
export const WEIGHTS = ['looser', 'unguarded', 'stricter', 'changed', 'harmless'] as const;

export type Weight = (typeof WEIGHTS)[number];

/** Something that was left out, or was carried over in another form. */
export interface Note {
  readonly weight: Weight;
  /** Set where the import reads several files. */
  readonly file?: string;
  readonly line: number;
  /** The region, group or user that it is about. */
  readonly place?: string;
  readonly message: string;
  /** Shared by the notes that the report counts together. Without it, the message is. */
  readonly cause?: string;
}

export interface Position {
  readonly file?: string;
  readonly line: number;
}

export function someOf(names: readonly string[], shown = 8): string {
  const more = names.length - shown;
  return more > 1 ? `${names.slice(0, shown).join(', ')} and ${more} more` : names.join(', ');
}

export class Notes {
  private readonly notes = new Map<string, Note>();

  /** A note that has been made before is made once. */
  add(
    weight: Weight,
    { file, line }: Position,
    place: string | undefined,
    message: string,
    cause?: string,
  ): void {
    this.notes.set([file, line, place, message].join('\n'), { weight, file, line, place, message, cause });
  }

  all(): Note[] {
    return [...this.notes.values()];
  }
}
