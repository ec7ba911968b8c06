import { covers, nodeKey } from '../../permissions/nodes';
import { matchingPatterns } from '../../permissions/read-only';
import type { Match } from '../../permissions/standpoint';
import { grantKey } from '../../permissions/temporary';
import type { Handler } from '../context';
import { checkNode } from '../lookup';
import { matchLine } from '../phrases';
import { readableBy } from '../read-access';
import { count, heading, info, reply } from '../reply';

const MAX_LISTED = 500;

/** The rules on a node, then those on wildcards over it, then, for a wildcard, those under it. */
export const search: Handler<'search'> = ({ node }, { host, model, resolver, sender }) => {
  const { registry, roles } = resolver;
  checkNode(node);
  const isReadable = readableBy(host, sender, `p search ${node}`);
  const key = nodeKey(node);
  const deciding =
    registry.holdsText(node) || registry.get(key)?.property ? [key] : registry.searchKeys(node);
  const matches: Match[] = [];
  const collect = ({ subject, zone }: Omit<Match, 'rule'>, rules: Iterable<Match['rule']>): void => {
    for (const rule of rules)
      if (
        (deciding.includes(nodeKey(rule.node)) || covers(key, nodeKey(rule.node))) &&
        isReadable(zone ?? model.server)
      )
        matches.push({ subject, zone, rule });
  };
  const stems = [...deciding, key.replace(/\.?\*$/, '')];
  const prefixes = stems.flatMap((stem) => [stem, grantKey('allow', stem), grantKey('deny', stem)]);
  for (const subject of [...model.subjects.groups(), ...model.subjects.possibleHolders(prefixes)]) {
    for (const [zone, stored] of subject.rules)
      collect(
        { subject, zone },
        new Set([...(model.inForce(subject, zone)?.values() ?? []), ...stored.values()]),
      );
  }
  for (const subject of [...roles.ranked, ...registry.presets()])
    collect(
      { subject, zone: model.server },
      new Set([...subject.own.values(), ...matchingPatterns(subject, deciding)]),
    );

  const order = ({ rule }: Match): number => deciding.indexOf(nodeKey(rule.node)) + 1 || Infinity;
  const listed = matches
    .sort((a, b) => (order(a) === order(b) ? 0 : order(a) - order(b)))
    .slice(0, MAX_LISTED);
  return reply(
    heading`${count(matches.length, 'rule')} on ${node}`,
    ...listed.map((match) => info`  ${matchLine(host, match)}`),
    matches.length > listed.length && info`Only the first ${MAX_LISTED} are shown.`,
  );
};
