import { knownWorlds } from '../../commands/lookup';
import type { Actor } from '../../permissions/actor';
import { contains, type Place, type Point } from '../../permissions/geometry';
import { didYouMean } from '../../permissions/nearest';
import { GUESTS, identityOf, OPS, subjectName } from '../../permissions/subjects';
import { OVERWORLD, worldMeant } from '../../permissions/worlds';
import { zoneName } from '../../permissions/zones';
import type { AreaZone } from '../../permissions/types';
import type { Workspace } from '../workspace';
import { type Statement, StatementError } from './statement';

const STAND_INS: ReadonlyMap<string, string> = new Map([
  ['guest', GUESTS],
  ['operator', OPS],
  ['op', OPS],
]);
/** Where an area is tried along each axis, from its middle outwards. */
const SHARES = [0.5, 0.25, 0.75, 0, 1];

/** An unknown name is an error: taken for a guest, a slip would pass most statements with "cannot". */
export function actorOf({ resolver: { model }, store, operators }: Workspace, { who }: Statement): Actor {
  if ('player' in who) {
    const typed = identityOf(who.player);
    const known = store.model.subjects.typed(typed);
    const { uuid, name } = known ?? typed;
    const opLevel = operators.levelOf({ uuid, name });
    if (known || opLevel) return { uuid, name, opLevel };
    const guess = didYouMean(who.player, [...model.subjects.players()].map(subjectName));
    throw new StatementError(
      `no player called ${who.player} is known.${guess || ' Write "a guest" or "a GROUP" for a stand-in'}`,
    );
  }
  const groups = who.groups.map((name) => {
    const group = model.subjects.group(name)?.name ?? STAND_INS.get(name.toLowerCase());
    if (group) return group;
    const names = [...STAND_INS.keys(), ...model.subjects.groups().map(subjectName)];
    throw new StatementError(`there is no group called ${name}.${didYouMean(name, names)}`);
  });
  return { groups, opLevel: groups.includes(OPS) ? 4 : 0 };
}

/** A block of the area that as few other areas as possible come before. */
function blockIn(zone: AreaZone): Point {
  const { low, high, points = [] } = zone.area;
  const along = (axis: keyof Point): number[] =>
    SHARES.map((share) => Math.floor(low[axis] + (high[axis] - low[axis]) * share));
  const columns = [...along('x').flatMap((x) => along('z').map((z) => ({ x, z }))), ...points];
  const [best] = along('y')
    .flatMap((y) => columns.map(({ x, z }) => ({ x, y, z })))
    .filter(({ x, y, z }) => contains(zone.area, x, y, z))
    .map((block) => ({ block, before: zone.parent.areas.at(block.x, block.y, block.z).indexOf(zone) }))
    .sort((a, b) => a.before - b.before);
  if (!best) throw new StatementError(`the area ${zone.area.name} holds no block`);
  return best.block;
}

export function placeOf(
  { resolver: { model }, host }: Workspace,
  { point, zone }: Statement,
): Partial<Place> {
  const [area, ...twins] = point || zone === undefined ? [] : model.areasNamed(zone);
  if (twins.length > 0) throw new StatementError(`several areas are called ${zone}; write at X,Y,Z in WORLD`);
  if (area) return { ...blockIn(area), world: area.parent.world };
  const exists = (world: string): boolean => knownWorlds(host).includes(world);
  const world = zone === undefined ? point && OVERWORLD : worldMeant(zone, exists);
  if (world && !exists(world)) {
    const names = [...(point ? [] : model.areas().map(zoneName)), 'overworld', 'the_nether', 'the_end'];
    throw new StatementError(
      `there is no ${point ? '' : 'area or '}world called ${zone}.${didYouMean(zone ?? '', names)}`,
    );
  }
  return point ? { world, x: point[0], y: point[1], z: point[2] } : { world };
}
