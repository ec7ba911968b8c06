import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { stringify } from 'yaml';
import { runImport } from '../../src/cli/import';
import { tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

export const REGIONS = 'test/importing/regions.yml';

export const uuidOf = (digit) => `00000000-0000-4000-8000-00000000000${digit}`;

/** A LuckPerms node; `-key` is a deny. */
export function node(text, more = {}) {
  return { type: 'permission', key: text.replace(/^-/, ''), value: !text.startsWith('-'), ...more };
}

export function holder(...nodes) {
  return { nodes: nodes.map((each) => (typeof each === 'string' ? node(each) : each)) };
}

/** Text is saved as it is, and anything else as LuckPerms would. */
export function saved(content) {
  const bytes = typeof content === 'string' ? content : gzipSync(JSON.stringify(content, null, 2));
  return join(writeFiles(tempDir(), { source: bytes }), 'source');
}

export async function importInto({ workspace, dir }, file, options = {}) {
  return (await runImport(workspace, file, { dir, ...options })).join('\n');
}

/** A WorldGuard cuboid over the same range of x and z. */
export function box(from, to, more = {}) {
  return { type: 'cuboid', min: { x: from, y: 0, z: from }, max: { x: to, y: 99, z: to }, ...more };
}

export const regionsFile = (regions) => saved(JSON.stringify({ regions }, null, 2));

/** Every rule and area of a store, in a form that can be compared. */
export function contents({ store: { model } }) {
  const rules = model
    .zones()
    .flatMap((zone) =>
      [...zone.subjects].flatMap((who) =>
        [...who.rules.get(zone)].map((rule) => JSON.stringify([zone.id, who.name, rule])),
      ),
    );
  return [
    ...rules.sort(),
    ...model
      .areas()
      .map(({ area }) => JSON.stringify(Object.entries(area).sort()))
      .sort(),
  ];
}

/** A claim of GriefPrevention's, over the same range of x and z. */
export function claim(from, to, more = {}, world = 'world') {
  return stringify({
    ...{
      'Lesser Boundary Corner': `${world};${from};0;${from}`,
      'Greater Boundary Corner': `${world};${to};70;${to}`,
    },
    ...{
      Owner: '',
      Builders: [],
      Containers: [],
      Accessors: [],
      Managers: [],
      'Parent Claim ID': -1,
      inheritNothing: false,
    },
    ...more,
  });
}
