import type { Registry } from '../permissions/nodes/registry';
import type { Catalog } from '../protocol/versions/catalog';
import { entityTypes } from '../protocol/view/entities';

/** Registers a node for each block, item and entity of a game version. They take their family's default. */
export function registerGameNodes(registry: Registry, catalog: Catalog): void {
  const families = [
    { things: catalog.blockNames, verbs: { break: 'Break', place: 'Place', interact: 'Right-click' } },
    { things: catalog.itemNames, verbs: { use: 'Use', craft: 'Craft', inventory: 'Carry', exist: 'Have' } },
  ];
  for (const { name, isMob } of entityTypes(catalog.version).values()) {
    registry.register({ id: `fe.protection.interact.entity.${name}`, text: `Right-click ${name}` });
    registry.register({ id: `fe.protection.damageto.${name}`, text: `Hit ${name}` });
    if (isMob) registry.register({ id: `fe.protection.mobspawn.${name}`, text: `Let ${name} appear` });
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
