import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Vec3 } from 'vec3';
// The world's process is forked from beside this file, so it has to be the built one.
import { EmbeddedWorld } from '../../dist/src/backend/embedded/embedded-world';
import { TestPlayer } from '../support/players.mjs';
import { cleanUp, onCleanUp, startGateway, tempDir, until } from '../support/processes.mjs';
import { DEFAULT_VERSION as version } from '../support/versions';

afterAll(cleanUp);

describe("the embedded world's orders", () => {
  const to = { world: 'minecraft:overworld', x: 3.5, y: 64, z: 3.5, yaw: 0, pitch: 0 };
  const potion = { kind: 'effect', player: 'Alex', effect: 'speed', seconds: 1, amplifier: 0 };
  let world, alex;
  const when = (test) => until(alex.bot._client, 'packet', test);
  const run = (line) => world.perform({ kind: 'console', line });

  beforeAll(async () => {
    const folder = tempDir();
    const options = {
      version,
      folder,
      serverFolder: folder,
      terrain: 'flat',
      gameMode: 0,
      viewDistance: 2,
      motd: '',
    };
    world = new EmbeddedWorld(options, { log: console.error, setOpLevel() {}, stopRequested() {} });
    onCleanUp(() => world.stop());
    await world.start();
    const stream = await world.connect();
    alex = await new TestPlayer('Alex', 0, version, {
      connect(client) {
        client.setSocket(stream);
        setImmediate(() => client.emit('connect'));
      },
    }).arrive();
  });

  test('orders against hazards are ignored, since nothing here blows up or falls', async () => {
    expect(await world.perform({ kind: 'disarm', type: 'creeper', uuid: 'any' })).toBe('');
  });

  test.each([
    [{ kind: 'teleport', player: 'Nobody', to }, 'Nobody is not in the world'],
    [{ kind: 'teleport', player: 'Alex', to: { ...to, world: 'minecraft:the_end' } }, 'no minecraft:the_end'],
    [{ kind: 'teleport', player: 'Alex', to: { ...to, world: 'constructor' } }, 'no constructor'],
    [{ kind: 'teleport', player: 'Alex', to: { ...to, x: NaN } }, 'outside the world'],
    [{ kind: 'teleport', player: 'Alex', to: { ...to, z: 4e7 } }, 'outside the world'],
    [{ kind: 'game-mode', player: 'Alex', mode: 'flying' }, 'no game mode called flying'],
    [{ kind: 'damage', player: 'Alex', amount: 0 }, '0 is not an amount of damage'],
    [{ ...potion, effect: 'luckiness' }, 'no effect called luckiness'],
    [{ kind: 'remove-item', player: 'Alex', item: 'tnt', metadata: 0 }, 'Alex has no tnt'],
    [{ kind: 'remove-entity', uuid: '00000000-0000-4000-8000-000000000000' }, 'There is no entity'],
    [{ kind: 'console', line: 'nonsense' }, 'Unknown command'],
    [{ kind: 'console', line: 'setblock 0 64 0 cheese' }, 'no block called cheese'],
    [{ kind: 'console', line: 'setblock 0 640 0 stone' }, 'outside the world'],
    [{ kind: 'console', line: 'velocity Nobody 0 1 0' }, 'matches Nobody'],
    [{ kind: 'console', line: 'time set' }, 'valid number'],
    [{ kind: 'console', line: 'enchant Alex sharpness' }, 'Alex holds nothing'],
    [{ kind: 'console', line: 'pardon Alex' }, 'Alex is not banned'],
    [{ kind: 'run-as', player: 'Alex', line: 'weather fog' }, 'Usage: /weather'],
    [{ kind: 'run-as', player: 'Alex', line: 'kick Nobody' }, 'Nobody is not in the world'],
    [{ kind: 'run-as', player: 'Alex', line: 'tp Nobody 0 64 0' }, 'matches Nobody'],
    [{ kind: 'run-as', player: 'Alex', line: 'effect Nobody speed' }, 'matches Nobody'],
    [{ kind: 'run-as', player: 'Alex', line: 'summon unicorn' }, 'No entity named unicorn'],
    [{ kind: 'run-as', player: 'Alex', line: 'summon boat' }, 'cannot summon boat'],
    [{ kind: 'run-as', player: 'Alex', line: 'changeworld end' }, 'no world called end'],
  ])('%j does nothing, and says why', async (order, cause) => {
    await expect(world.perform(order)).rejects.toMatchObject({
      name: 'ConsoleError',
      message: expect.stringContaining(cause),
    });
  });

  test('one that resolves has been carried out', async () => {
    await world.perform({ kind: 'teleport', player: 'Alex', to });
    await alex.isAt(new Vec3(to.x, to.y, to.z));
    await world.perform({ kind: 'damage', player: 'Alex', amount: 3 });
    await when(() => alex.bot.health === 17);
    await run('give Alex tnt 70');
    await when(() => alex.bot.inventory.items().length === 2);
    await world.perform({ kind: 'remove-item', player: 'Alex', item: 'tnt', metadata: 0 });
    await when(() => alex.bot.inventory.items().length === 0);
    await world.perform({ kind: 'run-as', player: 'Alex', line: 'summon zombie' });
    const zombie = await when(() => alex.bot.nearestEntity(({ name }) => name === 'zombie'));
    await world.perform({ kind: 'remove-entity', uuid: zombie.uuid });
    await when(() => !alex.bot.entities[zombie.id]);
  });

  test('a potion is taken away when it ends, which a real client leaves to the server', async () => {
    await world.perform(potion);
    await when(() => alex.received('remove_entity_effect').length === 1);
    expect(alex.received('entity_effect')).toMatchObject([{ duration: 20 }]);
  });

  test('full resistance takes a hit, and less of it does not', async () => {
    const { health } = alex.bot;
    for (const [amplifier, amount] of [
      [4, 5],
      [0, 1],
    ]) {
      await world.perform({ ...potion, effect: 'resistance', amplifier });
      await world.perform({ kind: 'damage', player: 'Alex', amount });
    }
    await when(() => alex.bot.health < health);
    expect(alex.bot.health).toBe(health - 1);
  });

  test('a player who cannot be hurt is not', async () => {
    await world.perform({ kind: 'game-mode', player: 'Alex', mode: 'creative' });
    await expect(world.perform({ kind: 'damage', player: 'Alex', amount: 3 })).rejects.toThrow(
      'Alex cannot be hurt',
    );
  });
});

test('a ban keeps a player out until a pardon, and asks no one who they are', async () => {
  const dir = tempDir();
  const [spy, record] = [join(dir, 'spy.cjs'), join(dir, 'outgoing')];
  // Refuses and records each connection, other than to a socket file, that the gateway or the world would make.
  writeFileSync(
    spy,
    `const { prototype } = require('node:net').Socket, { connect } = prototype;
    prototype.connect = function (...given) {
      if (given.flat()[0].path?.endsWith('world')) return connect.apply(this, given);
      require('node:fs').writeFileSync(${JSON.stringify(record)}, '');
      throw new Error('no connections');
    };`,
  );
  const gateway = await startGateway(dir, ['--offline'], {
    env: { ...process.env, NODE_OPTIONS: `--require ${spy}` },
  });
  const connect = (name) => new TestPlayer(name, gateway.port, version);
  const sam = await connect('Sam').arrive();

  await gateway.type('ban sam Griefing', 'was banned');
  expect(await sam.kicked).toContain('Griefing');
  await gateway.type('ban Absent', 'was banned');
  expect(await connect('Sam').kicked).toContain('Griefing');
  expect(await connect('Absent').kicked).toContain('banned');
  await gateway.type('pardon Sam', 'unbanned');
  const back = await connect('Sam').arrive();
  await gateway.type('ban-ip Sam Your address', '127.0.0.1 was banned');
  expect(await back.kicked).toContain('Your address');
  expect(existsSync(record)).toBe(false);
  // In the game's own lists, so they outlast a restart.
  const listed = (file) => JSON.parse(readFileSync(join(dir, file), 'utf8'));
  expect(listed('banned-players.json')).toMatchObject([{ name: 'Absent', expires: 'forever' }]);
  expect(listed('banned-ips.json')).toMatchObject([{ ip: '127.0.0.1', reason: 'Your address' }]);
});
