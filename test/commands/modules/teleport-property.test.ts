import fc from 'fast-check';
import { SEED } from '../../support/generated-server';
import { cleanUp } from '../../support/processes.mjs';
import { fakeClock, pass, teleportBench } from '../../support/teleport-bench';

afterEach(() => jest.useRealTimers());
afterAll(cleanUp);

const NAMES = ['Ann', 'Bob', 'Cy'];
const SPOTS = [0.5, 50.5, 110.5, 110.5];
const one = fc.constantFrom;
const step = fc.record({
  who: fc.nat(2),
  other: fc.integer({ min: 1, max: 2 }),
  act: one(
    ...['walk', 'walk', 'walk', 'die', 'wait', 'wait', 'wait', 'trust', 'entry', 'to'],
    ...['sethome', 'home', 'home', 'back', 'back', 'spawn'],
    ...['tpa', 'tpa', 'tpa', 'tpahere', 'tpahere', 'tpaccept', 'tpdeny'],
  ),
  spot: one(...SPOTS),
  isAnswered: fc.boolean(),
});

// The test keeps its own account of the plot, and asks the resolver nothing.
test('no one is moved unasked, or into a plot without the trust of it', async () => {
  const bench = teleportBench();
  await bench.setUp(
    ...['area define plot 100 0 100 120 200 120', 'area protect plot', 'p global allow fe.teleport.tpa.here'],
    ...['p global value fe.teleport.warmup 1', 'p global value fe.teleport.cooldown 0'],
  );
  fakeClock();
  const plot = { trusted: new Set(), entry: true, to: true };
  const players = NAMES.map((name, i) => bench.join(name, i + 1));
  const [breaches, hosts] = [[], new Map()];
  const seen = { inside: 0, invited: 0, outside: 0 };
  for (const { player } of players) {
    const { name, teleport } = player;
    player.teleport = (to) => {
      const [isTrusted, host] = [plot.trusted.has(name), hosts.get(name)];
      const mayEnter = plot.to && (isTrusted || (plot.entry && plot.trusted.has(host)));
      if (!host) breaches.push(`${name} was moved unasked`);
      if (to.x >= 100 && !mayEnter) breaches.push(`${name} got in through ${host}`);
      seen[to.x < 100 ? 'outside' : isTrusted ? 'inside' : 'invited']++;
      hosts.delete(name);
      return teleport(to);
    };
  }
  const asked = new Map();
  const accept = async (target, asker) => {
    const [a, t] = [asker.player.name, target.player.name];
    if (!(await bench.attempt(`tpaccept ${a}`, target)).ok) return;
    if (asked.get(a) === `tpa ${t}`) hosts.set(a, t);
    if (asked.get(a) === `tpahere ${t}`) hosts.set(t, a);
  };
  for (const { who, other, act, spot, isAnswered } of fc.sample(step, { seed: SEED, numRuns: 2500 })) {
    const [sender, partner] = [players[who], players[(who + other) % 3]];
    const { name } = sender.player;
    if (act === 'walk') sender.walk(spot, 64, spot);
    else if (act === 'die') sender.die();
    else if (act === 'wait') await pass(30);
    else if (act === 'trust') {
      const wasTrusted = plot.trusted.delete(name);
      if (!wasTrusted) plot.trusted.add(name);
      await bench.run(`area ${wasTrusted ? 'untrust' : 'trust'} plot ${name}`);
    } else if (act === 'entry' || act === 'to') {
      const isOpen = spot !== SPOTS[0];
      if (plot[act] === isOpen) continue;
      plot[act] = isOpen;
      const verb = isOpen ? 'allow' : 'deny';
      await bench.run(
        act === 'to' ? `p global zone plot ${verb} fe.teleport.to` : `area flag plot entry ${verb}`,
      );
    } else if (act === 'tpaccept') await accept(sender, partner);
    else if (act.startsWith('tpa')) {
      const line = `${act} ${partner.player.name}`;
      if ((await bench.attempt(line, sender)).ok) asked.set(name, line);
      if (isAnswered) await accept(partner, sender);
    } else if ((await bench.attempt(act, sender)).ok && /^(home|back|spawn)$/.test(act)) hosts.set(name, act);
  }
  expect(breaches).toEqual([]);
  expect(Object.entries(seen).filter(([, times]) => times === 0)).toEqual([]);
});
