import { TELEPORT } from '../../../grammar/modules/teleport';
import { Recent } from '../../../src/commands/modules/teleport/recent';
import { CommandError } from '../../../src/commands/reply';
import { lintRules } from '../../../src/permissions/lint';
import { cleanUp } from '../../support/processes.mjs';
import { fakeClock, INSTANT, NETHER, pass, teleportBench } from '../../support/teleport-bench';
import { workbench } from '../../support/workbench';

const PLOT = ['area define plot 100 0 100 120 200 120', 'area protect plot'];
const IN_PLOT = [110.5, 64, 110.5];
const START = [0.5, 64, 0.5];
let bench, ann, bob, op;

beforeEach(() => {
  bench = teleportBench();
  [ann, bob] = [bench.join('Ann', 1), bench.join('Bob', 2, [50.5, 64, 50.5])];
  op = bench.join('Op', 3, [-20.5, 70, -20.5], 4);
  fakeClock();
});
afterEach(() => jest.useRealTimers());
afterAll(cleanUp);

async function homeAt(who, ...at) {
  who.walk(...at);
  expect(await who.type('sethome')).toContain('your home.');
  who.walk(...START);
}

test('every example of the help works', async () => {
  const [alex, robin] = [bench.join('Alex', 4, START, 4), bench.join('Robin', 5, START, 4)];
  for (const example of Object.keys(TELEPORT.examples)) {
    await pass(60);
    if (example.startsWith('tpaccept')) await alex.type('tpa Op');
    if (example.startsWith('tpdeny')) await robin.type('tpa Op');
    expect([example, await bench.attempt(example, op)]).toMatchObject([example, { ok: true }]);
  }
});

test('with the module off, there are no such commands or nodes', () => {
  const { commands, resolver } = workbench();
  expect(['home', 'warp', 'tpa Ann', 'back'].filter((line) => commands.names.owns(line))).toEqual([]);
  expect(resolver.registry.knows('fe.teleport.warp.warp.shop')).toBe(false);
});

describe('a teleport', () => {
  test('waits 3 s, writes nothing, and has a cooldown that outlasts a logout', async () => {
    await homeAt(ann, 9.999, 64, -3.5);
    const state = () => [bench.resolver.revision, bench.store.history().length, bench.files()];
    const before = state();
    expect(await ann.type('home')).toBe('Teleporting to your home in 3 s. Stand still.');
    await pass(2.9);
    expect(ann.at()).toEqual(START);
    await pass(0.1);
    expect([ann.at(), ann.heard]).toEqual([[9.99, 64, -3.5], ['Teleported to your home. [Back]']]);
    ann.leave();
    ann = bench.join('Ann', 1, [9.99, 64, -3.5]);
    expect(await ann.type('spawn')).toContain('again in 5 s');
    await pass(5);
    await ann.type('back');
    await pass(3);
    expect(ann.at()).toEqual(START);
    expect(state()).toEqual(before);
  });

  test('is at once for an operator, whatever everyone has', async () => {
    await bench.run('p global value fe.teleport.warmup 9');
    for (const line of ['spawn', 'back']) expect(await op.type(line)).toContain('Teleported');
  });

  test.each([
    ['You moved', () => [bob.walk(51.5, 64, 50.5), bob.walk(50.5, 64, 50.5)]],
    ['You were hurt', () => bob.fire('hurt')],
    ['may not teleport from here', () => bench.run('p global deny fe.teleport.from')],
    ['may not teleport to that place', () => bench.run('p global zone hub deny fe.teleport.to')],
    ['may not enter', () => bench.run('p global zone hub allow fe.protection.zone.knockback')],
    ['may not use /spawn', () => bench.run('p global deny fe.teleport.spawn')],
  ])('is off after its start: %s', async (reason, event) => {
    await bench.run('area define hub -5 0 -5 5 100 5');
    expect(await bob.type('spawn')).toContain('Stand still');
    await event();
    await pass(3);
    expect([bob.at(), bob.heard]).toEqual([[50.5, 64, 50.5], [expect.stringContaining(reason)]]);
  });

  test('asks each node at its own end', async () => {
    await bench.setUp(...INSTANT, 'p global zone the_nether deny fe.teleport.from fe.teleport.crossdim.from');
    await homeAt(ann, 5, 64, 5, NETHER);
    expect(await ann.type('home')).toContain('Teleported');
    expect(await ann.type('spawn')).toContain('may not teleport from here');
    await bench.run('p global zone the_nether clear fe.teleport.from');
    expect(await ann.type('spawn')).toContain('to another world from here');
    await bench.run('p global zone the_nether deny fe.teleport.crossdim.to');
    expect(await ann.type('home')).toContain('Teleported');
    ann.walk(...START);
    expect(await ann.type('home')).toContain('there from another world');
  });

  test('fails if the player is not placed there, and a refused order costs no cooldown', async () => {
    bob.player.teleport = () => Promise.reject(new CommandError('No console.'));
    await bob.type('spawn');
    await pass(3);
    bob.player.teleport = async () => bob.fire('placed');
    await bob.type('spawn');
    await pass(3);
    expect(await bob.type('spawn')).toContain('being teleported already');
    await pass(10);
    expect(bob.heard).toEqual(['No console. [Try again]', expect.stringContaining('did not move you')]);
    expect(await bob.type('back')).toContain('nowhere');
  });

  test('stays within the border and above the void', async () => {
    await homeAt(ann, 200, 64, 0);
    ann.player.border = { x: 50, z: 0, width: 200 };
    expect(await ann.type('home')).toContain('beyond the world border');
    bob.walk(5, -130, 5);
    bob.die();
    expect(await bob.type('back')).toContain('outside the world');
  });

  test('what is remembered of players is bounded', () => {
    const recent = new Recent();
    for (let i = 0; i < 20_010; i++) recent.set('regular', i).set(String(i), i);
    expect([recent.size, recent.has('regular'), recent.has('0')]).toEqual([20_000, true, false]);
  });
});

describe('homes and /back', () => {
  beforeEach(() => bench.setUp(...INSTANT));

  test('are limited in number and name', async () => {
    await ann.type('home set __proto__');
    expect(await ann.type('sethome two')).toContain('You may have 1 home');
    expect(await ann.type('sethome __PROTO__')).toContain('Moved');
    await bench.run('p global value fe.teleport.home.max 2');
    for (const name of ['a.b', '&cred', '*', '../x', 'set', 'x'.repeat(33)])
      expect(await ann.type(`sethome ${name}`)).toContain('cannot be the name');
    await ann.type('sethome constructor');
    expect(await ann.type('home')).toBe('Say which home.\nYour homes: __proto__, constructor');
    const offered = (who) => bench.commands.complete(who, 'delhome ').suggestions.map(({ text }) => text);
    expect([offered(ann), offered(bob)]).toEqual([['__proto__', 'constructor'], []]);
    await ann.type('delhome constructor');
    expect(await ann.type('homes')).toBe('Your homes, 1 of 2\n__proto__: 0 64 0 in overworld');
  });

  test('are not kept where the server has sent no land', async () => {
    ann.player.isAdrift = true;
    expect(await ann.type('sethome')).toContain('not in a loaded part');
    await ann.type('spawn');
    expect(await ann.type('back')).toContain('nowhere');
  });

  test.each([
    ['protected', PLOT, 'area trust plot Ann'],
    [
      'closed by its rules',
      [PLOT[0], 'p global zone plot deny fe.protection.break.*'],
      'p user Ann zone plot allow fe.protection.break.*',
    ],
  ])('lead into an area that is %s only while the player is trusted', async (_, closing, trust) => {
    await homeAt(ann, ...IN_PLOT);
    await bench.setUp(...closing);
    ann.walk(...IN_PLOT);
    expect(await ann.type('sethome')).toContain('not trusted');
    await ann.type('spawn');
    for (const line of ['home', 'back']) expect(await ann.type(line)).toContain('not trusted');
    expect(ann.at()).toEqual(START);
    await bench.run(trust);
    expect(await ann.type('home')).toContain('Teleported');
  });

  test("an area that blocks the server's /home blocks this one", async () => {
    await homeAt(ann, 5, 64, 5);
    await bench.setUp(PLOT[0], 'p global deny command.*', 'p global zone plot deny command.home');
    expect(await ann.type('home')).toContain('Teleported');
    ann.walk(...IN_PLOT);
    expect(await ann.type('zonewarden:home')).toBe('You may not use /home here.');
  });

  test('a death sets the back point, where the rules say so', async () => {
    bob.die();
    expect(bob.heard).toEqual(['/back returns to where you died.']);
    await bench.run('p global deny fe.teleport.back.ondeath fe.teleport.back.ontp');
    bob.walk(7, 64, 7);
    bob.die();
    await bob.type('spawn');
    await bob.type('back');
    expect(bob.at()).toEqual([50.5, 64, 50.5]);
  });

  test('a bad hand edit leads nowhere, and lint names it', async () => {
    bench.write({
      'players/Ann.txt': `fe.internal.player.uuid=${ann.player.actor.uuid}\nfe.internal.player.name=Ann
fe.internal.home.far=[1e30,64,0,dim=0]\nfe.internal.home.odd=here\nfe.internal.home.good=[1,64,2,dim=0]
fe.teleport.warmup=-1\n`,
    });
    await bench.run('p reload');
    expect(await ann.type('home far')).toContain('outside the world');
    expect(await ann.type('home odd')).toContain('not a location');
    expect(await ann.type('home good')).toContain('in 3 s');
    expect(lintRules(bench.resolver).map(({ message }) => message)).toEqual([
      'fe.internal.home.far lies outside the world',
      expect.stringContaining('fe.internal.home.odd is "here"'),
      expect.stringContaining('fe.teleport.warmup is a whole number'),
    ]);
  });

  test('a delegate gets no further with value, clear or undo', async () => {
    await bench.run('p user Ann allow fe.perm.user.* fe.perm.group.* fe.perm.undo fe.perm.log');
    await op.type('warp shop set');
    await bob.type('sethome');
    const before = bench.files();
    for (const line of [
      'p user Ann value fe.internal.home.x [1,2,3,dim=0]',
      'p user Bob zone overworld clear fe.internal.home.home',
      'p global zone overworld value fe.internal.warp.shop [1,2,3,dim=0]',
      'p user Ann value fe.teleport.home.max 50',
      ...bench.store
        .history()
        .slice(-2)
        .map(({ id }) => `p undo ${id}`),
    ])
      expect([line, await bench.attempt(line, ann)]).toMatchObject([line, { ok: false }]);
    expect(bench.files()).toEqual(before);
  });
});

describe('warps', () => {
  test('are seen and used only with their node', async () => {
    await bench.setUp(...INSTANT);
    await op.type('warp secret set');
    const [, opening] = /: \/(p global .*)/.exec(await op.type('warp Shop set'));
    expect(await ann.type('warp shop')).toContain('It takes fe.teleport.warp');
    expect(await bench.run(opening)).not.toContain('not a known node');
    expect(await ann.type('warp')).toBe('1 warp\nshop: -21 70 -21 in overworld');
    expect(await ann.type('warp secret')).toContain('no warp called');
    for (const line of ['p test fe.internal.warp.secret', 'p list perms'])
      expect(await ann.type(line)).not.toContain('-20.5');
    expect(bench.commands.complete(ann, 'warp s').suggestions).toMatchObject([{ text: 'shop' }]);
    await ann.type('warp shop');
    expect(ann.at()).toEqual(op.at());
  });

  test("an area's manager cannot move or delete one that is elsewhere", async () => {
    await bench.setUp(PLOT[0], 'p user Ann zone plot allow fe.teleport.warp.*');
    await op.type('warp shop set');
    ann.walk(...IN_PLOT);
    expect(await ann.type('warp shop set')).toContain('may not move');
    expect(await ann.type('warp shop delete')).toContain('that you may delete');
    await bench.run('p user Ann value fe.teleport.warp.max 2');
    expect(await ann.type('warp mine set')).toContain('Set the warp');
    expect(await ann.type('warp more set')).toContain('limit of 2 warps');
    expect(await ann.type('warp mine delete')).toContain('Deleted');
  });
});

describe('requests', () => {
  test('lead to where the target accepted, wherever they walk afterwards', async () => {
    await ann.type('tpa bob');
    expect(bob.heard).toEqual(['Ann asks to teleport to you. [Accept] [Decline]']);
    await bob.type('tpaccept');
    bob.walk(80, 64, 80);
    await pass(3);
    expect(ann.at()).toEqual([50.5, 64, 50.5]);
    expect(await bob.type('tpaccept')).toContain('no request');
  });

  test('/tpahere leads to where it was typed', async () => {
    await op.type('tpahere Ann');
    op.walk(0, 300, 0);
    await ann.type('tpaccept');
    await pass(3);
    expect(ann.at()).toEqual([-20.5, 70, -20.5]);
  });

  test.each([
    ['dies', () => bob.die()],
    ['leaves', () => bob.leave()],
    ['changes world', () => bob.walk(1, 64, 1, NETHER)],
  ])('are off if the target %s during the warm-up', async (_, event) => {
    await ann.type('tpa Bob');
    await bob.type('tpaccept');
    event();
    await pass(3);
    expect([ann.at(), ann.heard.at(-1)]).toEqual([START, expect.stringContaining('Bob has died, left or')]);
  });

  test('lead into a protected area only on the word of someone trusted, and never past entry', async () => {
    await bench.setUp(...INSTANT, ...PLOT);
    bob.walk(...IN_PLOT);
    const visit = async () => {
      await pass(30);
      await ann.type('tpa Bob');
      await bob.type('tpaccept');
      return ann.heard.at(-1);
    };
    expect(await visit()).toContain('neither of you is trusted');
    await bench.setUp('area trust plot Bob', 'area flag plot entry deny');
    expect(await visit()).toBe('You may not enter there.');
    expect(ann.at()).toEqual(START);
    await bench.run('area flag plot entry allow');
    expect(await visit()).toContain('Teleported to Bob');
  });

  test('with several, the answer has to name one', async () => {
    await Promise.all([ann.type('tpa Bob'), op.type('tpa Bob')]);
    expect(await bob.type('tpaccept')).toMatch(/^Say whose.*\nAnn asks.*\nOp asks/);
    await bob.type('tpaccept op');
    await bob.type('tpdeny');
    expect([op.at(), ann.heard]).toEqual([bob.at(), ['Bob declined your request.']]);
  });

  test('lapse, cannot be repeated, and are not for the muted', async () => {
    await ann.type('tpa Bob');
    expect(await ann.type('tpa Op')).toContain('again in 3 s');
    await pass(19);
    expect(await ann.type('tpa Bob')).toContain('not answered');
    await pass(1);
    expect(await bob.type('tpaccept')).toContain('no request');
    ann.leave();
    ann = bench.join('Ann', 1);
    expect(await ann.type('tpa Bob')).toContain('again in 30 s');
    await bench.run('p user Ann value roles.mute true');
    expect(await ann.type('tpa Op')).toContain('may not chat');
    expect([bob.heard.length, op.heard.length]).toEqual([1, 0]);
  });
});
