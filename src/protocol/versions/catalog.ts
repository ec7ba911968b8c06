import type { GameVersion } from './game-version';

/** A block or an item. */
export interface Thing {
  readonly name: string;
  /** Its part of a node, such as `minecraft.stone`. Before 1.13, metadata that is not 0 is one more segment. */
  readonly path: string;
}

export interface Block extends Thing {
  readonly state: number;
  /** The block's state. Before 1.13, only `metadata`. */
  readonly properties: Readonly<Record<string, string>>;
  /** Has a collision box. */
  readonly solid: boolean;
  /** A whole cube, which no aim passes through. */
  readonly full: boolean;
}

export function thing(name: string, metadata = 0): Thing {
  return { name, path: metadata ? `minecraft.${name}.${metadata}` : `minecraft.${name}` };
}

const catalogs = new WeakMap<GameVersion, Catalog>();

/** The blocks, items and entities of a game version. What a mod adds is not in it. */
export class Catalog {
  private readonly blocksByState = new Map<number, Block>();

  private constructor(readonly version: GameVersion) {}

  static of(version: GameVersion): Catalog {
    let catalog = catalogs.get(version);
    if (!catalog) catalogs.set(version, (catalog = new Catalog(version)));
    return catalog;
  }

  get blockNames(): { name: string; displayName: string }[] {
    return this.version.data.blocksArray;
  }

  get itemNames(): { name: string; displayName: string }[] {
    return this.version.data.itemsArray;
  }

  hasBlock(name: string): boolean {
    return Object.hasOwn(this.version.data.blocksByName, name);
  }

  hasName(name: string): boolean {
    return this.hasBlock(name) || Object.hasOwn(this.version.data.itemsByName, name);
  }

  item(id: number, metadata = 0): Thing | undefined {
    const item = this.version.data.items[id];
    // A tool's metadata is its wear, not its kind.
    return item && thing(item.name, item.maxDurability ? 0 : metadata);
  }

  block(state: number): Block | undefined {
    const known = this.blocksByState.get(state);
    if (known) return known;
    const block = this.describe(state);
    if (block) this.blocksByState.set(state, block);
    return block;
  }

  /** The first state of a block that the game has. */
  plain(name: string): Block {
    const type = this.version.data.blocksByName[name];
    const block = type && this.block(this.version.since('1.13') ? type.minStateId : type.id << 4);
    if (!block) throw new Error(`there is no block called ${name}`);
    return block;
  }

  private describe(state: number): Block | undefined {
    const { data } = this.version;
    const isFlat = this.version.since('1.13');
    const type = isFlat ? data.blocksByStateId[state] : data.blocks[state >> 4];
    if (!type) return undefined;
    const variant = isFlat ? state - type.minStateId : state & 15;
    const properties: Record<string, string> = isFlat ? {} : { metadata: String(variant) };
    let rest = variant;
    for (const { name, type: kind, values, num_values: options } of isFlat
      ? (type.states ?? []).toReversed()
      : []) {
      properties[name] = String(
        kind === 'bool' ? rest % options === 0 : (values?.[rest % options] ?? rest % options),
      );
      rest = Math.floor(rest / options);
    }
    const shapeIds = data.blockCollisionShapes.blocks[type.name] ?? 0;
    const shape =
      data.blockCollisionShapes.shapes[Array.isArray(shapeIds) ? (shapeIds[variant] ?? 0) : shapeIds];
    const full = String(shape) === '0,0,0,1,1,1';
    return {
      ...thing(type.name, isFlat ? 0 : variant),
      state,
      properties,
      solid: type.boundingBox === 'block',
      full,
    };
  }
}
