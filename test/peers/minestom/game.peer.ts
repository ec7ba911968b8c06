import { Vec3 } from 'vec3';
import { GameVersion } from '../../../src/protocol/versions/game-version';
import { GUEST_SETUP, OLDER_SPELLINGS } from '../../demo/tutorial-commands.mjs';
import { ACCOUNTS, sessionServer, SKIN } from '../../support/mocks/session-server';
import { UP } from '../../support/players.mjs';
import { cleanUp, onCleanUp, until } from '../../support/processes.mjs';
import { startMinestomReader } from '../reader/minestom-reader.mjs';
import { PEER_VERSIONS, startGuardedMinestom } from './peer.mjs';

/** "login" is also the state, whose last packet the gateway writes. */
const WRITTEN = [
  'login',
  'system_chat',
  'declare_commands',
  'tab_complete',
  'block_change',
  'set_slot',
].concat(['acknowledge_player_digging', 'world_particles', 'position', 'entity_status']);

describe.each(PEER_VERSIONS)('Minestom %s behind the gateway', (version) => {
  let game, admin, guest, member;

  beforeAll(async () => {
    game = await startGuardedMinestom(version);
    admin = await game.join('Admin');
    // By the server, which ignores a step that comes before its own first teleport is confirmed.
    await game.minestom.run('teleport Admin 8.5 64 12.5 0 0');
    await admin.isAt(new Vec3(8.5, 64, 12.5));
    for (const [line, answer] of [...GUEST_SETUP, ...OLDER_SPELLINGS]) await admin.type(line, answer);
    expect((await game.minestom.ask('player Admin')).at).toEqual([8.5, 64, 12.5]);
    guest = await game.join('Visitor');
    member = await game.join('MyTestUser');
    for (const player of [guest, member]) await game.give(player, 'stone');
  });

  afterEach(() => expect(game.log.lines.join('\n')).not.toMatch(/Error|Could not|disconnected/));
  afterAll(cleanUp);

  test('is named by its release', () => {
    // That release of Minestom calls itself 1.21, which is the same on the wire.
    const name = version === '1.21.1' ? '1.21' : version;
    expect(game.log.lines.find((line) => line.startsWith('To join'))).toContain(`in Minecraft Java ${name},`);
  });

  test('the tutorial: a newcomer is sent to the spawn', async () => {
    await guest.isAt(new Vec3(8.5, 64, 12.5));
    expect((await game.minestom.ask('player Visitor')).at).toEqual([8.5, 64, 12.5]);
  });

  test('the tutorial: a guest can neither break nor place, and a member can', async () => {
    const ground = new Vec3(10, 63, 11);
    await guest.dig(ground);
    await guest.chat.next('You may not break grass block here.');
    await guest.rightClick(ground);
    await guest.chat.next('You may not place stone here.');
    expect([await game.blockAt(ground), await game.blockAt(ground.plus(UP))]).toEqual(['grass_block', 'air']);
    await member.rightClick(ground);
    await member.dig(ground);
    expect([await game.blockAt(ground), await game.blockAt(ground.plus(UP))]).toEqual(['air', 'stone']);
  });

  test.each([
    ['lever', 'powered', 'true', 6],
    ['oak_door', 'open', 'true', 5],
    ['oak_fence_gate', 'open', 'false', 4],
  ])("the tutorial: after a guest's click, a %s has %s=%s", async (name, property, value, x) => {
    const at = new Vec3(x, 64, 11);
    await game.setBlock(at, name, guest);
    await guest.rightClick(at);
    expect(await game.block(at)).toMatchObject({ name, properties: { [property]: value } });
  });

  test('chat reaches the others with its prefix, also from a member of a team', async () => {
    guest.type('hello &cthere');
    expect(await member.chat.next('hello')).toBe('[GUEST]<Visitor> hello &cthere');
    await game.minestom.ask('team MyTestUser');
    member.type('welcome');
    expect(await guest.chat.next('welcome')).toBe('[Member]<MyTestUser> welcome');
  });

  test("completion has our commands and the server's, less what is denied", async () => {
    expect(admin.offeredCommands()).toEqual(expect.arrayContaining(['p', 'area', 'gamemode', 'visit']));
    expect(await admin.complete('/p group mem')).toEqual(['members']);
    expect(await member.complete('/visit ')).toEqual(['harbour', 'vault']);
    await admin.type('/p user MyTestUser deny command.visit.vault', 'Denied');
    expect(await member.complete('/visit ')).toEqual(['harbour']);
  });

  test('a granted command runs through the console, and makes no operator', async () => {
    await member.type('/gamemode adventure');
    await member.settle();
    expect((await game.minestom.ask('player MyTestUser')).gameMode).toBe('SURVIVAL');
    await admin.type('/p user MyTestUser allow command.gamemode', 'Allowed');
    await until(member.bot._client, 'packet', () => member.offeredCommands().includes('gamemode'));
    await member.type('/gamemode adventure', 'Set own game mode to Adventure Mode');
    expect(await game.minestom.ask('player MyTestUser')).toMatchObject({ gameMode: 'ADVENTURE', opLevel: 0 });
    await member.type('/gamemode survival', 'Survival Mode');
  });

  test('a protected area stops a member until they are trusted', async () => {
    const [inside, outside] = [new Vec3(7, 63, 14), new Vec3(8, 63, 14)];
    await admin.type('/area define plot 0 -64 14 7 319 20', 'plot');
    await admin.type('/area protect plot', 'plot');
    for (const at of [inside, outside]) await member.dig(at);
    expect([await game.blockAt(inside), await game.blockAt(outside)]).toEqual(['grass_block', 'air']);
    await admin.type('/area trust plot MyTestUser', 'MyTestUser');
    await member.dig(inside);
    expect(await game.blockAt(inside)).toBe('air');
  });

  test("an entity is known by Minestom's type for it", async () => {
    await admin.type('/p user MyTestUser deny fe.protection.damageto.zombie', 'Denied');
    const id = await game.minestom.ask('summon zombie 9 64 12');
    await member.settle();
    const hasAttack = member.bot.registry.version['>=']('26.1');
    member.bot._client.write(hasAttack ? 'attack' : 'use_entity', { entityId: id, target: id, mouse: 1 });
    expect(await member.chat.next('You may not')).toBe('You may not hit zombie here.');
  });

  test("Minestom's reader takes each kind of packet that the gateway writes", async () => {
    await admin.type('/area select plot', 'plot');
    await admin.type('/p user Visitor zone plot allow fe.protection.zone.knockback', 'Allowed');
    await guest.stepTo(new Vec3(7.5, 64, 14.5));
    await admin.settle();
    const { names } = GameVersion.named(version).codec('play', 'toClient');
    const packets = [admin, guest, member]
      .flatMap(({ heard }) => heard)
      .map((packet) => ({ ...packet, name: packet.state === 'play' ? names[packet.bytes[0]] : packet.state }))
      .filter(({ name }) => WRITTEN.includes(name));
    expect(new Set(packets.map(({ name }) => name))).toEqual(new Set(WRITTEN));
    const reader = await startMinestomReader(version);
    onCleanUp(reader.stop);
    const faults = new Set();
    for (const { state, name, bytes } of packets) {
      const fault = await reader.read(state, bytes);
      if (fault) faults.add(`${name}: ${fault}`);
    }
    // That release cannot read its own hover text for a player, which chat carries.
    const own = [expect.stringMatching(/^system_chat: .* hover_event: name: No such key: name$/)];
    expect([...faults]).toEqual(version === '1.21.8' ? own : []);
  });

  test("blocks are read from each of Minestom's palettes", async () => {
    await admin.type('/p user Reader deny fe.protection.break.*', 'Denied');
    const sections = [];
    for (const [y, kinds] of [
      [80, 3],
      [96, 40],
      [112, 200],
      [128, 600],
    ])
      sections.push([y, await game.minestom.ask(`scatter ${y} ${kinds}`)]);
    const reader = await game.join('Reader');
    for (const [y, names] of sections) {
      // Each kind once, since a refusal is not repeated at once.
      for (const cell of [names.length - 1, Math.floor(names.length * 0.6)]) {
        await reader.dig(new Vec3(cell & 15, y + (cell >> 8), (cell >> 4) & 15));
        expect(await reader.chat.next('You may not')).toBe(
          `You may not break ${names[cell].replaceAll('_', ' ')} here.`,
        );
      }
    }
  });
});

describe.each(['none', 'bungeecord', 'velocity'])('forwarding: %s, to Minestom 1.21.11', (forwarding) => {
  afterAll(cleanUp);

  test('the player is known by their account, is guarded, and gets a granted command', async () => {
    const accounts = await sessionServer();
    const game = await startGuardedMinestom('1.21.11', {
      forwarding,
      settings: [`session-server: ${accounts.url}`],
    });
    const alex = await game.join('Alex', accounts.account('Alex'));
    const { uuid, skin } = await game.minestom.ask('player Alex');
    // With no forwarding, Minestom takes the UUID that the login names, and has no skin.
    expect([uuid, skin]).toEqual([ACCOUNTS.Alex, forwarding === 'none' ? '' : SKIN[0].value]);

    const [first, second] = [new Vec3(10, 63, 8), new Vec3(10, 63, 9)];
    await alex.dig(first);
    await game.type('p user Alex deny fe.protection.break.*', 'Denied');
    await alex.dig(second);
    expect([await game.blockAt(first), await game.blockAt(second)]).toEqual(['air', 'grass_block']);
    await game.type('p user Alex allow command.gamemode', 'Allowed');
    await alex.type('/gamemode creative', 'Creative Mode');
    expect((await game.minestom.ask('player Alex')).gameMode).toBe('CREATIVE');
  });
});
