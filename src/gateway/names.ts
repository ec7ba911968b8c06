import { type NameDecoration, type Role, ROLE_KEYS } from '../permissions/subjects/roles';
import type { Text } from '../protocol/packets/text';
import type { Player } from './player';

/** The role that sets one of a player's overrides. */
export function roleSetting(player: Player, key: string): Role | undefined {
  const subject = player.at().property(key)?.subject;
  return subject?.kind === 'role' ? (subject as Role) : undefined;
}

export function decorationOf(player: Player, context: 'chat' | 'tab_list'): NameDecoration | undefined {
  const decoration = roleSetting(player, ROLE_KEYS.nameDecoration)?.decoration;
  return decoration?.contexts.includes(context) ? decoration : undefined;
}

/** The name goes inside the style, so a team's colour on the name itself wins. */
export function decorated(name: Text, decoration: NameDecoration | undefined): Text {
  if (!decoration) return name;
  const { prefix, suffix, style } = decoration;
  const styled = { ...style, text: '', extra: [name, ...(suffix === undefined ? [] : [suffix as Text])] };
  return { text: '', extra: [...(prefix === undefined ? [] : [prefix as Text]), styled] };
}

/** Keeps the decorated names in one player's tab list up to date. */
export class TabList {
  /** By UUID. */
  private readonly shown = new Map<string, string>();

  constructor(private readonly viewer: Player) {}

  /** The backend has just set these entries, over whatever we had shown. */
  overwritten(backendUuids: readonly string[]): void {
    for (const player of this.viewer.context.players()) {
      if (!backendUuids.includes(player.backendUuid)) continue;
      this.shown.delete(player.profile.uuid);
      this.update(player);
    }
  }

  updateAll(): void {
    for (const player of this.viewer.context.players())
      if (player.tabDecoration || this.shown.size > 0) this.update(player);
  }

  update(player: Player): void {
    const { view, relay } = this.viewer;
    const { uuid } = player.profile;
    if (!view.playerList.has(player.backendUuid)) return void this.shown.delete(uuid);
    const plain = view.playerList.displayName(player.backendUuid);
    const name =
      player.tabDecoration && decorated(plain ?? view.playerList.teamName(player.name), player.tabDecoration);
    const key = name && JSON.stringify(name);
    if (this.shown.get(uuid) === key) return;
    if (key) this.shown.set(uuid, key);
    else this.shown.delete(uuid);
    relay.output.displayName(uuid, name ?? plain);
  }
}
