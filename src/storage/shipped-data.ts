import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { type CommandData, CommandTable } from '../permissions/command-table';
import { nodeKey } from '../permissions/nodes';
import { OldNames, type OldNameTables } from '../permissions/old-names';
import { type Description, Registry } from '../permissions/registry';

const DATA_FOLDER = join(dirname(require.resolve('zonewarden/package.json')), 'data');

export function shippedText(file: string): string {
  return readFileSync(join(DATA_FOLDER, file), 'utf8');
}

export function shippedYaml<T>(file: string): T {
  return parse(shippedText(file)) as T;
}

/** A registry with Zonewarden's own nodes. `isCurrent` knows the names of the game version, if one runs. */
export function builtInRegistry(isCurrent?: (name: string) => boolean): Registry {
  const oldNames = new OldNames(() => shippedYaml<OldNameTables>('old-names.yaml'), isCurrent);
  const registry = new Registry(oldNames, new CommandTable(shippedYaml<CommandData>('commands.yaml')));
  for (const [name, level] of registry.commands.entries()) {
    registry.register({ id: `command.${name}.*`, level, text: `The backend's /${name}` });
  }
  const nodes = shippedYaml<Record<string, Omit<Description, 'id'>>>('nodes.yaml');
  for (const [id, description] of Object.entries(nodes))
    registry.register({ id, owner: 'zonewarden', ...description });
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
