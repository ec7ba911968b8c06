import { setAfk } from '../commands/handlers/afk';
import type { Action } from '../protocol/actions';
import type { Utterance } from '../protocol/chat';
import type { Matches } from '../protocol/client-output';
import type { DeclaredCommands } from '../protocol/command-tree';
import type { RelayListener, Verdict } from '../protocol/relay';
import { plainTextOf, type Text } from '../protocol/text';
import { CommandLine } from './command-line';
import { guardBlockClick, guardDig, putRight } from './guards/blocks';
import { chatLine, decorate, guardChat } from './guards/chat';
import { guardWand } from './guards/wand';
import type { Player } from './player';
import { Spawning } from './spawning';
import { ZoneTracker } from './zone-tracker';

const MAX_FAULTS_LOGGED = 20;

/** Sends each of one player's actions to its guard, and each event to whatever follows it. */
export class Session implements RelayListener {
  private readonly commandLine: CommandLine;
  private readonly zones: ZoneTracker;
  private readonly spawning: Spawning;
  private faults = 0;
  private wasWelcomed = false;

  constructor(
    readonly player: Player,
    isNew: boolean,
  ) {
    this.commandLine = new CommandLine(player);
    this.zones = new ZoneTracker(player);
    this.spawning = new Spawning(player, isNew);
  }

  /** A guard that throws denies. */
  decide(action: Action, canRefresh: boolean): Verdict {
    try {
      return this.guard(action, canRefresh);
    } catch (error) {
      this.failed(error);
      this.safely(() => {
        this.player.refuse('That could not be checked, so it was refused.');
        if (action.kind === 'dig' || action.kind === 'click-block' || action.kind === 'use-item')
          putRight(this.player, action, []);
      });
      return 'drop';
    }
  }

  passed(action: Action): void {
    const { player } = this;
    this.safely(() => {
      if (action.kind === 'move') return this.arrived();
      if (action.kind === 'chat') {
        player.surroundings.log(
          plainTextOf(chatLine(player, { displayName: player.name, message: action.message })),
        );
      }
      if (['chat', 'dig', 'click-block'].includes(action.kind)) setAfk(player.surroundings, player, false);
    });
  }

  /** The rules have changed, or the player's standing under them. */
  standingChanged(): void {
    this.safely(() => {
      this.player.updateActor();
      this.zones.update();
      this.commandLine.sendTree();
    });
  }

  leavingWorld(): void {
    this.safely(() => this.spawning.leavingWorld());
  }

  enteredWorld(cause: 'join' | 'respawn' | 'travel'): void {
    if (cause === 'join') this.commandLine.reset();
    this.standingChanged();
  }

  teleported(): void {
    if (!this.wasWelcomed) this.player.surroundings.welcome?.(this.player);
    this.wasWelcomed = true;
    this.arrived();
    this.spawning.advance();
  }

  chunkLoaded(): void {
    this.spawning.advance();
  }

  heard(utterance: Utterance): Text | undefined {
    return decorate(this.player, utterance);
  }

  commandsDeclared(tree: DeclaredCommands): void {
    this.commandLine.declared(tree);
  }

  completed(matches: Matches): Matches | undefined {
    return this.commandLine.completed(matches);
  }

  failed(error: unknown): void {
    if (++this.faults > MAX_FAULTS_LOGGED) return;
    this.player.surroundings.log(
      `Error while handling ${this.player.name}: ${(error as Error).stack ?? String(error)}`,
    );
  }

  private guard(action: Action, canRefresh: boolean): Verdict {
    const { player } = this;
    switch (action.kind) {
      case 'chat':
        return guardChat(player);
      case 'command':
        return this.commandLine.guardCommand(action, canRefresh);
      case 'complete':
        return this.commandLine.guardCompletion(action);
      case 'dig':
        return guardWand(player, action, canRefresh) ?? guardDig(player, action);
      case 'click-block':
        return guardWand(player, action, canRefresh) ?? guardBlockClick(player, action, canRefresh);
      default:
        return 'pass';
    }
  }

  private arrived(): void {
    const { player } = this;
    if (player.hasLeftAfkSpot()) setAfk(player.surroundings, player, false);
    if (this.zones.moved()) this.commandLine.sendTree();
  }

  private safely(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failed(error);
    }
  }
}
