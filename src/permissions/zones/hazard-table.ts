import type { Point } from './geometry';
import { OVERWORLD } from './worlds';

/** What a hazard does where it reaches. A shock is what a blast does to entities. */
export type Effect =
  'blast' | 'shock' | 'liquid' | 'fire' | 'piston' | 'fall' | 'dispense' | 'shot' | 'trample';

/** The cells around a start. If it covers an offset, it covers every one that is nearer along an axis. */
export interface Extent {
  readonly across: number;
  readonly up: number;
  readonly down: number;
  /** Without it, the extent is a box. */
  covers?(offset: Point): boolean;
}

export interface Hazard {
  readonly effect: Effect;
  /** The families of the nodes whose action sets it going. */
  readonly startedBy: readonly string[];
  /** A blast's power, or how many blocks anything else goes. */
  readonly range: number;
  /** The block that it leaves, if that is not the one that was placed. */
  readonly leaves?: 'water' | 'lava' | 'fire';
  /** It drops before it blows up. */
  readonly falls?: boolean;
  /** The most that it reaches in one go. A slope or more fuel can carry it on. */
  readonly reach: Extent;
  readonly reachText: string;
}

/** The names in each class under `hazards` in data/materials.yaml. */
export type HazardClasses = Readonly<Record<string, readonly string[]>>;

const NETHER = 'minecraft:the_nether';
/** The tallest that a world can be. */
export const ANY_DEPTH = 4064;
export const PUSH_LIMIT = 12;
export const FIRE_STEP: Extent = { across: 1, up: 4, down: 1 };
/** A ray starts with up to 1.3 times the power, and loses 0.75 a block in air. */
const BLOCKS_PER_POWER = 1.3 / 0.75;
const PLACING = ['place', 'use'];

/** The cells that a blast can break, from anywhere in the start's cell or in the `drop` cells below it. */
export function blastExtent(power: number, slack = 0, drop = 0): Extent {
  const radius = power * BLOCKS_PER_POWER + slack;
  const across = Math.floor(radius) + 1;
  const gap = (offset: number): number => Math.max(0, Math.abs(offset) - 1) ** 2;
  return {
    across,
    up: across,
    down: across + drop,
    covers: ({ x, y, z }) => gap(x) + gap(y > 0 ? y : Math.min(0, y + drop)) + gap(z) <= radius ** 2,
  };
}

function blast(power: number, startedBy: readonly string[], { falls = false, slack = 0 } = {}): Hazard {
  const reach = blastExtent(power, slack);
  return {
    effect: 'blast',
    startedBy,
    range: power,
    falls,
    reach,
    reachText: `${reach.across} blocks each way`,
  };
}

function liquid(leaves: 'water' | 'lava', range: number): Hazard {
  return {
    ...{ effect: 'liquid', startedBy: PLACING, range, leaves },
    reach: {
      across: range,
      up: 0,
      down: ANY_DEPTH,
      covers: ({ x, z }) => Math.abs(x) + Math.abs(z) <= range,
    },
    reachText: `${range} blocks sideways, and any way down. Each fall starts that again`,
  };
}

function line(effect: Effect, range: number): Hazard {
  const covers = ({ x, y, z }: Point): boolean => [x, y, z].filter(Boolean).length <= 1;
  return {
    ...{ effect, startedBy: PLACING, range },
    reach: { across: range, up: range, down: range, covers },
    reachText: `${range} in a line, whichever way it faces`,
  };
}

const HAZARDS: Readonly<Record<string, Hazard>> = {
  tnt: blast(4, PLACING, { falls: true }),
  // Its speed adds up to 7.5.
  tntCart: blast(11.5, [...PLACING, 'damageto']),
  crystal: blast(6, [...PLACING, 'damageto']),
  bed: blast(5, ['interact']),
  anchor: blast(5, ['interact']),
  // No node says that it is being lit.
  creeper: blast(6, [], { falls: true }),
  creeperEgg: blast(3, PLACING, { falls: true }),
  ghastEgg: blast(1, PLACING),
  // It blows up at the height of its eyes, which is about that of the skulls.
  witherEgg: blast(7, PLACING, { slack: 2 }),
  witherSkull: blast(7, PLACING, { slack: 2 }),
  water: liquid('water', 7),
  lava: liquid('lava', 3),
  fire: {
    ...{ effect: 'fire', startedBy: PLACING, range: 1, leaves: 'fire' },
    reach: { across: FIRE_STEP.across + 1, up: FIRE_STEP.up + 1, down: FIRE_STEP.down + 1 },
    reachText: 'what one leap sets alight, 2 blocks sideways or down and 5 up. More fuel carries it on',
  },
  piston: line('piston', PUSH_LIMIT + 1),
  falling: {
    ...{ effect: 'fall', startedBy: PLACING, range: ANY_DEPTH },
    ...{ reach: { across: 0, up: 0, down: ANY_DEPTH }, reachText: 'the whole column below' },
  },
  dispenser: line('dispense', 8),
  dropper: line('dispense', 1),
};

/** Where a class is another hazard, or none. */
const BY_WORLD: Readonly<Record<string, Readonly<Record<string, Hazard | undefined>>>> = {
  [OVERWORLD]: { bed: undefined },
  [NETHER]: { anchor: undefined, water: undefined, lava: liquid('lava', 7) },
};

/** What each block, item and entity sets going. */
export class HazardTable {
  private classByName?: ReadonlyMap<string, string>;

  constructor(private readonly loadClasses: () => HazardClasses) {}

  /** `world` is the vanilla world that the place behaves like. */
  of(name: string, world: string): Hazard | undefined {
    this.classByName ??= new Map(
      Object.entries(this.loadClasses()).flatMap(([group, names]) =>
        names.map((each) => [each, group] as const),
      ),
    );
    const group = this.classByName.get(name);
    if (group === undefined) return undefined;
    const local = BY_WORLD[world] ?? {};
    return group in local ? local[group] : HAZARDS[group];
  }
}
