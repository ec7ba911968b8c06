// A section with more than 256 states has no palette on the wire, and a long one on disk. prismarine's libraries
// do not convert between the two, and lose the section.
import { type Loose, type Server, since } from './squid';

const CELLS = 4096;
const MIN_BITS = 4;
const LONGEST_WIRE_PALETTE = 256;

/** Holds a `palette` or none, and `data`, a bit array. From 1.18 it is a part of the section. */
type Container = Loose;

function repack({ data }: Container, bitsPerValue: number, convert: (value: number) => unknown): Loose {
  const packed = new data.constructor({ bitsPerValue, capacity: CELLS });
  for (let cell = 0; cell < CELLS; cell++) packed.set(cell, convert(data.get(cell)));
  return packed;
}

function withPalette(container: Container): Container {
  if (container.palette || !container.data) return container;
  const palette = [...new Set(Array.from({ length: CELLS }, (_, cell): number => container.data.get(cell)))];
  const bits = Math.max(MIN_BITS, Math.ceil(Math.log2(palette.length)));
  return { ...container, palette, data: repack(container, bits, (state) => palette.indexOf(state)) };
}

function prepareLoaded(section: Loose, isNested: boolean, globalBits: number): void {
  const container: Container = isNested ? section.data : section;
  container.maxBitsPerBlock = globalBits;
  // It is counted from the longs on disk, and would grow into more longs than a client takes.
  if (container.data) container.data.capacity = CELLS;
  if (!(container.palette?.length > LONGEST_WIRE_PALETTE)) return;
  if (isNested) section.data = container.convertToDirect(globalBits);
  else
    Object.assign(section, {
      data: repack(section, globalBits, (index) => section.palette[index]),
      palette: null,
    });
}

/** From 1.13. */
export function keepLargePalettes(server: Server, anvil: Loose): void {
  const { save, load } = anvil;
  const isNested = since(server, '1.18');
  const globalBits = Math.ceil(Math.log2(server.registry.blocksArray.at(-1).maxStateId + 1));
  const forDisk = (section: Loose | null): Loose | null => {
    if (!section || !isNested) return section && withPalette(section);
    const data = withPalette(section.data);
    return { palette: data.palette, data };
  };
  anvil.save = (x: number, z: number, column: Loose) =>
    save.call(anvil, x, z, Object.assign(Object.create(column), { sections: column.sections.map(forDisk) }));
  anvil.load = async (x: number, z: number) => {
    const column = await load.call(anvil, x, z);
    for (const section of column?.sections ?? []) if (section) prepareLoaded(section, isNested, globalBits);
    return column;
  };
}
