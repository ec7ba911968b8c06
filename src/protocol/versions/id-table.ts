import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { IndexedData } from 'minecraft-data';
import { type Edit, renumber } from './amendments';

/** The ids of a release that minecraft-data lacks. Each list is in the order of its ids. */
export interface IdTable {
  /** Many blocks have the same properties. The last property varies fastest among a block's states. */
  readonly propertySets: readonly Record<string, string[]>[];
  /** `fullStates` are those of its states that are a whole cube, unless all are or none is. */
  readonly blocks: readonly [
    name: string,
    propertySet: number,
    solid: boolean,
    fullStates: boolean | number[],
  ][];
  readonly items: readonly string[];
  readonly entities: readonly [name: string, isMob: boolean][];
  readonly particles: readonly string[];
  readonly commandParsers: readonly string[];
}

const [NO_SHAPE, CUBE] = [0, 1];

export function readIdTable(release: string): IdTable {
  const root = dirname(require.resolve('zonewarden/package.json'));
  return JSON.parse(readFileSync(join(root, 'data', 'versions', `${release}.json`), 'utf8')) as IdTable;
}

/** The ids that are part of the packets' own definition. */
export function packetIdEdits({ particles, commandParsers }: IdTable): Edit[] {
  return [
    renumber('Particle', 'happy_villager', () => particles),
    renumber('command_node', 'brigadier:bool', () => commandParsers),
  ];
}

function byName<T extends { name: string }>(entries: readonly T[]): Record<string, T> {
  return Object.fromEntries(entries.map((entry) => [entry.name, entry]));
}

function displayNameOf(name: string, known: Record<string, { displayName: string }>): string {
  return (
    known[name]?.displayName ?? name.replaceAll('_', ' ').replace(/\b\w/g, (letter) => letter.toUpperCase())
  );
}

/** minecraft-data's tables with other ids. Only the fields that this folder reads are filled in. */
export function withIds(base: IndexedData, table: IdTable): IndexedData {
  const blocksByStateId: object[] = [];
  const shapeIds: Record<string, number[]> = {};
  const blocks = table.blocks.map(([name, propertySet, solid, fullStates], id) => {
    const states = Object.entries(table.propertySets[propertySet] ?? {}).map(([property, values]) => ({
      ...{ name: property, type: 'enum', values, num_values: values.length },
    }));
    const block = {
      ...{ id, name, displayName: displayNameOf(name, base.blocksByName), states },
      ...{ minStateId: blocksByStateId.length, boundingBox: solid ? 'block' : 'empty' },
    };
    const length = states.reduce((count, { values }) => count * values.length, 1);
    shapeIds[name] = Array.from({ length }, (_, state) =>
      (Array.isArray(fullStates) ? fullStates.includes(state) : fullStates) ? CUBE : NO_SHAPE,
    );
    blocksByStateId.push(...Array<object>(length).fill(block));
    return block;
  });
  const items = table.items.map((name, id) => ({
    id,
    name,
    displayName: displayNameOf(name, base.itemsByName),
  }));
  return {
    ...base,
    ...{ blocks, blocksArray: blocks, blocksByName: byName(blocks), blocksByStateId },
    blockCollisionShapes: { blocks: shapeIds, shapes: { [NO_SHAPE]: [], [CUBE]: [[0, 0, 0, 1, 1, 1]] } },
    ...{ items, itemsArray: items, itemsByName: byName(items) },
    entitiesArray: table.entities.map(([name, isMob], id) => ({
      id,
      name,
      type: isMob ? 'animal' : 'other',
    })),
    particlesByName: byName(table.particles.map((name, id) => ({ id, name }))),
  } as unknown as IndexedData;
}
