import type { Context } from '../../commands/context';
import type { Steps } from '../../permissions/steps';
import { CachedPermissions } from '../../permissions/resolving/cached-permissions';
import { type Input, Refusal } from '../input';
import { type Grid, MAX_CELLS, type Shading } from '../messages';
import { actorAsked } from './causes';

/** With a validator, every cell takes a full decision, so there are fewer. */
const VALIDATED_COARSENESS = 5;
const CELLS_A_STEP = 1000;

/** Runs `look` with the staged edits in the model. */
export type Viewer = <T>(look: (context: Context) => T) => T;

function gridOf(input: Input, coarseness: number): Grid {
  const [columns, rows] = [input.integer('columns', 1, MAX_CELLS), input.integer('rows', 1, MAX_CELLS)];
  if (columns * rows > MAX_CELLS) throw new Refusal(400, `A shading has at most ${MAX_CELLS} cells.`);
  return {
    ...input.place(),
    step: input.integer('step', 1, 1_000_000) * coarseness,
    columns: Math.ceil(columns / coarseness),
    rows: Math.ceil(rows / coarseness),
  };
}

/** The resolver's own answer for the middle block of each cell. */
export function* shading(showing: Viewer, input: Input): Steps<Shading> {
  const resolver = showing((context) => context.resolver);
  const grid = gridOf(input.part('grid'), resolver.validate ? VALIDATED_COARSENESS : 1);
  const [actor, node] = [showing((context) => actorAsked(context, input)), input.node()];
  const cached = new CachedPermissions(
    resolver,
    () => actor,
    () => undefined,
  );
  const { world, y, step } = grid;
  const middle = Math.floor(step / 2);
  const runs: number[] = [];
  let length = 0;
  const cells = grid.rows * grid.columns;
  for (let start = 0; start < cells; start += CELLS_A_STEP) {
    yield;
    showing(() => {
      for (let cell = start; cell < Math.min(cells, start + CELLS_A_STEP); cell++) {
        const [column, row] = [cell % grid.columns, Math.floor(cell / grid.columns)];
        const place = { world, x: grid.x + column * step + middle, y, z: grid.z + row * step + middle };
        if (cached.has(node, place) !== (runs.length % 2 === 0)) {
          runs.push(length);
          length = 0;
        }
        length++;
      }
    });
  }
  return { ...grid, runs: [...runs, length] };
}
