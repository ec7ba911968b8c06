import assert from 'node:assert/strict';
import commandsModule from '../../dist/src/commands/commands.js';
import workspaces from '../../dist/src/cli/workspace.js';
import { startGame } from '../support/players.mjs';
import { folderOn, POSTGRES_BIN, TestPostgres } from '../support/postgres.mjs';
import { onCleanUp, until } from '../support/processes.mjs';
import { median, medians, quantile, round, row, time } from './measure.mjs';

/** With the allows between them, as many commands as a player may send in a burst. */
const DENIES = 50;
const PLAYERS = 1_000_000;

/** From the moment that one bot types, to the moment that the other's client hears of its new rights. */
async function delay(postgres) {
  const url = await postgres.newStore();
  const [lobby, survival] = await Promise.all(
    ['lobby', 'survival'].map((server) => startGame({ dir: folderOn(url, server), scripted: true })),
  );
  const [admin, guest] = [await lobby.join('Admin'), await survival.join('Visitor')];
  const set = async (verb) => {
    const hasArrived = () => guest.offeredCommands().includes('spawn') === (verb === 'allow');
    const confirmed = admin.type(
      `/p user Visitor ${verb} fe.protection.break.* fe.teleport.spawn`,
      'fe.teleport.spawn',
    );
    const taken = await time(() => until(guest.bot._client, 'declare_commands', hasArrived));
    await confirmed;
    return taken;
  };
  const times = [await set('deny')];
  while (times.length < DENIES) {
    await set('allow');
    times.push(await set('deny'));
  }
  const at = guest.bot.entity.position.floored().offset(2, -1, 0);
  await guest.dig(at);
  assert.equal(await survival.blockAt(at), 'grass_block');
  const [middle, high] = [median(times), quantile(times, 0.95)];
  row(
    'A deny typed on one gateway reaches a player on another',
    `${round(middle)} ms; ${round(high)} ms at the 95th percentile, ${round(Math.max(...times))} ms at most`,
    'under 100 ms',
    high < 100,
  );
}

async function manyPlayers(postgres) {
  const urls = [await postgres.newStore(), await postgres.newStore()];
  const dirs = urls.map((url) => folderOn(url, 'lobby'));
  const openAndClose = (dir) => async () => (await workspaces.openWorkspace(dir)).store.close();
  for (const dir of dirs) await openAndClose(dir)();
  await postgres.sql(
    urls[1],
    `INSERT INTO zonewarden_subjects (key, kind, uuid, name, player_name_key)
       SELECT 'uuid:' || id, 'player', id, 'player' || n, 'player' || n
       FROM generate_series(1, ${PLAYERS}) n, LATERAL (SELECT lpad(n::text, 32, '0')::uuid::text AS id) ids;
     INSERT INTO zonewarden_rule_sets SELECT key, 1 FROM zonewarden_subjects WHERE kind = 'player';
     INSERT INTO zonewarden_rules
       SELECT key, 1, 'shop.buy', 'shop.buy', 'false' FROM zonewarden_subjects WHERE kind = 'player';
     ANALYZE`,
  );
  const [none, many] = await medians(15, ...dirs.map(openAndClose));
  row(
    'Opening a database of 1,000,000 players',
    `${round(many)} ms, against ${round(none)} ms with none`,
    'no slower',
    many < none * 1.5,
  );

  const { store, resolver, services } = await workspaces.openWorkspace(dirs[1]);
  onCleanUp(() => store.close());
  const commands = new commandsModule.Commands(services);
  let n = 0;
  const [load, edit] = await medians(
    101,
    async () => {
      const name = `player${++n * 9001}`;
      await store.onDemand.hold([{ name }]);
      assert.equal(resolver.at({ name }).has('shop.buy'), false);
    },
    async () => assert.ok((await commands.run({}, `p user player${n * 9001 + 1} deny shop.sell`)).ok),
  );
  row('Loading one of them; editing one who is not loaded', `${round(load)} ms; ${round(edit)} ms`, 'none');
}

function onPostgres(work, measure) {
  return async () => {
    if (!POSTGRES_BIN) return row(work, 'skipped: PostgreSQL is not installed', 'none');
    await measure(await TestPostgres.start({ fsync: true }));
  };
}

export const network = onPostgres('A deny across gateways', delay);
export const largeNetwork = onPostgres('A database of 1,000,000 players', manyPlayers);
