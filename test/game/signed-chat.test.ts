import { once } from 'node:events';
import minecraftData from 'minecraft-data';
import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';
import { SigningPlayer } from '../support/signing-player.mjs';
import { IS_FULL_MATRIX } from '../support/versions';

const SIGNING_VERSIONS = IS_FULL_MATRIX ? ['1.19', '1.19.2', '1.20.1', '1.21.4', '26.1'] : ['1.19.2', '26.1'];

describe.each(SIGNING_VERSIONS)('signed chat on %s', (version) => {
  const since = (release) => minecraftData(version).version['>='](release);
  const testIf = (condition, ...rest) => condition && test(...rest);
  let game, backend, admin, guest;
  const direct = (name, keyName) => new SigningPlayer(name, backend.port, version, keyName).arrive();
  const violationsOf = (name) =>
    backend.violations.filter(({ player }) => player === name).map(({ reason }) => reason);
  const heardFrom = (name) =>
    backend.received.filter((packet) => packet.player === name && packet.name === 'chat_message');

  beforeAll(async () => {
    game = await startGame({ version, scripted: true });
    backend = game.backend;
    admin = await new SigningPlayer('Admin', game.port, version).arrive();
    guest = await new SigningPlayer('Visitor', game.port, version).arrive();
  });

  afterAll(cleanUp);

  describe('through the gateway', () => {
    afterEach(() => {
      expect(backend.violations).toEqual([]);
      expect([admin, guest].map(({ bot }) => bot._client.ended)).toEqual([false, false]);
    });

    test('a refused message is never heard, and the next one is', async () => {
      guest.type('first');
      await admin.chat.next('first');
      await admin.type('/p user Visitor deny fe.chat.chat', 'Denied');
      await guest.type('second', 'You may not');
      await admin.type('/p user Visitor allow fe.chat.chat', 'Allowed');
      guest.type('third');
      expect(await admin.chat.next('<Visitor>')).toBe('[GUEST]<Visitor> third');

      const signed = guest.sent.filter(({ name }) => name === 'chat_message');
      expect(signed.map(({ data }) => data.signature.length)).toEqual([256, 256, 256]);
      expect(heardFrom('Visitor').map(({ data }) => data.message)).toEqual(['first', 'third']);
    });

    test("a command of the gateway's is consumed, and signed commands and chat go on", async () => {
      await admin.type('/p list groups', '_GUESTS_');
      admin.type('/me waves');
      await guest.chat.next('* Admin waves');
      admin.type('still here');
      expect(await guest.chat.next('<Admin>')).toBe('[OP]<Admin> still here');

      expect(admin.sent.findLast(({ data }) => data.command).data.argumentSignatures).toHaveLength(1);
      expect(backend.commands).toEqual([{ player: 'Admin', line: 'me waves' }]);
    });

    test('signed messages from a player who came another way leave nothing to acknowledge', async () => {
      const outsider = await direct('Outsider');
      // More than a client holds back before it acknowledges unasked.
      for (let count = 1; count <= 70; count++) outsider.type(`line ${count}`);
      await guest.chat.next('line 70');
      guest.type('heard you');
      await outsider.chat.next('heard you');
      expect(guest.received('player_chat')).toEqual([]);
      await outsider.quit();
    });

    testIf(
      since('1.20.2'),
      'commands, chat and protection outlast a return to the configuration state',
      async () => {
        const ground = new Vec3(9, 63, 7);
        await admin.type('/p user Visitor deny fe.protection.break.*', 'Denied');
        for (const player of [admin, guest]) {
          player.packets.length = 0;
          await backend.reconfigure(player.name);
          await until(player.bot._client, 'packet', () => player.received('update_health').length);
          await player.settle();
          expect(player.received('registry_data')).not.toEqual([]);
        }
        expect(admin.offeredCommands()).toEqual(expect.arrayContaining(['p', 'area', 'gamemode']));
        await admin.type('/p list groups', '_GUESTS_');
        guest.type('back again');
        expect(await admin.chat.next('back again')).toBe('[GUEST]<Visitor> back again');

        await guest.dig(ground);
        await guest.chat.next('You may not break grass');
        expect(await game.blockAt(ground)).toBe('grass_block');
        await admin.dig(ground);
        expect(await game.blockAt(ground)).toBe('air');
      },
    );
  });

  describe('straight to the backend', () => {
    /** Says one good line, then breaks a rule, and gives what the backend recorded. */
    async function offence(name, commit) {
      const player = await direct(name, 'Offender');
      await player.type('fine', 'fine');
      expect(violationsOf(name)).toEqual([]);
      commit(player);
      await player.kicked;
      return violationsOf(name);
    }
    const edited = (edit) => (player) => {
      player.edits.push((packet) => ({ ...packet, ...edit(packet) }));
      player.type('next');
    };

    test('an unbroken chain passes, and its messages verify and are acknowledged', async () => {
      const player = await direct('Honest');
      for (const line of ['one', 'two']) {
        const heard = once(player.bot._client, 'playerChat');
        player.type(line);
        expect((await heard)[0].verified).toBe(true);
      }
      await player.type('/me signs this too', 'signs this too');
      const { acknowledged, previousMessages = [] } = heardFrom('Honest').at(-1).data;
      expect(acknowledged?.some(Boolean) ?? previousMessages.length > 0).toBe(since('1.19.1'));
      expect(violationsOf('Honest')).toEqual([]);
    });

    testIf(since('1.19.1'), 'a lost message breaks the chain', async () => {
      const reasons = await offence('Loser', (player) => {
        player.edits.push(() => undefined);
        player.type('lost');
        player.edits.push((packet) => ({ ...packet, offset: 1 }));
        player.type('next');
      });
      expect(reasons).toEqual(['a signature does not continue the chain']);
    });

    const stranger = {
      messageSender: '00000000-0000-0000-0000-000000000001',
      messageSignature: Buffer.alloc(256),
    };
    const unseen = { acknowledged: Buffer.from([1, 0, 8]), previousMessages: [stranger] };

    test.each(
      [
        ['Forger', '1.19', { message: 'changed' }, 'a signature does not continue the chain'],
        ['Latecomer', '1.19', { timestamp: 1n }, 'chat is out of order'],
        ['Dreamer', '1.19.1', unseen, 'a message that was never sent is acknowledged'],
        ['Forgetter', '1.19.3', { offset: 5 }, 'an offset of 5 passes the messages sent'],
      ].filter(([, release]) => since(release)),
    )('%s is kicked', async (name, _, fields, reason) => {
      expect(
        await offence(
          name,
          edited(() => fields),
        ),
      ).toEqual([reason]);
    });

    testIf(since('1.21.5'), 'a wrong checksum is a violation', async () => {
      const miscount = edited(({ checksum }) => ({ checksum: (checksum % 255) + 1 }));
      expect(await offence('Miscounter', miscount)).toEqual(['the checksum is wrong']);
    });
  });
});
