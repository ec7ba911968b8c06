import { KNOCKBACK } from '../nodes/search-keys';

export const PROTECTION_FLAGS = ['build', 'containers', 'animals', 'switches', 'doors', 'entry'] as const;
export type Flag = (typeof PROTECTION_FLAGS)[number];

/** The names in each class of data/materials.yaml. */
export type MaterialClasses = Readonly<
  Record<'blocks' | 'entities' | 'items', Readonly<Record<string, readonly string[]>>>
>;

type Flags = readonly Flag[];
type EntityFlags = Readonly<Record<'interact.entity' | 'damageto' | 'handle', Flags>>;

const PREFIX = 'fe.protection.';
const MAX_CACHED_KEYS = 20_000;
const OPEN: Flags = [];

const BLOCK_FLAGS: Readonly<Record<string, Flags>> = {
  containers: ['containers'],
  switches: ['switches'],
  doors: ['doors'],
  build: ['build'],
  open: OPEN,
  inert: OPEN,
};

function entityFlags(click: Flags, hit: Flags, handle: Flags): EntityFlags {
  return { 'interact.entity': click, damageto: hit, handle };
}

const ENTITY_FLAGS: Readonly<Record<string, EntityFlags>> = {
  animals: entityFlags(['animals'], ['animals'], ['animals']),
  packAnimals: entityFlags(['containers', 'animals'], ['animals'], ['animals']),
  traders: entityFlags(OPEN, ['animals'], ['animals']),
  monsters: entityFlags(OPEN, OPEN, OPEN),
  fixtures: entityFlags(['build'], ['build'], ['build']),
  cargoCarts: entityFlags(['containers'], ['build'], ['build']),
  cargoBoats: entityFlags(['build', 'containers'], ['build'], ['build']),
  others: entityFlags(OPEN, OPEN, OPEN),
};

/** For what no table lists. The nearest stem decides. */
const FAMILY_FLAGS: ReadonlyMap<string, Flags> = new Map([
  ['break', ['build']],
  ['place', ['build']],
  ['write', ['build']],
  ...['explosion', 'explode', 'fire', 'liquids', 'pistons', 'trample'].map((hazard): [string, Flags] => [
    hazard,
    ['build'],
  ]),
  ['borrow', ['containers']],
  ['interact', ['build']],
  ['interact.entity', ['build', 'containers', 'animals']],
  ['damageto', ['build', 'animals']],
  ['handle', ['build', 'animals']],
]);

/** Wildcards that stand for more than an unlisted name does. */
const WILDCARD_FLAGS: ReadonlyMap<string, Flags> = new Map([
  ['interact', ['build', 'containers', 'animals', 'switches', 'doors']],
  ['interact.minecraft', ['build', 'containers', 'switches', 'doors']],
]);

/** The nodes of a flag that come from no table. */
const FIXED_NODES: Readonly<Partial<Record<Flag | 'open', readonly string[]>>> = {
  build: [`${PREFIX}break.*`, `${PREFIX}place.*`, `${PREFIX}write.*`],
  containers: [`${PREFIX}borrow.minecraft.lectern`],
  entry: [KNOCKBACK],
};

/** Which of a protected area's flags each node falls under. */
export class FlagTable {
  private readonly flagsByKey = new Map<string, Flags>();
  private classes?: MaterialClasses;
  private allNames?: Readonly<Record<keyof MaterialClasses, ReadonlySet<string>>>;
  private listed?: ReadonlyMap<string, Flags>;

  /** The tables load on first use, since most checks never name a block or an entity. */
  constructor(private readonly loadClasses: () => MaterialClasses) {}

  /** A visitor is refused if any of these is denied. With none, protection leaves the node open. */
  flagsOf(key: string): readonly Flag[] {
    let flags = this.flagsByKey.get(key);
    if (!flags) {
      if (this.flagsByKey.size >= MAX_CACHED_KEYS) this.flagsByKey.clear();
      flags = this.classify(key);
      this.flagsByKey.set(key, flags);
    }
    return flags;
  }

  /**
   * Exact nodes, but for `break.*`, `place.*` and `write.*`, which are `build` whole. A node with two flags
   * is under both. `open` leaves out the thousand blocks that ignore a click.
   */
  nodesOf(flag: Flag | 'open'): readonly string[] {
    const inert = new Set(this.tables().blocks.inert?.map((name) => `interact.minecraft.${name}`));
    const listed = [...this.listedStems()].filter(([stem, flags]) =>
      flag === 'open' ? flags.length === 0 && !inert.has(stem) : flags.includes(flag),
    );
    return [...(FIXED_NODES[flag] ?? []), ...listed.map(([stem]) => PREFIX + stem)];
  }

  /** What any supported version has. Items that are blocks are among the blocks. */
  names(): Readonly<Record<keyof MaterialClasses, ReadonlySet<string>>> {
    const of = (kind: keyof MaterialClasses): Set<string> =>
      new Set(Object.values(this.tables()[kind]).flat());
    return (this.allNames ??= { blocks: of('blocks'), items: of('items'), entities: of('entities') });
  }

  isMonster(type: string): boolean {
    return this.tables().entities.monsters?.includes(type) ?? false;
  }

  private classify(key: string): Flags {
    if (key === KNOCKBACK) return ['entry'];
    if (!key.startsWith(PREFIX)) return OPEN;
    const stem = key.slice(PREFIX.length, key.endsWith('.*') ? -2 : undefined);
    const parts = stem.split('.');
    const family = FAMILY_FLAGS.get(parts.slice(0, 2).join('.')) ?? FAMILY_FLAGS.get(parts[0] ?? '');
    if (!family) return OPEN;
    if (!['interact', 'damageto', 'handle'].includes(parts[0] ?? '')) return family;
    // Before 1.13, a block's metadata follows its name.
    const named = parts[1] === 'minecraft' ? parts.slice(0, 3).join('.') : stem;
    return WILDCARD_FLAGS.get(stem) ?? this.listedStems().get(named) ?? family;
  }

  private tables(): MaterialClasses {
    return (this.classes ??= this.loadClasses());
  }

  private listedStems(): ReadonlyMap<string, Flags> {
    if (this.listed) return this.listed;
    const { blocks, entities } = this.tables();
    const listed = new Map<string, Flags>();
    for (const [group, flags] of Object.entries(BLOCK_FLAGS)) {
      for (const name of blocks[group] ?? []) listed.set(`interact.minecraft.${name}`, flags);
    }
    for (const [group, families] of Object.entries(ENTITY_FLAGS)) {
      for (const [family, flags] of Object.entries(families)) {
        for (const name of entities[group] ?? []) listed.set(`${family}.${name}`, flags);
      }
    }
    return (this.listed = listed);
  }
}
