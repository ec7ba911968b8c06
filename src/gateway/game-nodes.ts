import type { Registry } from '../permissions/nodes/registry';
import { type Catalog, thing } from '../protocol/versions/catalog';
import { materialOf } from '../protocol/versions/item-materials';
import { isListed } from '../protocol/versions/materials';
import { entityTypes } from '../protocol/view/entities';

/** Registers a node for each block, item and entity of a game version. They take their family's default. */
export function registerGameNodes(registry: Registry, catalog: Catalog): void {
  const signs = catalog.blockNames.filter(({ name }) => isListed('traits', name, 'signs'));
  // What these items place is an entity, and hitting it breaks it.
  const fixtures = catalog.itemNames.filter(
    ({ name }) => !catalog.hasBlock(name) && materialOf(catalog, thing(name))?.places?.name === name,
  );
  const families = [
    { things: fixtures, verbs: { break: 'Break', place: 'Place' } },
    { things: catalog.blockNames, verbs: { break: 'Break', place: 'Place', interact: 'Right-click' } },
    { things: signs, verbs: { write: 'Write on' } },
    { things: catalog.itemNames, verbs: { use: 'Use', craft: 'Craft', inventory: 'Carry', exist: 'Have' } },
  ];
  for (const { name, isMob } of entityTypes(catalog.version).values()) {
    registry.register({ id: `fe.protection.interact.entity.${name}`, text: `Right-click ${name}` });
    registry.register({ id: `fe.protection.damageto.${name}`, text: `Hit ${name}` });
    if (!isMob) continue;
    registry.register({
      id: `fe.protection.handle.${name}`,
      text: `Use a lead, a name tag or the like on ${name}`,
    });
    for (const family of ['mobspawn', 'mobspawn.natural'])
      registry.register({ id: `fe.protection.${family}.${name}`, text: `Let ${name} appear` });
  }
  for (const { things, verbs } of families) {
    for (const [family, verb] of Object.entries(verbs)) {
      for (const [name, displayName] of new Map(things.map((entry) => [entry.name, entry.displayName]))) {
        registry.register({
          id: `fe.protection.${family}.minecraft.${name}`,
          text: `${verb} ${displayName}`,
        });
      }
    }
  }
}
