// A server of a realistic shape, in the reference resolver's form.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onCleanUp, tempDir } from '../support/processes.mjs';
import { randomSource } from './measure.mjs';

export const WORLD = 'minecraft:overworld';
export const ACTIVE_PLAYERS = 200;
const GROUPS = 50;
/** The world grows with the number of areas, so that their density stays the same. */
const BLOCKS_PER_AREA = 80 * 80;

const range = (length) => Array.from({ length }, (_, index) => index);
export const uuidOf = (index) => `00000000-0000-4000-8000-${String(index).padStart(12, '0')}`;
const FAMILIES = [
  'build.break',
  'build.place',
  'build.use',
  'shop.buy',
  'shop.sell',
  'arena.kit',
  'warp.to',
  'chat.channel',
];
export const NODES = FAMILIES.flatMap((family) => range(125).map((item) => `${family}.item${item}`));

export function generate({ areas, players = ACTIVE_PLAYERS }) {
  const random = randomSource(7);
  const pick = (values) => values[random(values.length)];
  const anyRule = () => (random(3) === 0 ? `${pick(FAMILIES)}.*` : pick(NODES));
  const rules = (count) => Object.fromEntries(range(count).map(() => [anyRule(), String(random(2) === 0)]));
  const group = () => `group${random(GROUPS)}`;

  const server = { groups: { _ALL_: rules(10), _GUESTS_: rules(10) }, players: {}, worlds: {} };
  for (const index of range(GROUPS)) {
    const link = index > 0 && {
      [`fe.internal.group.${index % 3 ? 'parents' : 'includes'}`]: `group${random(index)}`,
    };
    server.groups[`group${index}`] = {
      ...rules(20),
      ...link,
      'fe.internal.group.priority': String(10 + index),
    };
  }
  for (const index of range(players)) {
    const groups = [...new Set(range(random(4)).map(group))].join();
    server.players[`player${index}`] = {
      ...rules(random(5) === 0 ? 3 : 0),
      'fe.internal.player.groups': groups,
    };
  }

  const side = Math.sqrt(areas * BLOCKS_PER_AREA);
  const area = (index) => {
    // Mostly plots, some towns, and three that each cover a quarter of the world.
    const width = index < 3 ? Math.floor(side / 2) : random(10) === 0 ? 100 + random(150) : 10 + random(50);
    const [x, z] = [random(side - width), random(side - width)];
    const owner = random(3) === 0 && { [`player${random(players)}`]: { 'build.*': 'true' } };
    return {
      ...{
        low: [x, random(2) * 40, z],
        high: [x + width, 255, z + width],
        shape: random(8) === 0 ? 'CYLINDER' : 'BOX',
        priority: 0,
      },
      ...{ groups: { _ALL_: rules(2), [group()]: rules(2) }, players: { ...owner } },
    };
  };
  server.worlds[WORLD] = { groups: { _ALL_: rules(3) }, players: {}, areas: range(areas).map(area) };

  const question = () => {
    const at = [random(side), 30 + random(70), random(side)];
    return { player: `player${random(ACTIVE_PLAYERS)}`, node: pick(NODES), world: WORLD, at };
  };
  return { server, question };
}

/** 10,000 players, 5,000 areas with their own rules, and 20,000 rules in the global groups, half of them group0's. */
export function largeServer() {
  const { server } = generate({ players: 10_000, areas: 5_000 });
  const held = Object.values(server.groups).flatMap(Object.keys).length;
  for (const index of range(20_000 - held)) {
    const group = index < 10_000 ? 0 : 1 + (index % (GROUPS - 1));
    server.groups[`group${group}`][`mod${index % 40}.part${index % 7}.thing${index}`] = String(index % 3 > 0);
  }
  return server;
}

export function fillDraft(draft, server) {
  const put = (zone, kind, subjects) => {
    for (const [name, rules] of Object.entries(subjects))
      for (const rule of Object.entries(rules)) draft.setRule(zone, { kind, name }, ...rule);
  };
  const fillZone = (zone, { groups, players }) => [put(zone, 'group', groups), put(zone, 'player', players)];
  const world = draft.worldZone(WORLD);
  fillZone(draft.model.server, server);
  fillZone(world, server.worlds[WORLD]);
  for (const [index, area] of server.worlds[WORLD].areas.entries()) {
    const [low, high] = [area.low, area.high].map(([x, y, z]) => ({ x, y, z }));
    const { shape, priority } = area;
    fillZone(draft.addArea({ name: `area${index}`, worldId: world.id, low, high, shape, priority }), area);
  }
}

/** In memory, for work that is measured in CPU time. A disk takes minutes to make and remove so many files. */
export function quickDir() {
  if (!existsSync('/dev/shm')) return tempDir();
  const dir = mkdtempSync('/dev/shm/zw-bench-');
  onCleanUp(() => rmSync(dir, { recursive: true }));
  return dir;
}

/** Writes it in the flat-file layout. */
export function writeStore(dir, server) {
  const made = new Set();
  const write = (path, text) => {
    const file = join(dir, 'world/FEData/permissions', path);
    if (made.size < made.add(dirname(file)).size) mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  };
  const xml = (fields) =>
    `<properties>${Object.entries(fields)
      .map(([key, value]) => `<entry key="${key}">${value}</entry>`)
      .join('')}</properties>`;
  const lines = (rules) =>
    Object.entries(rules)
      .map((rule) => `${rule.join('=')}\n`)
      .join('');
  const writeZone = (folder, { groups, players }) => {
    for (const [name, rules] of Object.entries(groups)) write(`${folder}/groups/${name}.txt`, lines(rules));
    for (const [name, rules] of Object.entries(players))
      write(`${folder}/players/${name}.txt`, lines({ 'fe.internal.player.name': name, ...rules }));
  };
  write('server.xml', xml({ id: 1 }));
  write('WORLD_0/world.xml', xml({ id: 2, dimId: 0 }));
  writeZone('.', server);
  writeZone('WORLD_0', server.worlds[WORLD]);
  for (const [index, area] of server.worlds[WORLD].areas.entries()) {
    const [[x1, y1, z1], [x2, y2, z2]] = [area.low, area.high];
    write(
      `WORLD_0/area${index}/area.xml`,
      xml({ id: index + 3, name: `area${index}`, shape: area.shape, x1, y1, z1, x2, y2, z2 }),
    );
    writeZone(`WORLD_0/area${index}`, area);
  }
  return dir;
}
