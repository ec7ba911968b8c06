import { spawnSync } from 'node:child_process';
import minecraftData from 'minecraft-data';
import captures from 'minecraft-packets';
import { createSerializer } from 'minecraft-protocol';
import nbt from 'prismarine-nbt';
import { Vec3 } from 'vec3';
import { TestPlayer } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { ScriptedBackend } from '../support/scripted/backend.mjs';
import { GameData, OVERWORLD } from '../support/scripted/game-data.mjs';
import { World } from '../support/scripted/world.mjs';
import { loginPacket } from '../support/scripted/world-packets.mjs';
import { StrictReader } from '../support/strict-reader/strict-reader.mjs';
import { takeFaults } from '../support/strict-reader/watch.mjs';

afterAll(cleanUp);

test.each(['1.12.2', '1.13.2', '1.14.4', '1.16.5', '1.17.1', '1.18.2', '1.19.3', '1.20.1'])(
  'it accepts what vanilla sends on %s',
  (version) => {
    const captured = captures.pc[version]['from-server'];
    const reader = new StrictReader(version);
    // The captures are a few packets of each kind, and lack some players' entries in the list.
    for (const { json } of captured.named_entity_spawn ?? []) reader.listed.add(json.playerUUID);
    const names = new Set(['login', 'spawn_position', 'update_view_position', ...Object.keys(captured)]);
    const results = [...names]
      .flatMap((name) => captured[name] ?? [])
      .map(({ raw }) => reader.read('play', raw));
    expect(results.length).toBeGreaterThan(200);
    expect(results.filter(({ fault }) => fault)).toEqual([]);
  },
);

const [LISTED, OTHER] = ['1', '2'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
const [BOAT, ITEM] = [50, 51];
const ZERO = { x: 0, y: 0, z: 0 };

/** A reader that has been through a sound login, and has a boat and a dropped item in sight. */
function client(version, { upTo = 'world' } = {}) {
  const game = new GameData(version);
  const reader = new StrictReader(version);
  const encode = (name, params, state = 'play') =>
    createSerializer({ state, version, isServer: true }).createPacketBuffer({ name, params });
  const send = (name, params, state = 'play') => reader.read(state, encode(name, params, state)).fault;
  const spawn = (entityId, type, objectUUID = OTHER) =>
    send('spawn_entity', {
      ...{ entityId, objectUUID, type: game.data.entitiesByName[type]?.id ?? type, ...ZERO },
      ...{ yaw: 0, pitch: 0, headPitch: 0, objectData: 0, velocity: ZERO },
    });
  const login = loginPacket({ id: 1, game, world: OVERWORLD, gameMode: 0 });
  const chunk = new World(game, OVERWORLD).chunkPacket(0, 0);
  const tools = { game, reader, encode, send, spawn, login, chunk };
  if (upTo === 'nothing') return tools;
  const registries = game.since('1.20.5') ? Object.values(game.codec) : [{ codec: game.codec }];
  const faults = game.since('1.20.2')
    ? registries.map((one) => send('registry_data', one, 'configuration'))
    : [];
  if (upTo !== 'registries') faults.push(send('login', login));
  if (upTo === 'world') {
    if (game.since('1.20.3'))
      faults.push(send('game_state_change', { reason: 'level_chunks_load_start', gameMode: 0 }));
    reader.listed.add(LISTED);
    faults.push(
      spawn(BOAT, game.since('1.21.2') ? 'oak_boat' : 'boat'),
      spawn(ITEM, 'item'),
      send('map_chunk', chunk),
    );
  }
  expect(faults.filter(Boolean)).toEqual([]);
  return tools;
}

describe('it finds what is planted', () => {
  const time = { age: 0n, time: 0n };
  const sound = { soundCategory: 'master', ...ZERO, volume: 1, pitch: 1, seed: 0n };
  const stack = (itemId, itemCount = 1) => ({ present: true, itemId, itemCount });
  const metadata = (entityId, key, type, value) => ({ entityId, metadata: [{ key, type, value }] });
  const tag = (registry, name, entries) => ({
    tags: [{ tagType: `minecraft:${registry}`, tags: [{ tagName: `minecraft:${name}`, entries }] }],
  });
  const spark = {
    longDistance: true,
    ...ZERO,
    offsetX: 0,
    offsetY: 0,
    offsetZ: 0,
    particleData: 0,
    particles: 1,
  };

  test.each([
    ['block_change', { location: ZERO, type: 99_999 }, 'there is no block state 99999'],
    [
      'multi_block_change',
      { chunkCoordinates: ZERO, records: [99_999 * 4096] },
      'there is no block state 99999',
    ],
    ['set_slot', { windowId: 0, stateId: 0, slot: 36, item: stack(9_999) }, 'there is no item 9999'],
    ['set_slot', { windowId: 0, stateId: 0, slot: 36, item: stack(1, -3) }, 'a stack has -3 items'],
    ['sound_effect', { ...sound, sound: { soundId: 9_999 } }, 'there is no sound 9999'],
    ['world_particles', { ...spark, particleId: 999 }, 'there is no particle 999'],
    ['entity_effect', { entityId: 1, effectId: 99, amplifier: 0, duration: 1 }, 'there is no effect 99'],
    ['damage_event', { entityId: 1, sourceTypeId: 999 }, 'has not declared damage_type 999'],
    ['animation', { entityId: BOAT, animation: 0 }, 'boat is not a living entity'],
    [
      'entity_equipment',
      { entityId: BOAT, equipments: [{ slot: 0, item: stack(1) }] },
      'not a living entity',
    ],
    ['entity_equipment', { entityId: 1, equipments: [{ slot: 9, item: stack(1) }] }, 'no equipment slot 9'],
    ['collect', { collectedEntityId: ITEM, collectorEntityId: BOAT }, 'boat is not a living entity'],
    ['entity_metadata', metadata(ITEM, 9, 'byte', 0), 'item has no metadata field 9'],
    ['entity_metadata', metadata(BOAT, 30, 'byte', 0), 'boat has no metadata field 30'],
    ['entity_metadata', metadata(ITEM, 6, 'item_stack', stack(1)), 'field 6 of item is pose, not item_stack'],
    ['entity_metadata', metadata(ITEM, 8, 99), 'there is no metadata serializer 99'],
    ['tags', tag('block', 'climbable', [99_999]), 'there is no block 99999'],
    ['tags', tag('block', 'planks', [1]), 'the block tag minecraft:planks holds stone'],
    ['update_health', { health: 20, food: 20 }, 'foodSaturation is NaN'],
    ['system_chat', { content: nbt.comp({ color: nbt.string('red') }) }, 'a text has no content'],
    ['custom_payload', { channel: 'MC|Brand', data: Buffer.alloc(0) }, 'is not an identifier'],
  ])('in %s (%#)', (name, fields, fault) => expect(client('1.20.4').send(name, fields)).toContain(fault));

  test('in the bytes, in any state', () => {
    const { reader, encode } = client('1.20.4');
    for (const [state, bytes] of [
      ['play', encode('update_time', time)],
      ['login', encode('compress', { threshold: 256 }, 'login')],
      ['configuration', encode('keep_alive', { keepAliveId: 1n }, 'configuration')],
    ]) {
      expect(reader.read(state, bytes).fault).toBeUndefined();
      expect(reader.read(state, Buffer.concat([bytes, Buffer.of(0, 0)])).fault).toBe('2 bytes are left over');
      expect(reader.read(state, bytes.subarray(0, -1)).fault).toBe('bytes are missing');
      expect(reader.read(state, Buffer.of(0x7f)).fault).toBe('there is no such packet');
    }
  });

  test('in an inline sound', () => {
    const { reader, encode } = client('1.20.4');
    const faultOf = (soundName, holder) =>
      reader.read(
        'play',
        encode('sound_effect', { ...sound, sound: { data: { soundName } } }).fill(holder, 1, 2),
      ).fault;
    expect(faultOf('block.stone.place', 0)).toBeUndefined();
    expect(faultOf('block.stone.place', 7)).toContain('left over');
    expect(faultOf('dig.stone', 0)).toBe('there is no sound dig.stone');
  });

  test('in a spawn', () => {
    const { spawn } = client('1.20.4');
    expect(spawn(2, 'player', LISTED)).toBeUndefined();
    expect(spawn(2, 0, LISTED)).toBe('a player spawns as allay');
    expect(spawn(2, 'player')).toContain('not in the player list');
    expect(spawn(2, 999)).toBe('there is no entity_type 999');
    expect(client('1.16.5').spawn(2, 'zombie')).toBe('zombie spawns as an object');
  });

  test.each(['1.12.2', '1.16.5', '1.20.4', '26.1'])('in a chunk on %s', (version) => {
    const { game, send, chunk } = client(version);
    const withData = (chunkData) => send('map_chunk', { ...chunk, chunkData });
    expect(withData(chunk.chunkData.subarray(0, -1))).toContain('bytes are missing');
    expect(withData(Buffer.concat([chunk.chunkData, Buffer.of(1)]))).toContain('left over');
    const world = new World(game, OVERWORLD);
    world.set(new Vec3(1, 63, 1), game.since('1.13') ? 32_767 : 254 << 4);
    expect(send('map_chunk', world.chunkPacket(0, 0))).toContain('there is no block state');
  });

  test('in light, and in where and when a chunk comes', () => {
    const { send, chunk } = client('1.20.4');
    expect(send('map_chunk', { ...chunk, skyLightMask: [2n] })).toContain('1 sections of light, not 0');
    expect(send('map_chunk', { ...chunk, x: 40 })).toContain('is dropped');
    expect(client('1.20.4', { upTo: 'login' }).send('map_chunk', chunk)).toContain(
      'the loading screen stays',
    );
  });

  test('in the order and content of a login', () => {
    const early = client('1.20.4', { upTo: 'nothing' });
    expect(early.send('tags', { tags: [] }, 'configuration')).toBe('tags come before the registries');
    expect(early.send('update_time', time)).toContain('before the client has a world');
    expect(early.send('login', early.login)).toContain('has not declared dimension_type');

    const { send, login } = client('1.21.4', { upTo: 'registries' });
    expect(send('tags', { tags: [] }, 'configuration')).toContain('needs the tag #minecraft:');
    expect(send('login', { ...login, worldState: { ...login.worldState, dimension: 9 } })).toContain(
      'dimension_type 9',
    );
    const olderBiomes = minecraftData('1.21.3').loginPacket.dimensionCodec['minecraft:worldgen/biome'];
    expect(send('registry_data', olderBiomes, 'configuration')).toContain('is not a weighted list');
  });
});

describe('behind a test player', () => {
  const version = '1.20.4';
  let backend;

  /** The faults found when a player is sent one packet that is cut short, which mineflayer drops unseen. */
  async function faultsOf(name, options) {
    const player = await new TestPlayer(name, backend.port, version, options).arrive();
    const { client } = backend.player(name);
    const bytes = client.serializer.createPacketBuffer({
      name: 'update_time',
      params: { age: 0n, time: 0n },
    });
    client.writeRaw(bytes.subarray(0, -1));
    await player.settle();
    return takeFaults();
  }

  beforeAll(async () => (backend = await ScriptedBackend.start({ version, rcon: false })));

  test('it reads every packet, unless it is told not to', async () => {
    expect(await faultsOf('Strict')).toEqual(['Strict on 1.20.4, play update_time: bytes are missing']);
    expect(await faultsOf('Other', { excused: ['tags'] })).toHaveLength(1);
    expect(await faultsOf('Excused', { excused: ['update_time'] })).toEqual([]);
    expect(await faultsOf('Lax', { strict: false })).toEqual([]);
  });

  test('a fault fails the test that it came in, and no other', () => {
    const jest = [
      'node_modules/jest/bin/jest.js',
      '-i',
      '--json',
      '--testMatch',
      '**/test/judges/planted-fault.ts',
    ];
    const { assertionResults } = JSON.parse(String(spawnSync(process.execPath, jest).stdout)).testResults[0];
    expect(assertionResults).toMatchObject([
      {
        status: 'failed',
        failureMessages: [expect.stringContaining('Alex on 1.20.4, login compress: bytes are missing')],
      },
      { status: 'passed' },
    ]);
  });
});
