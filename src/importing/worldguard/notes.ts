import type { Note } from '../importer';

const MAX_NAMES = 8;

export function someOf(names: readonly string[]): string {
  const more = names.length - MAX_NAMES;
  return more > 1 ? `${names.slice(0, MAX_NAMES).join(', ')} and ${more} more` : names.join(', ');
}

/** Says each thing once, with the places that it is true of. */
export class Notes {
  private readonly byMessage = new Map<string, { line: number; places: Set<string> }>();

  add(line: number, place: string, message: string): void {
    const known = this.byMessage.get(message) ?? { line, places: new Set() };
    known.line = Math.min(known.line, line);
    this.byMessage.set(message, known);
    known.places.add(place);
  }

  all(): Note[] {
    return [...this.byMessage].map(([message, { line, places }]) => ({
      line,
      message: `${someOf([...places])}: ${message}`,
      inFull: `${[...places].join(', ')}: ${message}`,
    }));
  }
}
