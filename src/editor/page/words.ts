import { allows } from '../../permissions/nodes/nodes';
import type { Cause, NodeRow, Setting, Sight, Who } from '../messages';
import { linkTo } from './route';

const RELATIVE = new Intl.RelativeTimeFormat('en');
const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
  ['second', 1000],
] as const;

/** Such as `in 2 hours`. */
export function fromNow(time: number): string {
  const span = time - Date.now();
  const [unit, size] = UNITS.find(([, length]) => Math.abs(span) >= length) ?? UNITS[3];
  return RELATIVE.format(Math.round(span / size), unit);
}

export function shortZone(zone: string): string {
  return zone.replace(/^minecraft:/, '');
}

/** Such as `group vip in spawn`. */
export function whose({ kind, owner, zone, isDefault }: Cause): string {
  if (isDefault) return `default for ${owner}`;
  return `${kind} ${owner}${zone ? ` in ${shortZone(zone)}` : ''}`;
}

export function toneOf(value: string): 'allowed' | 'denied' {
  return allows(value) ? 'allowed' : 'denied';
}

export function settingOf(row: NodeRow | undefined): Setting {
  return (
    (row?.temporary?.value as Setting | undefined) ??
    (row?.own ? (allows(row.own) ? 'allow' : 'deny') : 'clear')
  );
}

/** As in commands, case does not matter. */
export function named<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
  return items.find((item) => item.name.toLowerCase() === name.toLowerCase());
}

/** The link to a group or a player, if the opener may follow it. */
export function pageOf({ kind, name }: Who, sees: readonly Sight[], zone?: string): string | undefined {
  const view = kind === 'group' ? 'groups' : 'players';
  return sees.includes(view) ? linkTo(view, { name, zone }) : undefined;
}
