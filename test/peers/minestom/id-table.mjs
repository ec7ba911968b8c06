// `node test/peers/minestom/id-table.mjs VERSION` writes data/versions/VERSION.json from Minestom's data.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { minestomJars } from '../java.mjs';

const CUBE = '[AABB[0.0, 0.0, 0.0] -> [1.0, 1.0, 1.0]]';
/** Alive, as the protocol has it, and yet no mob. */
const NOT_MOBS = ['armor_stand', 'mannequin'];

/** A registry's entries with their plain names, in the order of their ids. */
function inOrder(registry) {
  const entries = Object.entries(registry).sort(([, a], [, b]) => a.id - b.id);
  if (entries.some(([, { id }], index) => id !== index)) throw new Error('The ids have a gap.');
  return entries.map(([key, entry]) => ({ ...entry, name: key.replace('minecraft:', '') }));
}

function blockRow({ name, properties = {}, states, defaultStateId, collisionShape }, propertySets) {
  const set = JSON.stringify(properties);
  if (!propertySets.includes(set)) propertySets.push(set);
  const sorted = Object.values(states).sort((a, b) => a.stateId - b.stateId);
  const shapeOf = (state) => state.collisionShape ?? collisionShape;
  const full = sorted.flatMap((state, index) => (shapeOf(state) === CUBE ? [index] : []));
  const solid = shapeOf(sorted.find(({ stateId }) => stateId === defaultStateId)) !== '[]';
  return [name, propertySets.indexOf(set), solid, full.length === sorted.length || (full.length > 0 && full)];
}

async function dataOf(version) {
  const jar = (await minestomJars(version)).find((path) => /^data-.*\.jar$/.test(basename(path)));
  const read = (name) =>
    JSON.parse(execFileSync('unzip', ['-p', jar, `*/data/${name}.json`], { maxBuffer: 2 ** 27 }));
  return { jar, read };
}

export async function registryOf(version, name) {
  return inOrder((await dataOf(version)).read(name));
}

export async function idTableOf(version) {
  const { jar, read } = await dataOf(version);
  const propertySets = [];
  const blocks = inOrder(read('block')).map((block) => blockRow(block, propertySets));
  return {
    source: `net.minestom:${basename(jar, '.jar').replace('-', ':')}, under the Apache License 2.0`,
    propertySets: propertySets.map((set) => JSON.parse(set)),
    blocks,
    items: inOrder(read('item')).map(({ name }) => name),
    entities: inOrder(read('entity_type')).map(({ name, packetType }) => [
      name,
      packetType === 'LIVING' && !NOT_MOBS.includes(name),
    ]),
    particles: inOrder(read('particle*')).map(({ name }) => name),
    commandParsers: read('command_arguments').map(({ name }) => name),
  };
}

/** One entry a line, so that a change can be read. */
function format(table) {
  const rows = (list) => `[\n${list.map((row) => `    ${JSON.stringify(row)}`).join(',\n')}\n  ]`;
  const members = Object.entries(table).map(
    ([key, value]) => `  "${key}": ${Array.isArray(value) ? rows(value) : JSON.stringify(value)}`,
  );
  return `{\n${members.join(',\n')}\n}\n`;
}

if (basename(process.argv[1]) === 'id-table.mjs') {
  const version = process.argv[2];
  void idTableOf(version).then((table) => writeFileSync(`data/versions/${version}.json`, format(table)));
}
