import type { Model } from '../model';
import { KEYS } from '../nodes/nodes';
import { parseUuid } from '../subjects/subjects';
import type { AreaZone, PlayerIdentity, Zone } from '../types';

export const PLOT_LIMITS = {
  count: 'fe.economy.plot.limit.count',
  ground: 'fe.economy.plot.limit.size',
  shortest: 'fe.economy.plot.size.min',
  longest: 'fe.economy.plot.size.max',
  fromPlots: 'fe.economy.plot.distance.plots',
  fromSpawn: 'fe.economy.plot.distance.spawn',
} as const;

const LIMIT_KEYS: ReadonlySet<string> = new Set(Object.values(PLOT_LIMITS));

/** Kept on `_ALL_`, as ForgeEssentials does, so a network's gateway knows it without loading the owner. */
export function isPlot(model: Model, zone: Zone): zone is AreaZone {
  return zone.kind === 'area' && model.value(model.everyone, KEYS.plotOwner, zone) !== undefined;
}

/** Undefined for a plot of the server's own, which ForgeEssentials can have. */
export function plotOwnerId(model: Model, zone: Zone): string | undefined {
  return parseUuid(model.value(model.everyone, KEYS.plotOwner, zone) ?? '');
}

export function plotOwnerName(model: Model, zone: Zone): string {
  const uuid = plotOwnerId(model, zone);
  if (!uuid)
    return model.value(model.everyone, KEYS.plotOwner, zone) === 'SERVER' ? 'the server' : 'an unknown owner';
  const known = model.subjects.exact({ kind: 'player', uuid })?.name;
  return known || model.value(model.everyone, KEYS.plotOwnerName, zone) || uuid;
}

/** An owner has rules in each of their plots, so no other area is read. */
export function plotsOf(model: Model, { uuid }: PlayerIdentity): AreaZone[] {
  const zones = (uuid && model.subjects.exact({ kind: 'player', uuid })?.rules.keys()) || [];
  return [...zones].filter((zone) => isPlot(model, zone)).filter((zone) => plotOwnerId(model, zone) === uuid);
}

export function parseLimit(text: string): number | undefined {
  return /^\s*\d{1,15}\s*$/.test(text) ? Number(text) : undefined;
}

/** What is wrong with the value of one of the plots' keys, if anything. */
export function plotDoubt(key: string, value: string): string | undefined {
  if (LIMIT_KEYS.has(key) && parseLimit(value) === undefined)
    return `${key} is a whole number, not "${value}". No one whom it applies to can claim`;
  if (key === KEYS.plotOwner && value !== 'SERVER' && !parseUuid(value))
    return `${key} is a player's UUID, not "${value}"`;
  return undefined;
}
