import type { FlagTable } from '../../permissions/zones/flags';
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

/** One for each monster that a `deny-spawn` lists, and one for the rest. */
export function spawnActions(monsters: readonly string[], listed: readonly string[]): Action[] {
  const named = new Set(listed.map(mobName));
  const rest = monsters.filter((name) => !named.has(name));
  return [
    ...monsters.filter((name) => named.has(name)).map((name) => [name]),
    ...(rest.length > 0 ? [rest] : []),
  ].map((names) => ({
    name: 'meet monsters',
    nodes: names.map((name) => `fe.protection.mobspawn.${name}`),
    flags: SPAWN_FLAGS,
    forEveryone: 'always',
    wasAllowed: (values) =>
      values.state(['mob-spawning']) !== false &&
      !values.lists('deny-spawn').some((list) => list.some((each) => mobName(each) === names[0])),
  }));
}
