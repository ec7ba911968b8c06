import { CachedPermissions } from '../../permissions/resolving/cached-permissions';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { Entity } from '../../protocol/view/entities';
import { inBackground } from '../background-work';
import type { Player } from '../player';
import { ANYONE } from './anyone';

const beingRemoved = new Set<string>();
const permissionsOfAnyone = new WeakMap<Resolver, CachedPermissions>();

/** No player spawns a mob, so only the rules that are for everyone count. */
export function removeIfBanned(player: Player, { isMob, type, uuid, position: { x, y, z } }: Entity): void {
  if (!isMob || beingRemoved.has(uuid) || !player.context.backend.hasConsole) return;
  const { resolver } = player;
  const [node, place] = [`fe.protection.mobspawn.${type}`, { world: player.view.world, x, y, z }];
  const anyone = permissionsOfAnyone.get(resolver) ?? new CachedPermissions(resolver, () => ANYONE);
  permissionsOfAnyone.set(resolver, anyone);
  if (anyone.has(node, place)) return;
  player.passes(resolver.at(ANYONE, place).check(node));
  beingRemoved.add(uuid);
  inBackground(
    player,
    'remove a banned mob',
    player.order({ kind: 'remove-entity', uuid }).finally(() => beingRemoved.delete(uuid)),
  );
}
