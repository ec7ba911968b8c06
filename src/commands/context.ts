import type { Command, CommandOf } from '../../grammar/command';
import type { Argument } from '../../grammar/tokens';
import type { Actor } from '../permissions/subjects/actor';
import type { Change } from '../permissions/changes/changes';
import type { Draft } from '../permissions/changes/draft';
import type { Column, Point, Region } from '../permissions/zones/geometry';
import type { HistoryEntry } from '../permissions/changes/history';
import type { Model } from '../permissions/model';
import type { Resolver } from '../permissions/resolving/resolver';
import type { Pose } from '../permissions/zones/spawn-location';
import type { PlayerIdentity, Subject, Zone } from '../permissions/types';
import type { RefusalLog } from './refusals';
import { CommandError, type Line, type Listing, type Reply } from './reply';
import type { Steps } from '../permissions/steps';

export interface Selection {
  readonly world: string;
  readonly first?: Point;
  readonly second?: Point;
  /** Set while a polygon is being selected. The two corners are then those of the box around it. */
  readonly points?: readonly Column[];
}

/** Someone who types commands, and what they have set up for themselves. None of it is stored. */
export interface Sender {
  /** Undefined for the console, which may do everything. */
  readonly player?: OnlinePlayer;
  /** What the history calls a sender who is neither a player nor the console. */
  readonly name?: string;
  selection?: Selection;
  /** Set while they watch checks. An empty filter shows them all. */
  debug?: { readonly filter: string; isAllowed(): boolean };
  /** The last reply that took more than a page. */
  longReply?: Listing;
  tell(line: Line): void;
}

export interface OnlinePlayer {
  readonly name: string;
  readonly actor: Actor;
  readonly pose: Pose;
  /** The lowest and highest block of the player's world. */
  readonly heights: readonly [number, number];
  /** The name of the item in the main hand; `air` for none. */
  readonly heldItem: string | undefined;
  readonly worldSpawn: Pose | undefined;
  readonly isDead?: boolean;
  /** The server has not placed them yet, or has sent no land for where their client says that they are. */
  readonly isAdrift?: boolean;
  /** Of the player's world. Known only while a module `followsBorder`. */
  readonly border?: { readonly x: number; readonly z: number; readonly width: number };
  wand: string | undefined;
  afk: boolean;
  teleport(to: Pose): Promise<void>;
  /** Draws in particles for a while, or stops drawing. False if none of the outline is in sight. */
  showOutline?(world: string, region: Region | undefined): boolean;
}

export interface PlayerSender extends Sender {
  readonly player: OnlinePlayer;
}

/** What a module is asked and told, beside its commands. */
export interface ModuleHooks {
  /** Completions for an argument of the kind `module`. */
  suggest?(argument: Argument, sender: Sender): Iterable<string> | undefined;
  /** Why a player whose rules are loaded may not be in the game. Asked at the login, and after each change of rules. */
  keepsOut?(player: Required<PlayerIdentity>): string | undefined;
  /** The rules have changed, or the player's standing under them. */
  rulesChanged?(sender: PlayerSender): void;
  /** Once they stand in a world. */
  joined?(sender: PlayerSender, isNew: boolean): void;
  left?(sender: PlayerSender): void;
  /** The areas where they stand are others than before. */
  changedZones?(sender: PlayerSender): void;
  /** Their position may be another, for whatever reason. This comes many times a second. */
  moved?(sender: PlayerSender): void;
  /** The server has said where they are. */
  placed?(sender: PlayerSender): void;
  /** Their health has gone down. */
  hurt?(sender: PlayerSender): void;
  /** Follows `hurt`, while they still lie where they fell. */
  died?(sender: PlayerSender): void;
  readonly followsBorder?: boolean;
}

/** The running game. */
export interface Game {
  players(): readonly OnlinePlayer[];
  worlds(): readonly string[];
  broadcast(line: Line): void;
}

/** What commands need from the rest of the program. */
export interface CommandServices {
  readonly resolver: Resolver;
  /** Undefined when no gateway runs in this process. */
  game?: Game;
  /** Undefined when no gateway runs in this process. */
  refusals?: RefusalLog;
  /** Undefined when no gateway runs in this process. `invite` replies with a link. */
  editor?: { invite(sender: Sender): Promise<Reply> };
  /** Those that are on. Set once commands can be run. */
  modules?: readonly ModuleHooks[];
  /** The latest changes, oldest first. */
  history(): readonly HistoryEntry[];
  /** Runs `edit`, perhaps more than once, and resolves when its changes are saved. */
  transact<T>(
    edit: (draft: Draft) => T,
  ): Promise<{ result: T; changes: readonly Change[]; notices: readonly string[] }>;
  /** Reads roles.json again. If it is not ok, the last good roles stay. */
  reloadRoles(): { ok: boolean; problems: readonly string[] };
  /** Writes what is not in the store's own form yet, and returns what to say about it. */
  flush(): Promise<readonly string[]>;
  /** Reads the files again, and returns what is wrong with them. */
  reload(): Promise<readonly string[]>;
  /** A file of the server's folder, or undefined if there is none. Throws if it cannot be read. */
  readFile(file: string, maxBytes: number): string | undefined;
  sourceOf(zone: Zone, subject: Subject, key: string): string | undefined;
  opLevelOf(player: PlayerIdentity): number;
}

export interface Context {
  readonly services: CommandServices;
  readonly resolver: Resolver;
  readonly model: Model;
  readonly draft: Draft;
  readonly sender: Sender;
}

/**
 * A handler that changes rules may run more than once, so it does nothing else. Work that waits goes in a
 * function, which runs once. One that takes long is a generator, and must not hold a zone or a subject
 * that it has made itself across a pause.
 */
export type Handler<Kind extends Command['kind']> = (
  command: CommandOf<Kind>,
  context: Context,
) => Listing | Steps<Listing> | (() => Promise<Reply>);

export function nameOfSender({ player, name }: Sender): string {
  return player?.name ?? name ?? 'console';
}

export function playerOnly({ sender }: Context, instead = ''): OnlinePlayer {
  if (!sender.player)
    throw new CommandError(`Only a player in the game can do that.${instead && ` ${instead}`}`);
  return sender.player;
}
