import { join } from 'node:path';
import { PLAYER_BANS_FILE, readList, WHITELIST_FILE } from '../../storage/access-lists';
import { replaceFile } from '../../storage/durable';
import { OPS_FILE } from '../../storage/operators';
import { changedAt, pathOf, playerFilesIn, type UuidKind, uuidKindOf } from '../../storage/player-files';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import { UsageError } from '../usage-error';
import { checksAccounts, warn } from './setup-warnings';

export function uuidKindFor(settings: Settings, forwarding: Settings['forwarding']): UuidKind {
  return forwarding !== 'none' && checksAccounts(settings) ? 'online' : 'offline';
}

/** The files that were there when this was written have been converted, or given up. */
function markerOf(folder: ServerFolder, kind: UuidKind): string {
  return join(folder.instance, `settled-on-${kind}-uuids`);
}

export function settleOn(folder: ServerFolder, kind: UuidKind): Promise<void> {
  return replaceFile(markerOf(folder, kind), `${new Date().toISOString()}\n`);
}

function lastSavedUnder(folder: ServerFolder, kind: UuidKind): { players: number; at: number } {
  const saves = playerFilesIn(folder).filter(
    ({ uuid, ending }) => ending === '.dat' && uuidKindOf(uuid) === kind,
  );
  const times = [...saves.map(pathOf), markerOf(folder, kind)].map(changedAt);
  return { players: saves.length, at: times.reduce((a, b) => Math.max(a, b)) };
}

/**
 * What would stop matching if the server named its players by `kind`. `isRefusal` is set if the server last ran
 * the other way: otherwise these are leftovers.
 */
export function uuidMismatch(
  folder: ServerFolder,
  kind: UuidKind,
): { text: string; isRefusal: boolean } | undefined {
  const other = kind === 'online' ? 'offline' : 'online';
  const [wanted, stranded] = [lastSavedUnder(folder, kind), lastSavedUnder(folder, other)];
  const isStranded = ({ uuid = '' }): boolean => uuidKindOf(uuid) === other;
  const losses = [
    [stranded.players, "players' saved data"],
    ...[PLAYER_BANS_FILE, WHITELIST_FILE, OPS_FILE].map(
      (file) => [readList(folder, file).filter(isStranded).length, `in ${file}`] as const,
    ),
  ].flatMap(([count, what]) => (count ? `${count} ${what}` : []));
  const isRefusal = stranded.players > 0 && stranded.at > wanted.at;
  if (losses.length === 0 || (!isRefusal && changedAt(markerOf(folder, kind)) > 0)) return undefined;
  const knows = kind === 'online' ? "by their account's UUID" : 'by a UUID that is made from their name';
  return {
    isRefusal,
    text:
      `the server will know players ${knows}, and these have the other kind: ${losses.join(', ')}. ` +
      `Stop the server, and run "zonewarden convert ${kind}". To go on without them, run "zonewarden convert ${kind} --skip".`,
  };
}

export function requireMatchingUuids(folder: ServerFolder, kind: UuidKind): void {
  const mismatch = uuidMismatch(folder, kind);
  if (mismatch?.isRefusal) throw new UsageError(`Not started: ${mismatch.text}`);
  if (mismatch) warn([mismatch.text]);
}
