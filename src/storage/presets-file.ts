import { nodeProblem } from '../permissions/nodes/nodes';
import { parseBoolean, YamlFile, type YamlPair } from './formats/yaml';
import type { Report } from './problems';
import type { PresetEntry } from './registrar';

export const PRESETS_FILE = 'config/presets.yaml';

function readEntry(yaml: YamlFile, { key: node, value: written, line }: YamlPair): PresetEntry {
  const { report } = yaml;
  const problem = nodeProblem(node);
  if (problem) report.error(line, `"${node}" is not a node: ${problem}`);
  const isPlain = yaml.textOf(written) !== undefined;
  const fields = isPlain
    ? [{ key: 'value', value: written, line }]
    : yaml.pairs(written, `${node} must be true or false`);
  const flags = new Map(
    fields.map(({ key, value }) => [key.toLowerCase(), parseBoolean(yaml.textOf(value))]),
  );
  for (const [key, flag] of flags) {
    if (key !== 'value' && key !== 'firstrunonly')
      report.error(line, `${node} can have "value" and "firstRunOnly", not "${key}"`);
    else if (flag === undefined) report.error(line, `${node} must be true or false`);
  }
  return { node, value: flags.get('value') ?? true, firstRunOnly: flags.get('firstrunonly') ?? false };
}

/** Reads presets from YAML, by id. The result is of no use if the report has failed. */
export function readPresets(text: string, report: Report): Map<string, PresetEntry[]> {
  const yaml = new YamlFile(text, report);
  const presets = new Map<string, PresetEntry[]>();
  for (const { key, value, line } of yaml.pairs(
    yaml.root,
    'each preset starts with its id, as in "myserver:builder:"',
  )) {
    const id = key.toLowerCase();
    if (!/^[\w-]+:[\w-]+$/.test(id))
      report.error(line, `"${key}" is not a preset's id; write it as namespace:role`);
    if (presets.has(id)) report.error(line, `${key} is here twice; merge the two`);
    if (id.startsWith('zonewarden:'))
      report.error(line, `${key} is in Zonewarden's own namespace; pick another`);
    presets.set(
      id,
      yaml
        .pairs(value, `${key} must hold lines such as "shop.buy: true"`)
        .map((pair) => readEntry(yaml, pair)),
    );
  }
  return presets;
}
