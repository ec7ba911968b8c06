import { nodeKey } from '../permissions/nodes/nodes';
import type { Match, PermissionCalculator } from '../permissions/resolving/permission-calculator';
import type { Zone } from '../permissions/types';
import type { CommandServices } from './context';
import { joined, info, type Line } from './reply';
import { matchLine, subjectLink, valueSpan, verdictSpan, zoneLink } from './phrases';

/** The answer for a node, the rule that decides it, and the rules that it beat, as far as the reader may see them. */
export function explanation(
  services: Pick<CommandServices, 'resolver' | 'sourceOf'>,
  calculator: PermissionCalculator,
  name: string,
  node: string,
  isReadable: (zone: Zone) => boolean = () => true,
): Line[] {
  const { model, registry } = services.resolver;
  const [winner, ...beaten] = calculator.matches(node);
  const isShown = ({ zone }: Match): boolean => zone === null || isReadable(zone);
  const isHidden = winner !== undefined && !isShown(winner);
  const answer = registry.get(nodeKey(node))?.property
    ? valueSpan(isHidden ? 'set' : (winner?.rule.value ?? 'not set'))
    : verdictSpan(calculator.has(node));
  return [
    info`${node} is ${answer} for ${name}.`,
    ...(calculator.check(node).byValidator
      ? [info`A plugin's validator overruled the rules, which are:`]
      : []),
    winner
      ? info`Decided by ${isHidden ? 'a rule outside the zones that you manage.' : matchLine(services, winner)}`
      : info`No rule or default matches it.`,
    ...beaten.filter(isShown).map((match) => info`It beats ${matchLine(services, match)}`),
    ...(isReadable(model.server)
      ? [
          info`Asked in this order: ${joined(calculator.subjects.map((subject) => subjectLink(model, subject)))}`,
        ]
      : []),
    info`In these zones: ${joined(calculator.zones.map((zone) => zoneLink(model, zone)))}`,
  ];
}
