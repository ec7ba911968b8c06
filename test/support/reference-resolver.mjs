// The rules of docs/decisions.md, written as plainly as they can be: no index, no cache, nothing shared with src.
// A zone is { groups: { name: { node: value } }, players: { name: { node: value } } }, with lower-case nodes.

const STARTING_PRIORITY = { _ALL_: 0, _PLAYERS_: 1, _GUESTS_: 10, _OPS_: 50 };

function isInside(area, [x, y, z]) {
  const point = [Math.floor(x), Math.floor(y), Math.floor(z)];
  if (!point.every((value, axis) => value >= area.low[axis] && value <= area.high[axis])) return false;
  if (area.shape === 'BOX') return true;
  const [dx, dy, dz] = point.map((value, axis) => {
    const extent = area.high[axis] - area.low[axis];
    return extent === 0 ? 0 : ((value - area.low[axis]) / extent) * 2 - 1;
  });
  return dx * dx + dz * dz + (area.shape === 'ELLIPSOID' ? dy * dy : 0) <= 1;
}

function zonesAt(server, { world: name, at }) {
  const world = server.worlds[name];
  if (!world) return [server];
  const size = (area, axis) => area.high[axis] - area.low[axis];
  const volume = (area) => (size(area, 0) + 1) * (size(area, 1) + 1) * (size(area, 2) + 1);
  // The sort is stable, so the older of two equal areas stays first.
  const areas = world.areas
    .filter((area) => isInside(area, at))
    .sort(
      (a, b) =>
        b.priority - a.priority || size(a, 0) * size(a, 1) - size(b, 0) * size(b, 1) || volume(a) - volume(b),
    );
  return [...areas, world, server];
}

function groupsOf(server, zones, { player, op, gameMode }) {
  const list = (text) => (text ? text.split(',') : []);
  const storedIn = (zone) => list(zone.players[player]?.['fe.internal.player.groups']);
  const priority = (name) =>
    Number(server.groups[name]?.['fe.internal.group.priority'] ?? STARTING_PRIORITY[name] ?? 20);

  const held = storedIn(server);
  if (op) held.push('_OPS_');
  if (held.length === 0) held.push('_GUESTS_');
  held.push(...zones.flatMap(storedIn));
  if (gameMode === 'creative') held.push('_CREATIVE_');
  if (gameMode === 'adventure') held.push('_ADVENTURE_');

  const entries = [
    ...held.map((name) => [name, priority(name), Infinity]),
    ['_PLAYERS_', 1, 1],
    ['_ALL_', -1, -1],
  ];
  const byRank = (a, b) => b[1] - a[1] || (a[2] === b[2] ? 0 : b[2] - a[2]) || (a[0] < b[0] ? -1 : 1);
  const expanded = new Set();
  while (entries.some(([name]) => !expanded.has(name))) {
    for (const [name, effective] of [...entries].sort(byRank)) {
      if (expanded.has(name)) continue;
      expanded.add(name);
      const rules = server.groups[name] ?? {};
      for (const other of list(rules['fe.internal.group.includes']))
        entries.push([other, priority(other), Infinity]);
      for (const other of list(rules['fe.internal.group.parents']))
        entries.push([other, effective, priority(other)]);
    }
  }
  return [...new Set(entries.sort(byRank).map(([name]) => name))];
}

/** For one player at one place: a function from `{ node }` or `{ property }` to the deciding rule's text, or null. */
export function referenceAt(server, who) {
  const zones = zonesAt(server, who);
  const subjects = [['players', who.player], ...groupsOf(server, zones, who).map((name) => ['groups', name])];
  return (question) => {
    const parts = (question.node ?? '').split('.');
    const wildcards = parts.map((_, cut) => [...parts.slice(0, parts.length - cut), '*'].join('.'));
    const nodes = question.property ? [question.property] : [question.node, ...wildcards, '*'];
    for (const [kind, name] of subjects) {
      for (const zone of zones) {
        for (const node of nodes) {
          const value = zone[kind][name]?.[node];
          if (value !== undefined) return value;
        }
      }
    }
    return null;
  };
}

export function referenceValue(server, question) {
  return referenceAt(server, question)(question);
}
