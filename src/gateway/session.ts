import type { Vec3 } from 'vec3';
import type { ModuleHooks } from '../commands/context';
import { setAfk } from '../commands/handlers/afk';
import type { Action } from '../protocol/packets/actions';
import type { ChatMessage } from '../protocol/packets/chat';
import type { Matches } from '../protocol/relay/client-output';
import type { DeclaredCommands } from '../protocol/packets/command-tree';
import { NO_BORDER } from '../protocol/view/client-view';
import type { Entity } from '../protocol/view/entities';
import type { RelayListener, Verdict } from '../protocol/relay/relay-listener';
import type { Text } from '../protocol/packets/text';
import { CommandLine } from './commands/command-line';
import { guard } from './guards';
import { mayWriteOn, putRight } from './guards/blocks';
import { decorate } from './guards/chat';
import { BannedItems } from './guards/items';
import { KeepOut } from './guards/keep-out';
import type { Disarmer } from './hazards/disarmer';
import { Lookout } from './hazards/lookout';
import { removeIfBanned } from './hazards/mob-ban';
import { decorationOf, TabList } from './names';
import type { Player } from './player';
import { Spawning } from './zones/spawning';
import { ZoneEffects } from './zones/zone-effects';
import { ZoneTracker } from './zones/zone-tracker';

const MAX_FAULTS_LOGGED = 20;

/** Sends each of one player's actions to its guard, and each event to whatever follows it. */
export class Session implements RelayListener {
  readonly commandLine: CommandLine;
  readonly keepOut: KeepOut;
  readonly tabList: TabList;
  private readonly zones: ZoneTracker;
  private readonly effects: ZoneEffects;
  private readonly bannedItems: BannedItems;
  private readonly spawning: Spawning;
  private readonly lookout: Lookout;
  private faults = 0;
  private wasWelcomed = false;

  constructor(
    readonly player: Player,
    private readonly isNew: boolean,
    disarmer: Disarmer,
  ) {
    this.commandLine = new CommandLine(player);
    this.keepOut = new KeepOut(player);
    this.tabList = new TabList(player);
    this.zones = new ZoneTracker(player);
    this.effects = new ZoneEffects(player);
    this.bannedItems = new BannedItems(player);
    this.spawning = new Spawning(player, isNew);
    this.lookout = new Lookout(player, disarmer);
    if (player.context.commands.services.modules?.some((module) => module.followsBorder))
      player.view.border = NO_BORDER;
    player.view.inventory.onItem = (item, slot) => this.safely(() => this.bannedItems.inspect(item, slot));
    void player.relay.client.closed.then(() => this.tellModules((module) => module.left?.(player.sender)));
  }

  /** A guard that throws denies. */
  decide(action: Action, canRefresh: boolean): Verdict {
    try {
      return guard(this, action, canRefresh);
    } catch (error) {
      this.failed(error);
      this.safely(() => {
        const { player } = this;
        player.refuse('That could not be checked, so it was refused.');
        if (action.kind === 'move') player.relay.output.pullBack(action.vehicle === true);
        if (action.kind === 'dig' || action.kind === 'click-block' || action.kind === 'use-item')
          putRight(player, action, []);
      });
      return 'drop';
    }
  }

  passed(action: Action): void {
    const { player } = this;
    this.safely(() => {
      if (action.kind === 'move') return this.arrived();
      if (action.kind === 'close-window') return this.bannedItems.search();
      if (action.kind === 'chat') {
        player.context.log(`<${player.name}> ${action.message}`);
      }
      if (['chat', 'dig', 'click-block'].includes(action.kind)) setAfk(player.context, player, false);
    });
  }

  /** The rules have changed, or the player's standing under them. */
  standingChanged(): void {
    this.safely(() => {
      this.player.updateActor();
      this.lookout.rulesMayDiffer();
      this.followZones();
      this.rulesMayDiffer();
      if (this.player.view.isPlaced) this.keepOut.arrived();
    });
    this.tellModules((module) => {
      const reason = module.keepsOut?.(this.player.profile);
      if (reason) this.player.relay.kick(reason);
      else module.rulesChanged?.(this.player.sender);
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
    if (!this.wasWelcomed) {
      this.player.context.welcome?.(this.player);
      this.tellModules((module) => module.joined?.(this.player.sender, this.isNew));
    }
    this.wasWelcomed = true;
    this.arrived();
    this.tellModules((module) => module.placed?.(this.player.sender));
    this.spawning.advance();
  }

  hurt(): void {
    const { sender, isDead } = this.player;
    this.tellModules((module) => module.hurt?.(sender));
    if (isDead) this.tellModules((module) => module.died?.(sender));
  }

  chunkLoaded(): void {
    this.spawning.advance();
  }

  spawned(entity: Entity): void {
    removeIfBanned(this.player, entity);
    this.lookout.spawned(entity);
  }

  mayEditSign(at: Vec3): boolean {
    return mayWriteOn(this.player, at);
  }

  heard(chatMessage: ChatMessage): Text | undefined {
    return decorate(this.player, chatMessage);
  }

  namesListed(backendUuids: readonly string[]): void {
    this.tabList.overwritten(backendUuids);
  }

  teamsChanged(): void {
    this.tabList.updateAll();
  }

  commandsDeclared(tree: DeclaredCommands): void {
    this.commandLine.declared(tree);
  }

  completed(matches: Matches): Matches | undefined {
    return this.commandLine.completed(matches);
  }

  failed(error: unknown): void {
    if (++this.faults > MAX_FAULTS_LOGGED) return;
    this.player.context.log(
      `Error while handling ${this.player.name}: ${(error as Error).stack ?? String(error)}`,
    );
  }

  tick(): void {
    this.safely(() => {
      if (this.player.view.followVehicle()) this.arrived();
      this.effects.tick();
    });
  }

  private arrived(): void {
    const { player } = this;
    if (player.hasLeftAfkSpot()) setAfk(player.context, player, false);
    this.tellModules((module) => module.moved?.(player.sender));
    if (!this.zones.isInNewBlock()) return;
    this.keepOut.arrived();
    this.lookout.arrived();
    if (this.followZones()) this.rulesMayDiffer();
  }

  /** Returns whether the player's zones have changed. */
  private followZones(): boolean {
    const hasChanged = this.zones.update();
    if (hasChanged) this.tellModules((module) => module.changedZones?.(this.player.sender));
    return hasChanged;
  }

  private tellModules(tell: (module: ModuleHooks) => void): void {
    for (const module of this.player.context.commands.services.modules ?? []) this.safely(() => tell(module));
  }

  private rulesMayDiffer(): void {
    const { player } = this;
    this.commandLine.sendTree();
    player.relay.output.opLevel(player.at().assignedLevel ?? player.view.opLevel);
    const decoration = decorationOf(player, 'tab_list');
    if (decoration !== player.tabDecoration) {
      player.tabDecoration = decoration;
      player.context.renamed(player);
    }
    if (!player.view.isPlaced) return;
    this.effects.update();
    this.bannedItems.search();
  }

  private safely(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failed(error);
    }
  }
}
