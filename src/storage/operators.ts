import { createHash } from 'node:crypto';
import { isOffline } from '../permissions/subjects/subject-directory';
import { parseUuid } from '../permissions/subjects/subjects';
import type { PlayerIdentity } from '../permissions/types';
import { replaceFile } from './durable';
import { JsonFile, type JsonNode } from './formats/json';
import { DataError, type Problem } from './problems';
import type { ServerFolder } from './server-folder';

export const OPS_FILE = 'ops.json';

interface Operator extends PlayerIdentity {
  readonly level: number;
  readonly bypassesPlayerLimit: boolean;
}

/** The UUID that a server in offline mode gives a name. */
export function offlineUuid(name: string): string {
  const hash = createHash('md5').update(`OfflinePlayer:${name}`).digest();
  hash.writeUInt8((hash.readUInt8(6) & 0x0f) | 0x30, 6);
  hash.writeUInt8((hash.readUInt8(8) & 0x3f) | 0x80, 8);
  return parseUuid(hash.toString('hex')) as string;
}

/** An offline UUID only repeats the name, so it does not tie an entry to an account. */
function accountOf({ uuid, name }: PlayerIdentity): string | undefined {
  return isOffline({ uuid }) && name ? undefined : uuid;
}

function isSamePlayer(entry: PlayerIdentity, player: PlayerIdentity): boolean {
  if (entry.uuid && entry.uuid === player.uuid) return true;
  if (entry.name === undefined || (accountOf(entry) && accountOf(player))) return false;
  return isOffline(player)
    ? entry.name === player.name
    : entry.name.toLowerCase() === player.name?.toLowerCase();
}

function readOperator(json: JsonFile, node: JsonNode): Operator {
  const fields = json.fields(node, 'each operator');
  const text = (key: string): string | undefined => {
    const field = fields.get(key);
    return (field && json.scalar(field, key).trim()) || undefined;
  };
  const [name, written, level = '4'] = [text('name'), text('uuid'), text('level')];
  const uuid = written && parseUuid(written);
  if (written && !uuid) json.fail(fields.get('uuid') ?? node, `"${written}" is not a UUID`);
  if (!uuid && !name) json.fail(node, 'an operator needs a "name" or a "uuid"');
  if (!/^[0-4]$/.test(level))
    json.fail(fields.get('level') ?? node, `the level must be 0 to 4, not ${level}`);
  const bypassesPlayerLimit = text('bypassesplayerlimit')?.toLowerCase() === 'true';
  return { uuid, name, level: Number(level), bypassesPlayerLimit };
}

/** The server's ops.json, in vanilla's format. */
export class Operators {
  onChange?: () => void;
  /** Names that count as level 4 without being in the file, which belongs to an outside server. */
  readonly forThisRun = new Set<string>();
  private entries: readonly Operator[] = [];
  private saving: Promise<unknown> = Promise.resolve();

  constructor(private readonly folder: ServerFolder) {
    this.read();
  }

  /** Returns what is wrong with the file. The last good list stays if anything is. */
  reload(): readonly Problem[] {
    try {
      this.read();
    } catch (error) {
      if (error instanceof DataError) return error.problems;
      throw error;
    }
    this.onChange?.();
    return [];
  }

  private read(): void {
    const json = new JsonFile(this.folder.read(OPS_FILE) ?? '', OPS_FILE);
    this.entries = json.items(json.root, 'the file').map((node) => readOperator(json, node));
  }

  get isEmpty(): boolean {
    return this.entries.length + this.forThisRun.size === 0;
  }

  find(player: PlayerIdentity): Operator | undefined {
    return this.entries.findLast((entry) => isSamePlayer(entry, player));
  }

  levelOf(player: PlayerIdentity): number {
    const isNamed = [...this.forThisRun].some((name) => isSamePlayer({ name }, player));
    return isNamed ? 4 : (this.find(player)?.level ?? 0);
  }

  /** Only for the embedded world: an outside server keeps its own file. Level 0 removes the player. */
  setLevel(player: PlayerIdentity & { name: string }, level: number): Promise<void> {
    const saved = this.saving.then(async () => {
      this.read();
      const old = this.find(player);
      const uuid = accountOf(player) ?? (old && accountOf(old)) ?? offlineUuid(player.name);
      if ((old?.level ?? 0) === level && (!old || old.uuid === uuid)) return;
      const entries = this.entries.filter((entry) => !isSamePlayer(entry, player));
      const bypassesPlayerLimit = old?.bypassesPlayerLimit ?? false;
      if (level > 0) entries.push({ uuid, name: player.name, level, bypassesPlayerLimit });
      await replaceFile(this.folder.path(OPS_FILE), `${JSON.stringify(entries, null, 2)}\n`);
      this.entries = entries;
      this.onChange?.();
    });
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  /** Ties an entry that was made by name to the account that has now joined with it. */
  async bind(player: Required<PlayerIdentity>): Promise<void> {
    const entry = this.find(player);
    if (entry && !accountOf(entry) && accountOf(player)) await this.setLevel(player, entry.level);
  }
}
