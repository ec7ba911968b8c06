import { nodeKey } from '../permissions/nodes';
import type { Standpoint } from '../permissions/standpoint';
import type { Host } from './context';
import { joined, info, type Line } from './reply';
import { matchLine, subjectLink, valueSpan, verdictSpan, zoneLink } from './phrases';

/** The answer for a node, the rule that decides it, and the rules that it beat. */
export function explanation(
  host: Pick<Host, 'resolver' | 'sourceOf'>,
  standpoint: Standpoint,
  name: string,
  node: string,
): Line[] {
  const { model, registry } = host.resolver;
  const [winner, ...beaten] = standpoint.matches(node);
  const answer = registry.get(nodeKey(node))?.property
    ? valueSpan(winner?.rule.value ?? 'not set')
    : verdictSpan(standpoint.has(node));
  return [
    info`${node} is ${answer} for ${name}.`,
    ...(standpoint.check(node).byValidator
      ? [info`A plugin's validator overruled the rules, which are:`]
      : []),
    winner ? info`Decided by ${matchLine(host, winner)}` : info`No rule or default matches it.`,
    ...beaten.map((match) => info`It beats ${matchLine(host, match)}`),
    info`Asked in this order: ${joined(standpoint.subjects.map((subject) => subjectLink(model, subject)))}`,
    info`In these zones: ${joined(standpoint.zones.map((zone) => zoneLink(model, zone)))}`,
  ];
}
