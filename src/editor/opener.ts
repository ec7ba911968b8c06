import type { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { readsServer, SHOWS } from '../commands/read-access';
import { Refusal } from './input';
import type { Sight, Who } from './messages';

/** The page shows what these commands would, so whatever grants or bars them holds for it too. */
const SIGHTS: Readonly<Record<Sight, readonly [command: string, node: string]>> = {
  groups: [SHOWS.group, 'fe.perm.group'],
  players: [SHOWS.player, 'fe.perm.user'],
  areas: ['area list', 'fe.perm.zone.list'],
  areaInfo: ['area info here', 'fe.perm.zone.info'],
  history: ['p log', 'fe.perm.log'],
};

/** These show rules of the whole server. The other views keep to the zones in which the opener has their node. */
const SERVER_WIDE: readonly Sight[] = ['groups', 'players'];

/** Whoever asked for the link. Nothing is remembered: each question is put to the rules as they are now. */
export class Opener {
  constructor(
    readonly commands: Commands,
    readonly sender: Sender,
  ) {}

  get name(): string {
    return this.sender.player?.name ?? 'the console';
  }

  admit(): void {
    const { player } = this.sender;
    if (player && !this.commands.host.game?.players().includes(player))
      throw new Refusal(401, `${player.name} has left the game, which ends the session.`);
    if (!this.mayRun('p editor')) throw new Refusal(401, `${this.name} no longer has fe.perm.editor.`);
  }

  sights(): Sight[] {
    return (Object.keys(SIGHTS) as Sight[]).filter((sight) => this.sees(sight));
  }

  require(sight: Sight, command: string = SIGHTS[sight][0]): void {
    if (this.sees(sight, command)) return;
    const where = this.mayRun(command) ? ' server-wide' : '';
    throw new Refusal(403, `You may not see that. It takes ${SIGHTS[sight][1]}${where}.`);
  }

  requireSightOf({ kind, name }: Who): void {
    this.require(kind === 'group' ? 'groups' : 'players', `p ${kind} ${name}`);
  }

  private sees(sight: Sight, command: string = SIGHTS[sight][0]): boolean {
    return (
      this.mayRun(command) &&
      (!SERVER_WIDE.includes(sight) || readsServer(this.commands.host, this.sender, command))
    );
  }

  private mayRun(line: string): boolean {
    const { player } = this.sender;
    if (!player) return true;
    const standpoint = this.commands.host.resolver.at(player.actor, player.pose);
    return this.commands.judge(standpoint, line)?.allowed === true;
  }
}
