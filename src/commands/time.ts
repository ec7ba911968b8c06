import { formatEnd } from '../permissions/subjects/temporary';
import { CommandError, type Span } from './reply';

const SECOND = 1000;
const DAY = 86_400 * SECOND;
const LONGEST = 3650 * DAY;
const UNITS: readonly (readonly [letter: string, spellings: RegExp, ms: number])[] = [
  ['w', /^w(eeks?)?$/, 7 * DAY],
  ['d', /^d(ays?)?$/, DAY],
  ['h', /^h(ours?|rs?)?$/, 3600 * SECOND],
  ['m', /^m(in(ute)?s?)?$/, 60 * SECOND],
  ['s', /^s(ec(ond)?s?)?$/, SECOND],
];

/** When something that starts now ends. It is rounded up, as ends are kept to the second. */
export function endAfter(duration: string): number {
  let total = 0;
  const rest = duration
    .toLowerCase()
    .replace(/(\d+(?:\.\d+)?)\s*([a-z]+)\s*/g, (_, amount: string, unit: string) => {
      total += Number(amount) * (UNITS.find(([, spellings]) => spellings.test(unit))?.[2] ?? NaN);
      return '';
    });
  if (rest === '' && total >= SECOND && total <= LONGEST)
    return Math.ceil((Date.now() + total) / SECOND) * SECOND;
  throw new CommandError(
    `"${duration.slice(0, 40)}" is not a length of time. Write it as 45s, 30m, 2h, 30d, 2w or 1d12h, up to ten years.`,
  );
}

/** The two largest units, such as `1d 12h`. */
function roughly(ms: number): string {
  const parts = UNITS.slice(1).map(([letter, , size], i, units) => {
    const amount = Math.floor((ms % (units[i - 1]?.[2] ?? Infinity)) / size);
    return amount > 0 ? `${amount}${letter}` : '';
  });
  const first = parts.findIndex(Boolean);
  return first < 0
    ? '0s'
    : parts
        .slice(first, first + 2)
        .join(' ')
        .trim();
}

export function timeLeft(ends: number): Span {
  return { text: `until ${formatEnd(ends)} (${roughly(ends - Date.now())} left)`, color: 'yellow' };
}

/** The end of a command that gives something for as long as a grant lasts. Empty for none. */
export function forTimeLeft(grant: { readonly ends: number } | undefined): string {
  // Ends are rounded up to the second, and the rest is cut off here.
  return grant ? ` for ${roughly(Math.max(SECOND, grant.ends - Date.now())).replace(' ', '')}` : '';
}

export function timeSince(at: number): Span {
  return {
    text: `${formatEnd(at).replace('T', ' ')}`,
    color: 'dark_gray',
    hover: `${roughly(Date.now() - at)} ago`,
  };
}
