import minecraftData from 'minecraft-data';
import { mergeCommands, NO_COMMANDS } from '../../src/protocol/packets/command-tree';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { readWindowStacks } from '../../src/protocol/packets/item-stack';
import { readSection } from '../../src/protocol/packets/sections';
import { Cursor, encodeVarInt } from '../../src/protocol/wire/varint';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterAll(cleanUp);

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test.each([
  ['26.1.1', 775],
  ['26.1.2', 775],
  ['26.2', 776],
  ['1.21.7', 772],
  ['1.21.2', 768],
])('%s is spoken, under its own name', (name, protocol) => {
  expect(GameVersion.named(name)).toMatchObject({ name, protocol });
  expect(GameVersion.speaking(protocol, name)).toBe(GameVersion.named(name));
});

test.each(['26.3', '1.12.1', '1.8.9', '25w14craftmine', 'constructor'])('%s is not', (name) => {
  expect(GameVersion.named(name)).toBeUndefined();
});

test("every amendment fits each version, and leaves minecraft-data's definition alone", () => {
  const names = [...minecraftData.supportedVersions.pc, '26.2'].filter((name) => GameVersion.named(name));
  const before = JSON.stringify(minecraftData('26.1').protocol);
  expect(names.filter((name) => !GameVersion.named(name).definition.play)).toEqual([]);
  expect(JSON.stringify(minecraftData('26.1').protocol)).toBe(before);
});

test("on 1.21.5, 0x3C is the spectator's teleport", () => {
  expect(GameVersion.named('1.21.5').codec('play', 'toServer').names.slice(0x3c, 0x3e)).toEqual([
    'spectate',
    'test_instance_block_action',
  ]);
});

describe('a window', () => {
  const itemsIn = (name, component, data) => {
    const version = GameVersion.named(name);
    const id = (item) => encodeVarInt(version.data.itemsByName[item].id);
    const plain = (item) => [hex('01'), id(item), hex('00 00')];
    const known = Object.values(version.definition.types.SlotComponentType[1].mappings).indexOf(component);
    const odd = [hex('01'), id('potion'), hex('01 00'), encodeVarInt(known < 0 ? 999 : known), hex(data)];
    const bytes = Buffer.concat([
      hex('05'),
      ...plain('stone'),
      ...odd,
      hex('00'),
      ...plain('lava_bucket'),
      hex('00 00'),
    ]);
    return readWindowStacks(version, new Cursor(bytes)).map(({ item }) => item && item.name);
  };

  // The bytes follow ViaVersion's readers. Minestom cannot write most of these, or miswrites them.
  test.each([
    ['1.21.1', 'potion_contents', '01 05 00 00'],
    ['1.20.6', 'food', '04 3f800000 00 3f800000 01 09 00 64 00 01 01 00 3f800000'],
    ['1.21.1', 'food', '04 3f800000 00 3f800000 01 01 05 00 00 00'],
    ['1.21.1', 'instrument', '00 05 14 3f800000'],
    ['1.21.3', 'custom_model_data', '07'],
    ['1.21.3', 'banner_patterns', '01 00 0161 0162 03'],
    ['1.21.3', 'trim', '00 0161 05 3f800000 00 08000161 02 01'],
    ['1.21.4', 'can_break', '01 00 01 01 0161 00 01 0131 00 01 0a00 01'],
    ['1.21.4', 'written_book_content', '0161 00 0162 00 01 08000161 01 08000162 00'],
    ['1.21.8', 'can_break', '01 00 00 00 00 01 00 0a00'],
    ['1.21.11', 'can_place_on', '01 00 00 00 00 01 01 00 0a00'],
    ['1.21.11', 'painting/variant', '00 01 01 0161 00 00'],
    ['1.21.11', 'bees', '01 0b 0a00 01 02'],
    ['26.1', 'instrument', '03'],
    ['26.1', 'jukebox_playable', '03'],
    ['26.1', 'provides_banner_patterns', '00 0161'],
    ['26.2', 'sulfur_cube_content', '01 01 00 00'],
  ])('on %s is read past %s', (name, component, data) => {
    expect(itemsIn(name, component, data)).toEqual(['stone', 'potion', null, 'lava_bucket', null]);
  });

  test.each([
    ["a mod's component", 'of a mod', '01 02'],
    ['a component that is shorter than it should be', 'chicken/variant', '01'],
    ['a component that is longer', 'damage', '01 00'],
  ])('is unknown after %s', (_, component, data) => {
    expect(itemsIn('1.21.11', component, data)).toEqual(['stone', 'potion', undefined, undefined, undefined]);
  });
});

describe('a section of 1.12.2 with no palette', () => {
  const version = GameVersion.named('1.12.2');
  const stateOf = (cell) => (cell * 37) % 4096;
  const chunk = (bits) => {
    let all = 0n;
    for (let cell = 4095; cell >= 0; cell--) all = (all << 13n) | BigInt(stateOf(cell));
    const longs = Buffer.alloc(832 * 8);
    for (let index = 0; index < 832; index++)
      longs.writeBigUInt64BE(BigInt.asUintN(64, all >> BigInt(index * 64)), index * 8);
    const section = Buffer.concat([Buffer.from([bits, 0]), encodeVarInt(832), longs, Buffer.alloc(4096)]);
    const chunkData = Buffer.concat([section, section, Buffer.alloc(256)]);
    const fields = { x: 0, z: 0, groundUp: true, bitMap: 0b1010, chunkData, blockEntities: [] };
    return version.codec('play', 'toClient').encode('map_chunk', fields);
  };
  const shape = { minY: 0, height: 256, hasSkyLight: true };

  test('has 13 bits a block', () => {
    const read = readSection(version, chunk(13), 3, shape);
    const cells = Array.from({ length: 4096 }, (_, cell) => cell);
    expect(cells.map((cell) => read(cell & 15, 48 + (cell >> 8), (cell >> 4) & 15))).toEqual(
      cells.map(stateOf),
    );
  });

  test('is not read if its size belies its bits', () => {
    expect(() => readSection(version, chunk(14), 1, shape)).toThrow('wrong size');
  });
});

test('no argument of ours is declared as a single word, which holds only ASCII', () => {
  const { commands, console } = workbench();
  const { nodes } = mergeCommands(NO_COMMANDS, commands.treeFor(console).children, () => true);
  const inTheMiddle = nodes.filter(
    ({ extraNodeData, children }) => extraNodeData?.parser && children.length > 0,
  );
  expect(new Set(inTheMiddle.map(({ extraNodeData }) => extraNodeData.parser))).toEqual(
    new Set(['minecraft:game_profile', 'brigadier:integer', 'brigadier:double']),
  );
});
