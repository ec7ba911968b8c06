import { nodeKey } from '../permissions/nodes';
import type { Match, Standpoint } from '../permissions/standpoint';
import type { Zone } from '../permissions/types';
import type { Host } from './context';
import { joined, info, type Line } from './reply';
import { matchLine, subjectLink, valueSpan, verdictSpan, zoneLink } from './phrases';

/** The answer for a node, the rule that decides it, and the rules that it beat, as far as the reader may see them. */
export function explanation(
  host: Pick<Host, 'resolver' | 'sourceOf'>,
  standpoint: Standpoint,
  name: string,
  node: string,
  isReadable: (zone: Zone) => boolean = () => true,
): Line[] {
  const { model, registry } = host.resolver;
  const [winner, ...beaten] = standpoint.matches(node);
  const isShown = ({ zone }: Match): boolean => zone === null || isReadable(zone);
  const isHidden = winner !== undefined && !isShown(winner);
  const answer = registry.get(nodeKey(node))?.property
    ? valueSpan(isHidden ? 'set' : (winner?.rule.value ?? 'not set'))
    : verdictSpan(standpoint.has(node));
  return [
    info`${node} is ${answer} for ${name}.`,
    ...(standpoint.check(node).byValidator
      ? [info`A plugin's validator overruled the rules, which are:`]
      : []),
    winner
      ? info`Decided by ${isHidden ? 'a rule outside the zones that you manage.' : matchLine(host, winner)}`
      : info`No rule or default matches it.`,
    ...beaten.filter(isShown).map((match) => info`It beats ${matchLine(host, match)}`),
    ...(isReadable(model.server)
      ? [
          info`Asked in this order: ${joined(standpoint.subjects.map((subject) => subjectLink(model, subject)))}`,
        ]
      : []),
    info`In these zones: ${joined(standpoint.zones.map((zone) => zoneLink(model, zone)))}`,
  ];
}
