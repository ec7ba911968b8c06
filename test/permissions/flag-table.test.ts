import { FlagTable, PROTECTION_FLAGS } from '../../src/permissions/zones/flags';
import { builtInRegistry } from '../../src/storage/shipped-data';

const registry = builtInRegistry();
const { flags } = registry;

test.each([
  ['break.minecraft.stone', 'build'],
  ['place.mymod.pipe', 'build'],
  ['write.minecraft.oak_sign', 'build'],
  ['borrow.minecraft.lectern', 'containers'],
  ['interact.minecraft.waxed_exposed_copper_chest', 'containers'],
  ['interact.minecraft.chest.3', 'containers'],
  ['interact.minecraft.chest.*', 'containers'],
  ['interact.minecraft.cherry_fence_gate', 'switches'],
  ['interact.minecraft.copper_door', 'doors'],
  ['interact.minecraft.red_bed', 'build'],
  ['interact.minecraft.ender_chest', ''],
  ['interact.minecraft.stone.1', ''],
  ['interact.minecraft.glass_door', 'build'],
  ['interact.mymod.chest', 'build'],
  ['interact.entity.cow', 'animals'],
  ['interact.entity.donkey', 'containers animals'],
  ['interact.entity.villager', ''],
  ['handle.villager', 'animals'],
  ['handle.zombie', ''],
  ['damageto.villager', 'animals'],
  ['damageto.zombie', ''],
  ['damageto.player', ''],
  ['damageto.item_frame', 'build'],
  ['interact.entity.mymod.crate', 'build containers animals'],
  ['interact.*', 'build containers animals switches doors'],
  ['interact.minecraft.*', 'build containers switches doors'],
  ['damageto.*', 'build animals'],
  ['zone.knockback', 'entry'],
  ['use.minecraft.bow', ''],
  ['breakfast', ''],
  ['pvp', ''],
])('fe.protection.%s needs "%s"', (node, expected) => {
  expect(flags.flagsOf(`fe.protection.${node}`).join(' ')).toBe(expected);
});

test('each flag lists nodes that need it, and the open ones need none', () => {
  for (const flag of PROTECTION_FLAGS) {
    expect(flags.nodesOf(flag).length).toBeGreaterThan(0);
    expect(flags.nodesOf(flag).filter((node) => !flags.flagsOf(node).includes(flag))).toEqual([]);
  }
  expect(flags.nodesOf('open').flatMap((node) => flags.flagsOf(node))).toEqual([]);
  expect(flags.nodesOf('open')).toContain('fe.protection.interact.minecraft.bell');
  expect(flags.nodesOf('open')).not.toContain('fe.protection.interact.minecraft.stone');
});

test('the tables are not loaded for a node that they cannot list', () => {
  const unloadable = new FlagTable(() => {
    throw new Error('loaded');
  });
  expect(unloadable.flagsOf('shop.buy')).toEqual([]);
  expect(unloadable.flagsOf('fe.protection.break.minecraft.stone')).toEqual(['build']);
});

test.each([
  ['borrow.minecraft.lectern', 'break.minecraft.lectern'],
  ['write.minecraft.oak_sign', 'place.minecraft.oak_sign'],
  ['handle.villager', 'interact.entity.villager'],
  ['write.*', 'place.*'],
])('%s is decided by its own keys, then by all those of %s', (node, wider) => {
  const keys = registry.searchKeys(`fe.protection.${node}`);
  const widerKeys = registry.searchKeys(`fe.protection.${wider}`);
  const family = `fe.protection.${node.split('.')[0]}.`;
  expect(keys[0]).toBe(`fe.protection.${node}`);
  expect(keys).toEqual([...keys.filter((key) => key.startsWith(family)), ...widerKeys]);
  expect(registry.knows(`fe.protection.${node}`)).toBe(true);
});
