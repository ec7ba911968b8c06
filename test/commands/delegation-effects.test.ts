import { Draft } from '../../src/permissions/draft';
import { STAFF } from '../support/generated-delegates';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';

const ROLES = {
  chief: { level: 6 },
  warden: { level: 5, overrides: { commands: { 'role .*': 'allow', 'time set day': 'allow' } } },
  banker: { level: 4, overrides: { permission_keys: { 'shop.sell': true } } },
  clock: { level: 3, overrides: { commands: { 'time set (day|night)': 'allow' } } },
  dawn: { level: 3, overrides: { commands: { 'time set day': 'allow' } } },
  cryptic: { level: 3, overrides: { commands: { 'time [r-t]{3}': 'allow' } } },
  root: { level: 2, overrides: { permission_level: 4 } },
  muted: { level: 2, overrides: { mute: true } },
};
const PROTECTED = ['area protect spawn', 'area trust spawn Olive'];
const NO_VAULT = ['area delete vault'];

let bench;

beforeAll(async () => {
  const files = { 'config/roles.json': JSON.stringify(ROLES), 'ops.json': '[{"name":"Op","level":2}]' };
  bench = workbench(writeFiles(tempDir(), files));
  await bench.commands.runAll(bench.console, [
    ...STAFF,
    'role assign Ward warden',
    'role assign Chief chief',
  ]);
});
afterAll(cleanUp);

/** What a player in `spawn` is told, once the console has run `start`. Nothing is saved. */
function answer(name, lines, start = []) {
  return Draft.rehearse(bench.resolver.model, (draft) => {
    const { reply, seen } = bench.commands.preview(bench.console, start, ({ changes }) => changes);
    expect(reply).toMatchObject({ ok: true });
    for (const change of seen) draft.apply(change);
    const sender = bench.player(name, { at: [5, 64, 5] });
    const { ok, lines: said } = bench.commands.preview(sender, [lines].flat(), () => undefined).reply;
    return ok ? 'ok' : said[0].map(({ text }) => text).join('');
  }).result;
}

const rows = (table) => table.map(([name, line, ...rest]) => ({ name, line, rest }));

test.each(
  rows([
    // Gains
    ['Dee', 'p group _ALL_ include add architect', 'grant shop.sell=true, through builder'],
    ['Dee', 'p group member parent add _ALL_', 'you do not have fe.teleport.spawn'],
    ['Dee', 'p group member value homes.limit 99', 'the same homes.limit'],
    ['Dee', 'p user Ann allow shop.* for 2h', 'shop.sell', ['p user Ann deny shop.sell shop.buy for 1h']],
    ['Dee', 'p user Ann zone spawn allow command.tp', 'command.tp'],
    ['Tim', 'p global allow fe.perm.*', 'You may not do that'],
    ['Tim', 'p user Tim allow fe.perm.*', 'only those who rank below you'],
    ['Tim', 'p user Ann allow fe.perm.user', 'you do not have fe.perm.user for good'],
    ['Tim', 'p global value fe.protection.zone.command op Tim', 'You may not do that'],
    [
      'Temp',
      'p group member priority 29',
      'raise the rank',
      ['p user Temp group add member', 'p user Temp group add mod for 1h'],
    ],
    // Harm to those above
    ['Dee', 'p global value roles.mute true', 'would get roles.mute=true, and they rank above you'],
    ['Dee', 'p global deny command.kick', 'operators would lose command.kick'],
    ['Dee', 'p group builder value roles.mute true', 'Boss would get roles.mute=true'],
    [
      'Dee',
      'p group jailed deny command.kick',
      'Op would lose command.kick',
      ['p user Op group add jailed', 'p user Tim clear fe.perm.*'],
    ],
    ['Dee', 'p group _CREATIVE_ value roles.mute true', 'they rank above you'],
    [
      'Dee',
      'p group architect deny fe.chat.chat',
      'Peer would lose fe.chat.chat',
      ['p user Peer group add architect'],
    ],
    [
      'Olive',
      'p group _ALL_ zone spawn deny fe.protection.exist.*',
      'would lose fe.protection.exist.* in spawn',
    ],
    ['Olive', 'p group _ALL_ zone spawn deny fe.protection.inventory.minecraft.diamond', 'rank above you'],
    ['Olive', 'p group _ALL_ zone spawn value fe.protection.zone.damage 99', 'rank above you'],
    ['Olive', 'p group _ALL_ zone spawn allow fe.protection.zone.knockback', 'would be kept out in spawn'],
    ['Olive', 'p group _ALL_ zone spawn deny fe.protection.break.*', 'operators would lose'],
    [
      'Olive',
      'p group _ALL_ zone spawn value fe.protection.zone.potion poison_9',
      'rank above you',
      ['p user Olive allow command.effect'],
    ],
    [
      'Olive',
      'p group _ALL_ zone spawn value fe.protection.gamemode spectator',
      'rank above you',
      ['p user Olive allow command.gamemode'],
    ],
    [
      'Dee',
      'area redefine trap -9 0 -9 9 99 9',
      'rank above you',
      ['area define trap 8 0 8 9 1 9', 'p group _ALL_ zone trap value fe.protection.zone.damage 9'],
    ],
    [
      'Olive',
      ['p group _ALL_ zone spawn deny fe.protection.break.*', 'area unprotect spawn'],
      'operators would lose',
      [...NO_VAULT, ...PROTECTED],
    ],
    // Spawns
    ['Olive', 'p group _GUESTS_ zone spawn spawn 900 64 900', 'spawn outside the zones that you manage'],
    ['Olive', 'p user Ann zone spawn value fe.internal.spawn.location [5,64,5,dim=-1]', 'outside the zones'],
    [
      'Olive',
      'p user Ann zone spawn spawn 15 64 15',
      'where you may not go',
      ['p group _ALL_ zone vault allow fe.protection.zone.knockback'],
    ],
    ['Dee', 'p group member spawn 900 64 900', 'takes command.teleport'],
    ['Dee', 'p global spawn here', 'rank above you'],
    // Overlapping areas
    ['Olive', 'area trust spawn Ann', 'a part of vault', PROTECTED],
    [
      'Olive',
      'area trust spawn member',
      'a part of vault',
      ['p group _ALL_ zone vault clear fe.protection.break.*', 'area protect vault', ...PROTECTED],
    ],
    [
      'Olive',
      'p group _GUESTS_ zone spawn allow shop.buy',
      'a part of vault',
      ['p user Olive zone spawn allow shop.buy'],
    ],
    // Roles
    ['Ward', 'role assign Ward banker', 'you do not have shop.sell'],
    ['Ward', 'role assign Ward clock', 'you do not have command.time.set.night'],
    ['Ward', 'role assign Ward cryptic', 'no telling which commands'],
    ['Ward', 'role assign Twin banker', 'you do not have shop.sell', ['role assign Twin warden']],
    ['Ward', 'role assign Stranger root', 'You may not do that'],
    ['Ward', 'role remove Ward muted', 'would lift roles.mute=true', ['role assign Ward muted']],
    ['Ward', 'role assign Op muted', 'Op would get roles.mute=true'],
    ['Ward', 'role assign Chief muted', 'Chief would get roles.mute=true'],
    // Tracks and presets
    ['Dee', 'p user Ann promote side', 'through builder', ['p track side set architect']],
    ['Dee', 'p group _ALL_ preset inherit zonewarden:staff', 'You may not do that'],
  ]),
)('$name may not run "$line"', ({ name, line, rest: [reason, start] }) =>
  expect(answer(name, line, start)).toContain(reason),
);

test.each(
  rows([
    ['Dee', 'p user Ann value roles.mute true'],
    ['Dee', ['p user Ann deny fe.chat.chat command.msg for 1h', 'p user Ann clear fe.chat.chat command.msg']],
    ['Dee', ['p user Ann group add jailed for 1h', 'p user Ann group remove jailed'], NO_VAULT],
    ['Dee', 'p user Ann group add jailed', ['p group jailed spawn 900 64 900']],
    ['Dee', 'p group _GUESTS_ deny fe.protection.break.* command.msg'],
    ['Dee', 'p group member deny shop.rent'],
    ['Dee', 'p group member spawn here'],
    ['Dee', 'p group _GUESTS_ spawn 900 64 900'],
    ['Dee', 'p global prefix [all]'],
    ['Tim', 'p user Ann deny shop.buy'],
    [
      'Olive',
      'p group _ALL_ zone spawn deny fe.protection.pvp fe.protection.interact.* fe.protection.mobspawn.*',
    ],
    ['Olive', 'p group _GUESTS_ zone spawn deny fe.protection.break.*'],
    ['Olive', 'p group _ALL_ zone spawn spawn 5 64 5'],
    ['Olive', 'p user Ann zone spawn allow fe.protection.zone.knockback'],
    ['Olive', 'area protect spawn'],
    [
      'Olive',
      ['area trust spawn Ann', 'area trust spawn member', 'area untrust spawn Ann', 'area unprotect spawn'],
      [
        ...NO_VAULT,
        ...PROTECTED,
        'p global deny fe.protection.place.minecraft.tnt',
        'p group builder allow fe.protection.overrideProtection',
      ],
    ],
    // A vault that is protected and asked first stays shut, and a town around a plot does not hinder it.
    ['Olive', 'area trust spawn Ann', ['area priority vault 1', 'area protect vault', ...PROTECTED]],
    [
      'Olive',
      'area trust spawn Ann',
      [...NO_VAULT, 'area define town -99 0 -99 99 200 99', 'area protect town', ...PROTECTED],
    ],
    [
      'Ward',
      [
        'role assign Stranger muted',
        'role remove Stranger muted',
        'role assign Stranger banker',
        'role assign Ward dawn',
      ],
    ],
  ]),
)('$name may run "$line"', ({ name, line, rest: [start] }) => expect(answer(name, line, start)).toBe('ok'));

test('undo cannot bring back harm to those above', async () => {
  await bench.run('p global value roles.mute true', 'p global clear roles.mute');
  expect(answer('Dee', `p undo ${bench.store.history().at(-1).id}`)).toContain('they rank above you');
});

test('an edit that is too wide to check is refused', () => {
  const areas = Array.from({ length: 260 }, (_, i) => [
    `area define a${i} ${i} 0 0 ${i + 300} 9 9`,
    `p group _ALL_ zone a${i} deny shop.rent`,
  ]);
  expect(answer('Dee', 'p user Ann zone a130 deny shop.rent', areas.flat())).toContain('too many answers');
});
