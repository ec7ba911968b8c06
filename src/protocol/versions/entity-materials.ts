import type { Thing } from './catalog';
import { isListed } from './materials';

/** Things that are built, more than beings: hitting one breaks it. */
export function isFixture(type: string): boolean {
  return isListed('entities', type, 'fixtures', 'cargoCarts', 'cargoBoats');
}

export function isMonster(type: string): boolean {
  return isListed('entities', type, 'monsters');
}

export function isMob(type: string): boolean {
  return isListed('entities', type, 'animals', 'packAnimals', 'traders', 'monsters');
}

/** Whether a click with an item does something to a mob that a plain click would not. */
export function handles({ name }: Thing, type: string): boolean {
  // With a bucket in hand, a click on a trader still only trades.
  const buckets = isListed('entities', type, 'traders') ? [] : ['emptyBuckets', 'waterBuckets'];
  return isListed('items', name, 'leads', 'nameTags', 'shears', 'spawnEggs', ...buckets);
}
