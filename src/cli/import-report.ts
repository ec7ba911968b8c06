import { byCause, firstFew } from '../app/causes';
import { type Note, someOf, type Weight, WEIGHTS } from '../importing/notes';

const HEADINGS: Readonly<Record<Weight, string>> = {
  looser: 'Players may do more than before',
  unguarded: 'Nature and mobs are no longer stopped',
  stricter: 'Players may do less than before',
  changed: 'Carried over differently, or left out',
  harmless: 'No change for players',
};
const PLACES_SHOWN = 3;

/** A heading for each weight, worst first, and under it a line for each cause. What is looser gets up to three. */
export function importReport(notes: readonly Note[], source: string, verbose = false): string[] {
  const lineOf = (same: readonly [Note, ...Note[]]): string => {
    const [{ file = source, line, message }] = same;
    const places = someOf([...new Set(same.flatMap(({ place }) => place ?? []))], PLACES_SHOWN);
    return `${file}:${line}: ${places && `${places}: `}${message}`;
  };
  let isCut = false;
  const lines = WEIGHTS.flatMap((weight) => {
    const all = notes.filter((note) => note.weight === weight);
    const body = byCause(all, ({ cause, message }) => cause ?? message).flatMap((alike) => {
      if (verbose) return alike.map((note) => lineOf([note]));
      // Those that differ only in their place share a line.
      const sets = byCause(alike, ({ file, line, place, message }) =>
        place ? message : `${file}:${line}: ${message}`,
      );
      const shown = weight === 'looser' ? 3 : 1;
      isCut ||= sets.length > shown || sets.some(({ length }) => length > PLACES_SHOWN + 1);
      return firstFew(sets.map(lineOf), shown, alike.length);
    });
    return body.length > 0 ? [`${HEADINGS[weight]} (${all.length}):`, ...body] : [];
  });
  return isCut ? [...lines, `--verbose lists all ${notes.length} notes.`] : lines;
}
