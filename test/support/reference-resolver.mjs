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

/** The flags of the few nodes that tests ask about, from the table in docs/protected-areas.md. */
const FLAG_OF = [
  [/^fe\.protection\.(break|place)\./, 'build'],
  [/\.chest$/, 'containers'],
  [/\.cow$/, 'animals'],
  [/\.lever$/, 'switches'],
  [/_door$/, 'doors'],
  [/\.knockback$/, 'entry'],
];

/** The rules on a node, as they are asked. Each is `{ kind, name, zone, key, value }`. */
function rulesOn(holders, { node, property }, limit) {
  const parts = (node ?? '').split('.');
  const wildcards = parts.map((_, cut) => [...parts.slice(0, parts.length - cut), '*'].join('.'));
  const keys = property || node.endsWith('knockback') ? [property ?? node] : [node, ...wildcards, '*'];
  const found = [];
  for (const [kind, name, zone] of holders) {
    for (const key of keys) {
      const value = zone[kind][name][key];
      if (value !== undefined && found.push({ kind, name, zone, key, value }) === limit) return found;
    }
  }
  return found;
}

/** For one player at one place: a function from `{ node }` or `{ property }` to the deciding rule's text, or null. */
export function referenceAt(server, who) {
  const zones = zonesAt(server, who);
  const groups = groupsOf(server, zones, who);
  const isTrusted = (zone) =>
    [zone.players[who.player], ...groups.map((name) => zone.groups[name])].some(
      (rules) =>
        rules?.['fe.internal.zone.owner'] === 'true' || rules?.['fe.internal.zone.trusted'] === 'true',
    ) ||
    (groups.includes('_OPS_') && zone.groups._OPS_?.['fe.internal.zone.trusted'] !== 'false');
  const area = zones.find((zone) => zone.groups._AREA_VISITORS_?.['fe.internal.zone.protected'] === 'true');
  const holders = [
    ...zones.map((zone) => ['players', who.player, zone]),
    ...zones.map((zone) => ['groups', isTrusted(zone) ? '_AREA_TRUSTED_' : '_AREA_VISITORS_', zone]),
    ...groups.flatMap((name) => zones.map((zone) => ['groups', name, zone])),
  ].filter(([kind, name, zone]) => zone[kind][name]);
  return (question) => {
    if (!question.node?.startsWith('fe.protection.')) return rulesOn(holders, question, 1)[0]?.value ?? null;

    let rules = rulesOn(holders, question);
    const flag = area && FLAG_OF.find(([pattern]) => pattern.test(question.node))?.[1];
    const isForAudience = ({ name }) => name.startsWith('_AREA_');
    if (flag)
      rules = rules.filter((rule) => !isForAudience(rule) || zones.indexOf(rule.zone) <= zones.indexOf(area));
    const exception = rules.find(isForAudience);
    const refusing = flag === 'entry' ? 'true' : 'false';
    if (flag && !isTrusted(area)) {
      const open =
        area.groups._AREA_VISITORS_[`fe.internal.zone.flag.${flag}`] ?? String(/doors|entry/.test(flag));
      if (open === 'false' && (exception?.value ?? refusing) === refusing) return refusing;
    }
    if (/pvp|knockback/.test(question.node) || rules[0]?.kind === 'players') return rules[0]?.value ?? null;
    const isFamily = ({ key }) => key.endsWith('*');
    if (exception && (exception.value === 'false' || !isFamily(exception))) return exception.value;
    if (!exception && !(area && isTrusted(area))) return rules[0]?.value ?? null;
    const counting = rules.filter(
      (rule) => !isForAudience(rule) && !(isFamily(rule) && rule.value === 'false'),
    );
    return counting[0]?.value ?? 'true';
  };
}

export function referenceValue(server, question) {
  return referenceAt(server, question)(question);
}
