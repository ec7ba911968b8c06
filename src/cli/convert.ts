import { join } from 'node:path';
import { settleOn } from '../app/backends/uuid-check';
import { UsageError } from '../app/usage-error';
import { requireFolder } from '../app/server-dir';
import { openAloud } from '../app/workspace';
import { openSocket } from '../backend/connect';
import { count } from '../commands/reply';
import type { Account } from '../storage/accounts';
import { ServerFolder } from '../storage/server-folder';
import { applyConversion, type Conversion, planConversion } from '../storage/uuid-conversion';
import { EXIT } from './exit';
import { printable } from './terminal';

export interface ConvertOptions {
  readonly dir: string;
  readonly dryRun?: boolean;
  readonly overwrite?: boolean;
  readonly skip?: boolean;
}

/** A running server would write the old files back. */
async function requireStopped({ properties }: ServerFolder): Promise<void> {
  const port = Number(properties.get('server-port')) || 25565;
  const host = properties.get('server-ip')?.trim().replace('0.0.0.0', '') || '127.0.0.1';
  const socket = await openSocket({ host, port }).catch(() => undefined);
  socket?.destroy();
  if (socket) throw new UsageError(`The server is running on port ${port}. Stop it first.`);
}

async function accountsInStore(dir: string): Promise<Account[]> {
  const { store } = await openAloud(dir, undefined, 'read');
  const read = (): Account[] =>
    [...store.model.subjects.players()].flatMap(({ name, uuid }) => (name && uuid ? { name, uuid } : []));
  try {
    return await (store.onDemand?.withEveryone(read) ?? read());
  } finally {
    await store.close();
  }
}

function summaryOf({ renames, lists }: Conversion): string {
  const players = new Set(renames.map(({ name }) => name)).size;
  return [
    `${count(renames.length, 'file')} of ${count(players, 'player')}`,
    ...lists.map(({ file, changed }) => `${changed} in ${file}`),
  ].join(', ');
}

/** Moves players' files and the game's lists to the other kind of UUID. */
export async function convert(to: string, { dir, dryRun, overwrite, skip }: ConvertOptions): Promise<number> {
  if (to !== 'offline' && to !== 'online')
    throw new UsageError(`Convert to "offline" or "online", not "${to}".`);
  requireFolder(dir);
  const folder = new ServerFolder(dir);
  if (folder.properties.size === 0) throw new UsageError(`${folder.root} has no server.properties.`);
  if (skip) {
    if (!dryRun) await settleOn(folder, to);
    console.log('Nothing was converted. Players whose files have the other kind of UUID start afresh.');
    return EXIT.done;
  }
  if (!dryRun) await requireStopped(folder);
  const conversion = planConversion(folder, to, await accountsInStore(dir), overwrite ?? false);
  const { renames, lists, left } = conversion;
  for (const [who, why] of left) console.log(printable(`${who} is left out: ${why}.`));
  if (dryRun) {
    for (const { name, from, to } of renames)
      console.log(`${name}: ${folder.nameOf(from)} -> ${folder.nameOf(to)}`);
    console.log(`Would convert ${summaryOf(conversion)}. Nothing was changed.`);
  } else {
    const backup = join(folder.instance, 'conversions', new Date().toISOString().replaceAll(':', '-'));
    await applyConversion(folder, conversion, backup);
    await settleOn(folder, to);
    const copies = renames.length + lists.length > 0 ? ` The old files are in ${folder.nameOf(backup)}.` : '';
    console.log(`Converted ${summaryOf(conversion)}.${copies}`);
  }
  return left.size > 0 ? EXIT.refused : EXIT.done;
}
