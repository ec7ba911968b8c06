import fc from 'fast-check';
import { judgeCommand } from '../../src/permissions/commands/judge-command';
import { Resolver } from '../../src/permissions/resolver';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { commandLines, commandRules, ruleFor } from '../support/generated-lines.mjs';
import { modelOf } from '../support/generated-server';

const registry = builtInRegistry();

function standpointWith(rules) {
  const nodeOf = (name) => (name === 'selector' ? 'minecraft.command.selector' : `command.${name}`);
  const set = Object.entries(rules).filter(([, value]) => value !== undefined);
  const guests = Object.fromEntries(set.map(([name, value]) => [nodeOf(name), String(value)]));
  const model = modelOf({ groups: { _GUESTS_: guests }, players: {}, worlds: {} });
  return new Resolver({ model }, registry).at({ name: 'Alex' });
}

test.each(['brigadier', 'legacy'])(
  'however a %s line is spelt, what reaches the backend is granted',
  (syntax) => {
    const seen = { console: 0, player: 0, denied: 0 };
    const property = fc.property(
      commandRules(syntax),
      commandLines(syntax),
      fc.boolean(),
      (rules, { text, does }, isOperator) => {
        const rights = {
          table: registry.commands,
          syntax,
          lets: () => isOperator,
          needsConsoleForSelectors: !isOperator,
        };
        const { runner = 'denied' } = judgeCommand(standpointWith(rules), text, rights);
        const ungranted = does.filter((node) => ruleFor(rules, node) !== true);
        seen[runner]++;
        if (runner === 'console') expect(ungranted).toEqual([]);
        if (runner === 'player')
          expect(does.filter((node) => node !== 'selector' && ruleFor(rules, node) === false)).toEqual([]);
        // Refusing everything would pass the rest.
        if (ungranted.length === 0) expect(runner).toBe(isOperator ? 'player' : 'console');
      },
    );
    fc.assert(property, { seed: 15, numRuns: 1500 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(150);
  },
);
