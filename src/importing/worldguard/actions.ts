import type { Registry } from '../../permissions/nodes/registry';
import type { Action } from './action';
import { COMMAND_FLAGS, CommandActions } from './command-actions';
import { gameActions, type GameNames } from './game-actions';
import { type GuardedRegion, lineage } from './regions-file';
import { monstersOf, SPAWN_FLAGS, spawnActions } from './spawn-actions';

/** All that WorldGuard's flags decide and the gateway can enforce. */
export class Actions {
  readonly monsters: readonly string[];
  readonly commands: CommandActions;
  /** The flags that hold allow or deny. */
  readonly stateFlags: ReadonlySet<string>;
  private readonly game: readonly Action[];

  constructor(names: GameNames, { flags, commands }: Registry) {
    this.game = gameActions(names, flags);
    this.monsters = monstersOf(names, flags);
    this.commands = new CommandActions(commands);
    this.stateFlags = new Set([
      'build',
      'passthrough',
      'mob-spawning',
      ...this.game.flatMap((action) => action.flags),
    ]);
  }

  /** Those that some regions can have a say in. */
  in(regions: readonly GuardedRegion[]): Action[] {
    const family = regions.flatMap(lineage);
    const isSet = (flag: string): boolean => family.some(({ flags }) => flags.has(flag));
    const listed = (flag: string): string[] => family.flatMap(({ flags }) => flags.get(flag)?.values ?? []);
    return [
      ...this.game.filter(({ isBuilding, flags }) => isBuilding || flags.some(isSet)),
      ...(SPAWN_FLAGS.some(isSet) ? spawnActions(this.monsters, listed('deny-spawn')) : []),
      ...(COMMAND_FLAGS.some(isSet) ? this.commands.for(COMMAND_FLAGS.flatMap(listed)) : []),
    ];
  }
}
