import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type CommandData, CommandTable } from '../permissions/commands/command-table';
import { nodeKey } from '../permissions/nodes/nodes';
import { OldNames, type OldNameTables } from '../permissions/nodes/old-names';
import { type Description, Registry } from '../permissions/nodes/registry';
import { FlagTable, type MaterialClasses } from '../permissions/zones/flags';
import { type HazardClasses, HazardTable } from '../permissions/zones/hazard-table';
import { yamlLibrary } from './formats/yaml';

const PACKAGE_FOLDER = dirname(require.resolve('zonewarden/package.json'));
const DATA_FOLDER = join(PACKAGE_FOLDER, 'data');

/** A file's value, which holds only while the file has this text. */
interface Parsed<T> {
  readonly text: string;
  readonly value: T;
}

/** In the build's folder, also for code that runs from its source, as it does in the tests. */
function parsedPath(file: string): string {
  return join(PACKAGE_FOLDER, 'dist', 'src', 'storage', `${file}.json`);
}

export function shippedText(file: string): string {
  return readFileSync(join(DATA_FOLDER, file), 'utf8');
}

export function shippedYaml<T>(file: string): T {
  const text = shippedText(file);
  const path = parsedPath(file);
  const parsed = existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as Parsed<T>) : undefined;
  return parsed?.text === text ? parsed.value : (yamlLibrary().parse(text) as T);
}

/** Part of the build. Parsing the YAML at each start would be a fifth of what `check` costs. */
export function parseShippedData(): void {
  for (const file of readdirSync(DATA_FOLDER).filter((name) => name.endsWith('.yaml'))) {
    const text = shippedText(file);
    writeFileSync(
      parsedPath(file),
      JSON.stringify({ text, value: yamlLibrary().parse(text) } satisfies Parsed<unknown>),
    );
  }
}

export function materialClasses(): MaterialClasses & { hazards: HazardClasses } {
  type Lists = Record<string, string>;
  const { families, blocks, entities, items, placedBlocks, hazards } = shippedYaml<{
    families: Record<string, string[]>;
    blocks: Lists;
    entities: Lists;
    items: Lists;
    placedBlocks: Record<string, string>;
    hazards: Lists;
  }>('materials.yaml');
  const spellOut = (entry: string): string[] => {
    const [before, family = '', after] = entry.split(/[{}]/);
    return families[family]?.map((member) => `${before}${member}${after}`) ?? [entry];
  };
  const namesIn = (lists: Lists): Record<string, string[]> =>
    Object.fromEntries(
      Object.entries(lists).map(([name, list]) => [name, list.split(' ').flatMap(spellOut)]),
    );
  return {
    blocks: namesIn(blocks),
    entities: namesIn(entities),
    items: { ...namesIn(items), placing: Object.keys(placedBlocks) },
    hazards: namesIn(hazards),
  };
}

function registerNodes(registry: Registry, file: string): void {
  for (const [id, description] of Object.entries(shippedYaml<Record<string, Omit<Description, 'id'>>>(file)))
    // Two modules can share a node.
    if (!registry.get(nodeKey(id))) registry.register({ id, owner: 'zonewarden', ...description });
}

/** Their defaults change answers, so a module that is off has no nodes. */
export function registerModules(registry: Registry, modules: readonly string[]): void {
  for (const name of modules.filter((each) => !registry.modules.includes(each))) {
    registry.modules.push(name);
    registerNodes(registry, `nodes-${name}.yaml`);
  }
}

/** A registry with Zonewarden's own nodes. `isCurrent` knows the names of the game version, if one runs. */
export function builtInRegistry(isCurrent?: (name: string) => boolean): Registry {
  const oldNames = new OldNames(() => shippedYaml<OldNameTables>('old-names.yaml'), isCurrent);
  const commands = new CommandTable(shippedYaml<CommandData>('commands.yaml'));
  const hazards = new HazardTable(() => materialClasses().hazards);
  const registry = new Registry(oldNames, commands, new FlagTable(materialClasses), hazards);
  for (const [name, level] of registry.commands.entries()) {
    registry.register({ id: `command.${name}.*`, level, text: `The backend's /${name}` });
  }
  registerNodes(registry, 'nodes.yaml');
  for (const [name, rules] of Object.entries(
    shippedYaml<Record<string, Record<string, boolean>>>('presets.yaml'),
  )) {
    const own = Object.entries(rules).map(
      ([node, value]) => [nodeKey(node), { node, value: String(value) }] as const,
    );
    registry.setPreset({ kind: 'preset', name, own: new Map(own), withheld: [] });
  }
  return registry;
}
