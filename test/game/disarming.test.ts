import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';

const TAKEN = ['tp', 'teleport', 'kill', 'effect', 'tag', 'data', 'entitydata', 'scoreboard', 'execute'];
const at = (x, y = 64, z = 8) => ({ x: x + 0.5, y, z: z + 0.5 });
/** "town" is from x=10 to 60, and "next" from 61 to 80. */
const [FAR, BESIDE, MIDDLE, BY_NEXT] = [at(-100), at(7), at(20), at(57)];

describe.each([
  ['1.12.2', 'spigot'],
  ['1.20.4', undefined],
  ['26.1', 'paper'],
])('what is under way, on %s (%s)', (version, software) => {
  let game, backend, guest, other;
  const join = (name) => game.join(name, { physicsEnabled: false, viewDistance: 2 });
  const spawn = (type, where) => backend.spawnEntity(type, where).uuid;
  const when = (test) => until(backend, 'record', test, () => `${test} after ${backend.rconLines.slice(-5)}`);
  const ordersFor = (uuid) => backend.rconLines.filter((line) => line.includes(uuid));
  const rule = async (...lines) => {
    for (const line of lines) game.type(line);
    // The console answers in order.
    await game.type('area info nowhere', 'nowhere');
    await guest.settle();
  };
  /** Orders are given in turn, so once these two are dealt with, so is all that came before them. */
  const drain = async () => {
    for (const uuid of ['wither', 'wither_skull'].map((type) => spawn(type, at(90))))
      await when(() => backend.removed.includes(uuid));
  };
  const askedDistance = () =>
    backend.received.findLast(({ player, name }) => player === 'Guest' && name === 'settings')?.data
      .viewDistance;

  beforeAll(async () => {
    game = await startGame({ version, scripted: true });
    ({ backend } = game);
    if (software) backend.bukkit = { software, labels: TAKEN, calls: [] };
    guest = await join('Guest');
    await rule('area define town 10 0 0 60 70 20', 'area define next 61 0 0 80 70 20');
  });
  afterEach(() => {
    for (const entity of [...backend.entities.values()]) backend.removeEntity(entity);
    expect([backend.violations, backend.bukkit?.calls ?? []]).toEqual([[], []]);
    expect(game.log.lines.filter((line) => /^(Could not|Error)/.test(line))).toEqual([]);
  });
  afterAll(cleanUp);

  test('protecting an area disarms what is already there, and widens a narrow view', async () => {
    const creeper = spawn('creeper', BESIDE);
    await guest.settle();
    expect([backend.rconLines, askedDistance() ?? 2]).toEqual([[], 2]);
    await rule('area protect town', 'area protect next');
    await when(() => backend.powerOf(creeper) === 0 && askedDistance() === 10);
  });

  test('the view stays wide whatever the client asks, but only near a guarded area', async () => {
    const count = () => backend.received.filter(({ name }) => name === 'settings').length;
    const before = count();
    guest.bot.setSettings({ viewDistance: 3 });
    await when(() => count() > before);
    expect(askedDistance()).toBe(10);
    backend.run(`${software ? 'minecraft:' : ''}tp Guest -400 64 8`);
    await when(() => askedDistance() === 3);
    backend.run(`${software ? 'minecraft:' : ''}tp Guest 8 64 8`);
    await when(() => askedDistance() === 10);
    await until(guest.bot, 'chunkColumnLoad', () => guest.bot.blockAt(guest.bot.entity.position));
  });

  test('a creeper has no blast while it could reach the area, and gets it back when it leaves', async () => {
    const creeper = spawn('creeper', FAR);
    backend.moveEntity(creeper, at(-15));
    await drain();
    expect(ordersFor(creeper)).toEqual([]);
    // On foot, in the small steps that most moves are sent as.
    const step = { entityId: backend.entities.get(creeper).id, dX: 2048, dY: 0, dZ: 0, onGround: true };
    for (let x = -15; x < -2; x += 0.5) backend.send('Guest', 'rel_entity_move', step);
    await when(() => backend.powerOf(creeper) === 0);
    expect(backend.removed).not.toContain(creeper);
    backend.moveEntity(creeper, at(-15));
    await when(() => backend.powerOf(creeper) === 3);
  });

  test.each(['tnt', 'tnt_minecart', 'fireball', 'wither', 'wither_skull'])(
    '%s is made harmless near the area, and costs nothing far from it',
    async (type) => {
      const [far, near] = [spawn(type, FAR), spawn(type, BESIDE)];
      await when(() => backend.powerOf(near) === 0);
      const staysInWorld = type === 'fireball' || (type === 'tnt' && version === '26.1');
      expect([ordersFor(far), backend.entities.has(near)]).toEqual([[], staysInWorld]);
    },
  );

  test('TNT that is shot at the area is met a step ahead', async () => {
    const tnt = spawn('tnt', at(-40));
    backend.moveEntity(tnt, at(-15));
    await when(() => backend.powerOf(tnt) === 0);
  });

  test("an area's own TNT works, but not against a neighbour, nor once explosions are denied", async () => {
    const [own, byNeighbour, creeper] = [
      spawn('tnt', MIDDLE),
      spawn('tnt', BY_NEXT),
      spawn('creeper', MIDDLE),
    ];
    await drain();
    expect([own, byNeighbour, creeper].map((uuid) => backend.powerOf(uuid))).toEqual([4, 0, 0]);
    await rule('area flag town explosions deny');
    await when(() => backend.powerOf(own) === 0);
    await rule('area flag town explosions allow');
    const welcome = spawn('tnt', BESIDE);
    await when(() => backend.powerOf(creeper) === 3);
    await drain();
    expect(backend.powerOf(welcome)).toBe(4);
    await rule('area flag town explosions clear');
  });

  test("a crowd of TNT takes few commands, and the area's own is spared", async () => {
    const [own, before] = [spawn('tnt', at(14)), backend.rconLines.length];
    const crowd = Array.from({ length: 100 }, (_, i) => spawn('tnt', at(12 + (i % 10), 64, i % 2 ? -3 : 23)));
    await when(() => crowd.every((uuid) => backend.powerOf(uuid) === 0));
    expect(backend.powerOf(own)).toBe(4);
    expect(backend.rconLines.length - before).toBeLessThan(30);
  });

  test('blocks do not fall in, endermen take none, and no fire is shot in', async () => {
    await game.setBlock(guest.bot.entity.position.offset(4, 11, 0).floored(), 'stone');
    const harmless = [at(12, 80), at(14, 68), at(9, 80)].map((where) => spawn('falling_block', where));
    harmless.push(spawn('enderman', at(0)));
    const harmful = [
      spawn('falling_block', at(14, 80)),
      spawn('enderman', BESIDE),
      spawn('small_fireball', at(0)),
    ];
    await drain();
    expect([...harmless, ...harmful].filter((uuid) => backend.removed.includes(uuid))).toEqual(harmful);
  });

  test('the flag monsters removes them, but for a type that is allowed by name', async () => {
    await rule('area flag town monsters deny', 'p global zone town allow fe.protection.mobspawn.enderman');
    const kept = [spawn('cow', MIDDLE), spawn('enderman', MIDDLE), spawn('zombie', BESIDE)];
    const zombie = spawn('zombie', MIDDLE);
    await when(() => backend.removed.includes(zombie));
    await drain();
    expect(kept.flatMap(ordersFor)).toEqual([]);
    await rule('area flag town monsters clear');
  });

  test('the flag invincible gives a short, full resistance inside', async () => {
    await rule('area flag town invincible allow');
    expect(guest.received('entity_effect')).toEqual([]);
    await guest.stepTo(guest.bot.entity.position.offset(3, 0, 0));
    const effect = await until(guest.bot._client, 'packet', () => guest.received('entity_effect')[0]);
    const effectId = guest.bot.registry.effectsByName.Resistance.id;
    expect(effect).toMatchObject({ effectId, amplifier: 4, duration: 100 });
    await rule('area flag town invincible clear');
  });

  if (version !== '1.20.4') return;

  test('what two players see is dealt with once', async () => {
    other = await join('Other');
    const [creeper, tnt] = [spawn('creeper', BESIDE), spawn('tnt', BESIDE)];
    await other.settle();
    await drain();
    expect([ordersFor(creeper).length, ordersFor(tnt).length]).toEqual([2, 1]);
  });

  test('a creeper is followed in a boat, where no moves of its own are sent', async () => {
    const [boat, creeper] = ['boat', 'creeper'].map((type) => backend.spawnEntity(type, FAR));
    backend.send('Guest', 'set_passengers', { entityId: boat.id, passengers: [creeper.id] });
    backend.moveEntity(boat.uuid, BESIDE);
    await when(() => backend.powerOf(creeper.uuid) === 0);
  });

  test('an order that the server rejects is told, and tried again', async () => {
    // The last creeper's order to rearm it may still be on its way.
    await other.settle();
    await drain();
    backend.run = () => 'Unknown command.';
    const tnt = spawn('tnt', BESIDE);
    const line = await game.log.next('Could not');
    expect(line).toMatch(/^Could not disarm tnt for \w+: The server refused: Unknown command/);
    game.log.lines.splice(game.log.lines.indexOf(line), 1);
    delete backend.run;
    await when(() => backend.powerOf(tnt) === 0);
  });

  test('after a restart, the radius is put back on the creepers that we disarmed, and no others', async () => {
    const [ours, theirs] = [spawn('creeper', BESIDE), spawn('creeper', FAR)];
    backend.run(`data merge entity ${theirs} {ExplosionRadius:0b}`);
    await when(() => backend.powerOf(ours) === 0);
    await game.stop();
    for (const uuid of [ours, theirs]) backend.moveEntity(uuid, at(-12));
    game = await startGame({ version, scripted: true, dir: game.dir });
    await join('Later');
    await when(() => backend.powerOf(ours) === 3 && ordersFor(theirs).length > 0);
    expect(backend.powerOf(theirs)).toBe(0);
  });
});
