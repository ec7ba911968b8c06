import { registerGameNodes } from '../gateway/game-nodes';
import type { Registry } from '../permissions/nodes/registry';
import { Catalog } from '../protocol/versions/catalog';
import type { GameVersion } from '../protocol/versions/game-version';
import { builtInRegistry } from '../storage/shipped-data';

/** Our own nodes, and those of a game version's blocks and items. */
export function registryFor(version: GameVersion): Registry {
  const catalog = Catalog.of(version);
  const registry = builtInRegistry((name) => catalog.hasName(name));
  registerGameNodes(registry, catalog);
  return registry;
}
