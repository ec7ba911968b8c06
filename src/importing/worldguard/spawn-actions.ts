import type { FlagTable } from '../../permissions/zones/flags';
import { HOSTILE_SPAWNS } from '../../permissions/zones/hazards';
import type { Action } from './action';
import type { GameNames } from './game-actions';

export const SPAWN_FLAGS: readonly string[] = ['mob-spawning', 'deny-spawn'];

/** A mob that may not spawn is removed even if it was there before, which must not befall pets and villagers. */
export function monstersOf({ mobs }: GameNames, table: FlagTable): string[] {
  return mobs.filter(
    (name) => name !== 'player' && table.flagsOf(`fe.protection.damageto.${name}`).length === 0,
  );
}

export function mobName(written: string): string {
  return written.toLowerCase().replace(/^minecraft:/, '');
}

/** One for monsters as a whole, and then one for each that a `deny-spawn` lists. */
export function spawnActions(monsters: readonly string[], listed: readonly string[]): Action[] {
  const named = new Set(listed.map(mobName));
  return [undefined, ...monsters.filter((name) => named.has(name) || name === 'ender_dragon')].map(
    (name) => ({
      name: 'meet monsters',
      nodes: [name ? `fe.protection.mobspawn.${name}` : HOSTILE_SPAWNS],
      flags: SPAWN_FLAGS,
      forEveryone: 'always',
      wasAllowed: (values) =>
        values.state(['mob-spawning']) !== false &&
        !values.lists('deny-spawn').some((list) => list.some((each) => mobName(each) === name)),
    }),
  );
}
