import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { editorBench } from '../../support/editor-bench';
import { openNode, uuidOf } from '../../support/network';
import { describeWithPostgres, folderOn, TestPostgres } from '../../support/postgres.mjs';
import { cleanUp, tempDir } from '../../support/processes.mjs';
import { playersOf, teleportBench } from '../../support/teleport-bench';
import { folderWithModules, readFiles, workbench, writeFiles } from '../../support/workbench';

afterAll(cleanUp);

const JSON_DIR = 'world/FEData/json';
const point = (dim, xd) => ({ dim, pitch: 12.5, yaw: -450, xd, yd: 70, zd: -8.25 });
const withFiles = (files) => {
  const dir = tempDir();
  const texts = Object.entries(files).map(([path, data]) => [
    path,
    data.length ? data : JSON.stringify(data),
  ]);
  writeFiles(join(dir, JSON_DIR), Object.fromEntries(texts));
  return dir;
};

test("ForgeEssentials' homes and warps are read once, and a bad file when it has been mended", async () => {
  const dir = withFiles({
    [`PlayerInfo/${uuidOf(1)}.json`]: { home: point(-1, 3.5), lastTeleportTime: 0 },
    [`PlayerInfo/${uuidOf(2)}.json`]: { timePlayed: 5 },
    [`PlayerInfo/${uuidOf(3)}.json`]: '{\n"home": {',
    'Warp/Shop.json': point('minecraft:overworld', 100),
    'Warp/far.json': point(0, 1e12),
    'Warp/half.json': { dim: 0, xd: 1, yd: 2 },
  });
  const originals = readFiles(join(dir, JSON_DIR));
  const off = workbench(dir);
  expect(await off.workspace.takeOver()).toEqual([]);
  await off.store.close();

  const bench = teleportBench(dir);
  expect(await bench.workspace.takeOver()).toEqual([
    expect.stringContaining(`PlayerInfo/${uuidOf(3)}.json:2: not valid JSON`),
    expect.stringContaining('Warp/far.json:1: the warp lies outside the world'),
    expect.stringContaining('Warp/half.json:1: the warp has no zd'),
    expect.stringContaining('homes 1, warps 1'),
  ]);
  const ann = bench.join('Ann', 1, undefined, 4);
  await ann.type('home');
  expect(ann.player.pose).toEqual({
    world: 'minecraft:the_nether',
    x: 3.5,
    y: 70,
    z: -8.25,
    pitch: 12.5,
    yaw: -90,
  });
  expect(await ann.type('delhome')).toContain('Deleted');
  expect(await ann.type('warp shop delete')).toContain('Deleted');
  expect(readFiles(join(dir, JSON_DIR))).toEqual(originals);
  await bench.store.close();

  writeFiles(join(dir, JSON_DIR), { 'Warp/half.json': JSON.stringify(point(0, 1)) });
  const again = teleportBench(dir);
  expect((await again.workspace.takeOver()).slice(2)).toEqual([expect.stringContaining('homes 0, warps 1')]);
  expect(await again.join('Ann', 1).type('homes')).toContain('You have no home');
  expect(await again.run('warp')).toBe('1 warp\nhalf: 1 70 -9 in overworld');
});

test("the editor's map has the warps of a world that its opener may use", async () => {
  const bench = editorBench({}, folderWithModules(['teleport']));
  const op = bench.player('Op', { opLevel: 4, at: [5, 64, 6] });
  for (const name of ['shop', 'secret']) await bench.attempt(`warp ${name} set`, op);
  const warpsFor = async (sender, world = 'overworld') => (await bench.open(sender)).ask('warps', { world });
  expect(await warpsFor(bench.console)).toHaveLength(2);
  expect(await warpsFor(bench.console, 'the_nether')).toEqual([]);
  const nodes = ['fe.perm.zone.list', 'fe.teleport.warp.warp.shop'];
  expect(await warpsFor(await bench.staff('Ann', ...nodes))).toEqual([]);
  expect(await warpsFor(await bench.staff('Bob', ...nodes, 'fe.teleport.warp'))).toEqual([
    { name: 'shop', x: 5, y: 64, z: 6 },
  ]);
});

describeWithPostgres('homes and warps on a network', () => {
  test('belong to one server, which reads its own old files, and outlast its gateway', async () => {
    const url = await (await TestPostgres.start()).newStore();
    const open = async (server) => {
      const dir = folderOn(url, server, withFiles({ [`Warp/${server}.json`]: point(0, 1) }));
      appendFileSync(join(dir, 'zonewarden.yaml'), 'modules: [teleport]\n');
      const node = await openNode(dir);
      await node.join(1, 'Ann');
      await node.hold(uuidOf(1));
      return { ...node, ann: playersOf(node.commands)('Ann', 1, [7, 64, 7], 4) };
    };
    const lobby = await open('lobby');
    expect(await lobby.ann.type('sethome hall')).toContain('Set your home');
    await lobby.store.close();
    const survival = await open('survival');
    expect(await survival.ann.type('sethome farm')).toContain('Set your home');
    expect(await survival.run('warp')).toMatch(/^1 warp\nsurvival/);
    const again = await open('lobby');
    expect(await again.ann.type('homes')).toBe('Your homes, 1 of 1\nhall: 7 64 7 in overworld');
    expect(await again.ann.type('warp lobby')).toContain('Teleported');
    await Promise.all([survival, again].map(({ store }) => store.close()));
  });
});
