import { colorNumbered } from '../packets/colors';
import type { Fields, GameVersion } from '../versions/game-version';
import { decodeText, type Text } from '../packets/text';

const TEAM_MODES = ['add', 'remove', 'change', 'join', 'leave'];

interface Team {
  readonly color?: string;
  readonly prefix: Text;
  readonly suffix: Text;
}

/** One client's tab list and teams, as the backend has set them. Players go by the backend's UUIDs. */
export class PlayerList {
  private readonly displayNames = new Map<string, Text | undefined>();
  private readonly teams = new Map<string, Team>();
  private readonly teamOfMember = new Map<string, string>();

  constructor(private readonly version: GameVersion) {}

  has(uuid: string): boolean {
    return this.displayNames.has(uuid);
  }

  displayName(uuid: string): Text | undefined {
    return this.displayNames.get(uuid);
  }

  /** A name as the client would show it with no display name. */
  teamName(name: string): Text {
    const team = this.teams.get(this.teamOfMember.get(name) ?? '');
    return team ? { text: '', color: team.color, extra: [team.prefix, name, team.suffix] } : name;
  }

  remove(uuids: readonly string[]): void {
    for (const uuid of uuids) this.displayNames.delete(uuid);
  }

  /** Follows player_info. Returns the players whose names it has set. */
  read({ action, data }: Fields): string[] {
    const does = (name: string): boolean => action === name || action[name] === true;
    const uuids: string[] = data.map(({ uuid }: Fields) => uuid);
    if (does('remove_player')) this.remove(uuids);
    if (!does('add_player') && !does('update_display_name')) return [];
    for (const { uuid, displayName } of data)
      this.displayNames.set(uuid, displayName ? decodeText(displayName) : undefined);
    return uuids;
  }

  /** Follows teams. */
  readTeam({ team, mode: written, formatting, color, prefix, suffix, players = [] }: Fields): void {
    const mode = TEAM_MODES[written] ?? written;
    const text = (field: string): Text => (this.version.since('1.13') ? decodeText(field) : field);
    if (mode === 'add' || mode === 'change')
      this.teams.set(team, {
        color: colorNumbered(formatting ?? color),
        prefix: text(prefix),
        suffix: text(suffix),
      });
    if (mode === 'remove') this.teams.delete(team);
    const leavers = mode === 'remove' ? [...this.teamOfMember.keys()] : mode === 'leave' ? players : [];
    for (const member of leavers)
      if (this.teamOfMember.get(member) === team) this.teamOfMember.delete(member);
    if (mode === 'add' || mode === 'join') for (const member of players) this.teamOfMember.set(member, team);
  }
}
