import type { Flag } from '../../../permissions/zones/flags';
import type { Bounds } from '../../../permissions/zones/geometry';
import type { ZoneFlag } from '../../../permissions/zones/hazards';

export const FLAG_WORDS: Readonly<Record<Flag | ZoneFlag, string>> = {
  build: 'Break and place blocks',
  containers: 'Chests, furnaces, anvils',
  animals: 'Hurt, lead or ride them',
  switches: 'Levers, buttons, gates',
  doors: 'Doors and trapdoors',
  entry: 'Be inside',
  pvp: 'Players hurt each other',
  explosions: 'TNT, crystals, beds',
  fire: 'Lighting a fire',
  liquids: 'Water and lava',
  pistons: 'Pushing and pulling',
  monsters: 'Hostile mobs appear',
  invincible: 'Players take no damage',
};

/** Seen from above. */
export function sizeOf({ low, high }: Bounds): string {
  return `${high.x - low.x + 1} × ${high.z - low.z + 1}`;
}
