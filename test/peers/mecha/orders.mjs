import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { vanillaCommands } from '../../../dist/src/backend/vanilla-commands.js';
import { ENTITY_HAZARDS } from '../../../dist/src/gateway/hazards/entity-hazards.js';
import { parse, versions } from './mecha.mjs';

/** mecha's tree for a version is that of its last release. */
const isSince = (version) => (release) =>
  release.split('.', 2).join('.').localeCompare(version, 'en', { numeric: true }) <= 0;

const PLAYERS = ['Alex', 'a_1', '.Bedrock', '123', 'run'];
const NUMBERS = [0, -0.5, 1e-7, 29_999_984.123456, -64];
const UUIDS = ['00000000-0000-0000-0000-000000000001', 'f81d4fae-7dec-11d0-a765-00a0c91e6bf6'];
const each = (values, make) =>
  values.map((value, i) => ({ player: PLAYERS[i % PLAYERS.length], ...make(value) }));

const CASES = {
  console: [{ line: 'list' }, { line: 'say hi Alex', mustSucceed: true }],
  'run-as': each(
    ['time set day', 'gamemode spectator', 'say hi there', 'execute as Sam run tp 1 2 3', 'kill @s'],
    (line) => ({ line }),
  ),
  teleport: ['minecraft:overworld', 'minecraft:the_nether', 'my-pack:a/b.c'].flatMap((world) =>
    each(NUMBERS, (n) => ({ to: { world, x: n, y: -n, z: n, yaw: n, pitch: -n } })),
  ),
  'game-mode': each(['survival', 'creative', 'adventure', 'spectator'], (mode) => ({ mode })),
  damage: each([0.0001, 1, 6, 12.5, 999_999_999], (amount) => ({ amount })),
  effect: each(
    [
      [0, 0],
      [1, 255],
      [999_999, 999],
      [2.5, 1],
      [30, 0],
    ],
    ([seconds, amplifier]) => ({ effect: 'night_vision', seconds, amplifier, hidesParticles: amplifier > 0 }),
  ),
  'remove-item': each(['tnt', 'minecraft:lava_bucket', 'mod:gem/red'], (item) => ({ item, metadata: 3 })),
  'remove-entity': UUIDS.map((uuid) => ({ uuid })),
  disarm: [...ENTITY_HAZARDS.keys()].flatMap((type) => UUIDS.map((uuid) => ({ type, uuid }))),
  rearm: UUIDS.map((uuid) => ({ uuid })),
  'remove-all': NUMBERS.map((n, i) => ({
    ...{ type: i % 2 ? 'tnt' : 'falling_block', beside: UUIDS[i % 2] },
    box: { low: { x: n, y: -76, z: -n }, high: { x: n + 128, y: 64, z: -n } },
  })),
};

/** Lines that must be refused, or the check could not fail. */
const WRONG = [
  'effect Alex speed 5 1',
  'gamemode Alex creative',
  'execute Alex ~ ~ ~ seed',
  'minecraft:seed',
  `entitydata ${UUIDS[1]} {ExplosionRadius:0b}`,
  'kill @e[type=tnt,r=3]',
  'effect give Alex speed 0 0',
];

/** The `kind` of each member of the Order type. */
function orderKinds() {
  const source = ts.createSourceFile('backend.ts', readFileSync('src/backend/backend.ts', 'utf8'), 'ESNext');
  const { type } = source.statements.find(({ name }) => name?.text === 'Order');
  return type.types.map(({ members }) => members.find(({ name }) => name.text === 'kind').type.literal.text);
}

/** Yields `[name, problem]` for each check. Bukkit's prefix is in no tree of Mojang's, so it is left out. */
export function* checkOrders() {
  for (const kind of orderKinds())
    yield [`the order ${kind} has a case`, CASES[kind]?.length ? undefined : 'none'];
  const orders = Object.entries(CASES).flatMap(([kind, cases]) =>
    cases.map((fields) => ({ kind, ...fields })),
  );
  const linesOf = (version) => [
    ...WRONG,
    ...orders.flatMap((order) => vanillaCommands(order, isSince(version))),
  ];
  const lines = Object.fromEntries(versions.map((version) => [version, linesOf(version)]));
  for (const [version, verdicts] of Object.entries(parse(lines))) {
    for (const [i, { error }] of verdicts.entries())
      yield [
        `${version}: ${lines[version][i]}`,
        i >= WRONG.length ? error : error ? undefined : 'it was accepted',
      ];
  }
}
