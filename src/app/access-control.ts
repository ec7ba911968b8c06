import { networkOf, standInFor } from '../gateway/login/addresses';
import type { Player } from '../gateway/player';
import { isOffline } from '../permissions/subjects/subject-directory';
import { type Profile, Refusal } from '../protocol/login/authentication';
import {
  ADDRESS_BANS_FILE,
  type ListEntry,
  PLAYER_BANS_FILE,
  readList,
  WHITELIST_FILE,
} from '../storage/access-lists';
import { ACCOUNTS_FILE, addAccounts, readAccounts } from '../storage/accounts';
import { followFile, LatestOf } from '../storage/follow-file';
import { offlineUuid } from '../storage/operators';
import { causeOf } from '../storage/problems';
import { ServerFolder } from '../storage/server-folder';
import type { Workspace } from './workspace';

function hasWhitelist(root: string): boolean {
  return new ServerFolder(root).properties.get('white-list')?.trim().toLowerCase() === 'true';
}

function banText(what: string, { reason, expires }: ListEntry): string {
  const end = expires < Infinity && new Date(expires).toISOString().slice(0, 16).replace('T', ' ');
  return [`${what} banned from this server.`, reason && `Reason: ${reason}`, end && `It ends at ${end} UTC.`]
    .filter(Boolean)
    .join('\n');
}

/** Holds players to the server's own bans and whitelist by their real account and address, which it may not know. */
export class AccessControl {
  private readonly playerBans: LatestOf<ListEntry[]>;
  private readonly addressBans: LatestOf<Map<string, ListEntry>>;
  private readonly whitelist: LatestOf<ListEntry[]>;
  private readonly hasWhitelist: LatestOf<boolean>;
  private readonly accounts: LatestOf<Map<string, string>>;

  /** Throws a DataError for a list that cannot be read. */
  constructor(
    private readonly workspace: Pick<Workspace, 'folder' | 'operators'>,
    private readonly backendKnowsOnlyNames: boolean,
    private readonly tell: (text: string) => void,
  ) {
    const { folder } = workspace;
    const latest = <T>(file: string, read: (file: string) => T): LatestOf<T> =>
      new LatestOf(
        folder.path(file),
        () => read(file),
        ({ message }) => tell(`${message}. What it last held stays in force.`),
      );
    const list = (file: string): ListEntry[] => readList(folder, file);
    this.playerBans = latest(PLAYER_BANS_FILE, list);
    this.addressBans = latest(ADDRESS_BANS_FILE, (file) => {
      const longestLast = list(file).sort((a, b) => a.expires - b.expires || 0);
      return new Map(longestLast.map((entry) => [networkOf(entry.address ?? ''), entry]));
    });
    this.whitelist = latest(WHITELIST_FILE, list);
    this.hasWhitelist = latest('server.properties', () => hasWhitelist(folder.root));
    this.accounts = latest(ACCOUNTS_FILE, () => readAccounts(folder));
  }

  /** Throws a Refusal. */
  check(profile: Profile, address: string): void {
    const ban = this.banOn(profile, address);
    if (ban) throw new Refusal(ban, { cause: `${profile.name} (${address}) was not let in: banned.` });
    const isListed = (): boolean => this.entriesOf(profile, this.whitelist.get()).length > 0;
    if (this.hasWhitelist.get() && !this.workspace.operators.levelOf(profile) && !isListed())
      throw new Refusal('You are not on the whitelist of this server.', {
        cause: `${profile.name} was not let in: not on the whitelist.`,
      });
    if (this.backendKnowsOnlyNames && !isOffline(profile)) this.claimName(profile);
  }

  /** Returns a way to stop. */
  follow(players: () => readonly Player[]): () => void {
    const stops = [PLAYER_BANS_FILE, ADDRESS_BANS_FILE].map((file) =>
      followFile(this.workspace.folder.path(file), () => {
        for (const { profile, address, relay } of players()) {
          const ban = this.banOn(profile, address);
          if (ban) relay.kick(ban);
        }
      }),
    );
    return () => stops.forEach((stop) => stop());
  }

  private banOn(profile: Profile, address: string): string | undefined {
    const isInForce = (entry?: ListEntry): boolean => (entry?.expires ?? 0) > Date.now();
    const ofPlayer = this.entriesOf(profile, this.playerBans.get()).find(isInForce);
    if (ofPlayer) return banText('You are', ofPlayer);
    const keys = [networkOf(address), standInFor(address) ?? address];
    const ofAddress = keys.map((key) => this.addressBans.get().get(key)).find(isInForce);
    return ofAddress && banText('Your IP address is', ofAddress);
  }

  /** An entry that only repeats a name is also about the account that had the name, whatever it is called now. */
  private entriesOf(player: Profile, entries: readonly ListEntry[]): ListEntry[] {
    const [accounts, byName] = [this.accounts.get(), offlineUuid(player.name)];
    return entries.filter(({ uuid, name = '' }) => {
      if (uuid === player.uuid || uuid === byName) return true;
      if (uuid && !isOffline({ uuid }) && !isOffline(player)) return false;
      return name.toLowerCase() === player.name.toLowerCase() || accounts.get(name) === player.uuid;
    });
  }

  /** Whoever took a name after its owner would get their inventory, their place on the whitelist and their level. */
  private claimName({ name, uuid }: Profile): void {
    const owner = this.accounts.get().get(name);
    if (owner && owner !== uuid)
      throw new Refusal('Another account has played here under your name. Ask an operator to let you in.', {
        cause: `${name} was not let in: that name was ${owner}'s, and the server knows players only by name. To hand over its inventory and rights, delete its line in ${ACCOUNTS_FILE}.`,
      });
    try {
      if (!owner) addAccounts(this.workspace.folder, [{ name, uuid }]);
    } catch (error) {
      this.tell(`The account of ${name} could not be recorded in ${ACCOUNTS_FILE}: ${causeOf(error)}.`);
    }
  }
}
