// WorldGuard's answers from a parsed regions.yml, by a walk down the regions at a point. It shares no code with the importer.

const GLOBAL = '__global__';

/** By crossings of a ray along z. A block on an edge is inside. */
function isInPolygon(points, x, z) {
  let crossings = 0;
  for (const [i, a] of points.entries()) {
    const b = points[(i + 1) % points.length];
    const [left, right] = a.x < b.x ? [a, b] : [b, a];
    if (x < left.x || x > right.x) continue;
    const height = (z - left.z) * (right.x - left.x) - (right.z - left.z) * (x - left.x);
    if (height === 0 && z >= Math.min(a.z, b.z) && z <= Math.max(a.z, b.z)) return true;
    if (height < 0 && x > left.x) crossings++;
  }
  return crossings % 2 === 1;
}

/** The ids of the regions that hold a block, in the file's order. */
export function regionsAt(regions, { x, y, z }) {
  const between = (value, a, b) => value >= Math.min(a, b) && value <= Math.max(a, b);
  return Object.keys(regions).filter((id) => {
    const { type, min, max, points, ...rest } = regions[id];
    if (type === 'poly2d') return between(y, rest['min-y'], rest['max-y']) && isInPolygon(points, x, z);
    return (
      type === 'cuboid' &&
      Object.entries({ x, y, z }).every(([axis, at]) => between(at, min[axis], max[axis]))
    );
  });
}

/** `player` has a `name` or a `uuid`, `groups`, and perhaps an `opLevel`. */
export function queryOf(regions, ids, player) {
  const chain = (id) => (id in regions ? [id, ...chain(regions[id].parent)] : []);
  const priority = (id) => (id === GLOBAL ? -Infinity : regions[id].priority);
  const order = [...ids, ...(GLOBAL in regions ? [GLOBAL] : [])].sort(
    (a, b) => priority(b) - priority(a) || chain(b).length - chain(a).length,
  );
  const isListed = (id, list) =>
    chain(id).some((each) => {
      const { players = [], groups = [], 'unique-ids': uuids = [] } = regions[each][list] ?? {};
      return (
        players.includes(player.name) ||
        uuids.includes(player.uuid) ||
        groups.some((group) => player.groups?.includes(group))
      );
    });
  const isMember = (id) => isListed(id, 'owners') || isListed(id, 'members');
  const IS_FOR = {
    ...{ ALL: () => true, NONE: () => false, MEMBERS: isMember, NON_MEMBERS: (id) => !isMember(id) },
    ...{ OWNERS: (id) => isListed(id, 'owners'), NON_OWNERS: (id) => !isListed(id, 'owners') },
  };

  function effective(id, flag) {
    const { flags = {}, owners = {}, members = {} } = regions[id];
    if (id === GLOBAL && flag === 'build') return flags.build === 'deny' ? 'deny' : undefined;
    if (id === GLOBAL && flag === 'passthrough')
      return (
        flags.passthrough ?? ([owners, members].flatMap(Object.values).flat().length > 0 ? 'deny' : 'allow')
      );
    for (const each of chain(id)) {
      const set = regions[each].flags ?? {};
      if (
        set[flag] !== undefined &&
        IS_FOR[set[`${flag}-group`] ?? (flag === 'entry' ? 'NON_MEMBERS' : 'ALL')]?.(id)
      )
        return set[flag];
    }
    return undefined;
  }

  /** `visit` says whether a region counts, which ends the walk at its priority, and whether it hides its parents. */
  function walk(visit) {
    const hidden = new Set();
    let floor = -Infinity;
    for (const id of order) {
      if (priority(id) < floor || hidden.has(id)) continue;
      const { counts, hides } = visit(id, effective(id, 'passthrough') !== 'allow');
      if (counts) floor = priority(id);
      if (hides) for (const parent of chain(id).slice(1)) hidden.add(parent);
    }
  }

  const known = {};
  function values(flag) {
    if (known[flag]) return known[flag];
    const found = (known[flag] = []);
    walk((id, guards) => {
      const value = effective(id, flag);
      if (value !== undefined) found.push(value);
      return { counts: value !== undefined || (flag === 'build' && guards), hides: true };
    });
    return found;
  }

  function state(...flags) {
    const all = flags.flatMap(values);
    return all.includes('deny') ? 'deny' : all[0];
  }

  let belongs = true;
  walk((id, guards) => {
    if (guards) belongs &&= isMember(id);
    return { counts: guards, hides: guards };
  });

  function build(...flags) {
    return (state(...flags) ?? state('build') ?? (belongs ? 'allow' : 'deny')) === 'allow';
  }

  /** Which of several lists WorldGuard takes is left to chance, so this asks every one. */
  function runs(line) {
    const names = (list) => list.some((entry) => `/${line.replace(/^\S*:/, '')} `.startsWith(`${entry} `));
    const [allowed, blocked] = [values('allowed-cmds'), values('blocked-cmds')];
    return allowed.length > 0 ? allowed.every(names) : !blocked.some(names);
  }

  return { build, runs, values, permits: (...flags) => state(...flags) !== 'deny' };
}

/** The nodes that the gateway asks for a deed, after `fe.protection.`, and what WorldGuard asks. */
export const DEEDS = {
  break: [['break.minecraft.stone'], (q) => q.build('block-break')],
  place: [['place.minecraft.stone'], (q) => q.build('block-place')],
  tnt: [['place.minecraft.tnt'], (q) => q.build('block-place') && q.permits('tnt')],
  sign: [['write.minecraft.oak_sign'], (q) => q.build()],
  book: [['borrow.minecraft.lectern'], (q) => q.build('chest-access')],
  door: [['interact.minecraft.birch_door'], (q) => q.build('interact', 'use')],
  lever: [['interact.minecraft.lever'], (q) => q.build('interact', 'use')],
  chest: [['interact.minecraft.barrel'], (q) => q.build('chest-access')],
  anvil: [['interact.minecraft.chipped_anvil'], (q) => q.build('use-anvil')],
  beacon: [['interact.minecraft.beacon'], (q) => q.build('interact')],
  noteBlock: [['interact.minecraft.note_block'], (q) => q.build('interact')],
  repeater: [['interact.minecraft.repeater'], (q) => q.build()],
  bed: [['interact.minecraft.red_bed', 'sleep'], (q) => q.build('interact', 'sleep')],
  craftingTable: [['interact.minecraft.crafting_table'], () => true],
  hitCow: [['damageto.cow'], (q) => q.build('damage-animals')],
  hitZombie: [['damageto.zombie'], () => true],
  shear: [['interact.entity.sheep'], (q) => q.build('interact')],
  trade: [['interact.entity.villager'], () => true],
  horse: [['interact.entity.horse'], (q) => q.build('ride', 'interact')],
  donkey: [['interact.entity.donkey'], (q) => q.build('ride', 'interact')],
  chestCart: [['interact.entity.chest_minecart'], (q) => q.build('chest-access')],
  turnFrame: [['interact.entity.item_frame'], (q) => q.build('item-frame-rotation')],
  breakFrame: [['damageto.item_frame', 'break.minecraft.item_frame'], (q) => q.build()],
  breakCart: [['damageto.minecart', 'break.minecraft.minecart'], (q) => q.build('vehicle-destroy')],
  placeCart: [['place.minecraft.minecart', 'use.minecraft.minecart'], (q) => q.build('vehicle-place')],
  pearl: [['use.minecraft.ender_pearl'], (q) => q.permits('enderpearl')],
  pvp: [['pvp'], (q) => q.build('pvp')],
  entry: [['zone.knockback'], (q) => q.permits('entry')],
};
