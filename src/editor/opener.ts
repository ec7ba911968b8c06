import type { Commands } from '../commands/commands';
import type { Sender } from '../commands/context';
import { Refusal } from './input';
import type { Sight, Who } from './messages';

/** The page shows what these commands would, so whatever grants or bars them holds for it too. */
const SIGHTS: Readonly<Record<Sight, readonly [command: string, node: string]>> = {
  groups: ['p group _ALL_', 'fe.perm.group'],
  players: ['p user Player', 'fe.perm.user'],
  areas: ['area list', 'fe.perm.zone.list'],
  areaInfo: ['area info here', 'fe.perm.zone.info'],
  history: ['p log', 'fe.perm.log'],
};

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
    return (Object.keys(SIGHTS) as Sight[]).filter((sight) => this.mayRun(SIGHTS[sight][0]));
  }

  require(sight: Sight, command: string = SIGHTS[sight][0]): void {
    if (!this.mayRun(command)) throw new Refusal(403, `You may not see that. It takes ${SIGHTS[sight][1]}.`);
  }

  requireSightOf({ kind, name }: Who): void {
    this.require(kind === 'group' ? 'groups' : 'players', `p ${kind} ${name}`);
  }

  private mayRun(line: string): boolean {
    const { player } = this.sender;
    if (!player) return true;
    const standpoint = this.commands.host.resolver.at(player.actor, player.pose);
    return this.commands.judge(standpoint, line)?.allowed === true;
  }
}
