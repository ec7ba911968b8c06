import { covers, nodeKey } from '../../../permissions/nodes/nodes';
import { matchingPatterns } from '../../../permissions/subjects/read-only';
import type { Match } from '../../../permissions/resolving/match';
import { grantKey } from '../../../permissions/subjects/temporary';
import type { Rule, Zone } from '../../../permissions/types';
import type { Handler } from '../../context';
import { checkNode } from '../../lookup';
import { matchLine } from '../../phrases';
import { readableBy } from '../../read-access';
import { count, heading, info, reply } from '../../reply';

const MAX_LISTED = 500;
const PLAYERS_A_STEP = 200;

/** The rules on a node, then those on wildcards over it, then, for a wildcard, those under it. */
export const search: Handler<'search'> = function* ({ node }, { services, model, resolver, sender }) {
  const { registry, roles } = resolver;
  checkNode(node);
  const isReadable = readableBy(services, sender, `p search ${node}`);
  const key = nodeKey(node);
  const deciding =
    registry.holdsText(node) || registry.get(key)?.property ? [key] : registry.searchKeys(node);
  // By the place of their key in `deciding`, and then the rest.
  const ranked: Match[][] = [...deciding, key].map(() => []);
  const places = new Map(deciding.map((each) => [each, deciding.indexOf(each)]));
  let [total, players] = [0, 0];
  const collect = (subject: Match['subject'], zone: Zone, rule: Rule, ruleKey: string): void => {
    const place = places.get(ruleKey) ?? (covers(key, ruleKey) ? deciding.length : -1);
    if (place < 0 || !isReadable(zone)) return;
    total++;
    const found = ranked[place] as Match[];
    if (found.length < MAX_LISTED) found.push({ subject, zone, rule });
  };
  const stems = [...deciding, key.replace(/\.?\*$/, '')];
  const prefixes = stems.flatMap((stem) => [stem, grantKey('allow', stem), grantKey('deny', stem)]);
  for (const subject of [
    ...model.subjects.groupsAndAudiences(),
    ...model.subjects.possibleHolders(prefixes),
  ]) {
    if (subject.kind === 'group' || ++players % PLAYERS_A_STEP === 0) yield;
    subject.rules.forEach((stored, zone) => {
      const inForce = model.inForce(subject, zone);
      inForce?.forEach((rule, ruleKey) => collect(subject, zone, rule, ruleKey));
      if (inForce === stored) return;
      for (const [ruleKey, rule] of stored)
        if (inForce?.get(ruleKey) !== rule) collect(subject, zone, rule, ruleKey);
    });
  }
  for (const subject of [...roles.ranked, ...registry.presets()]) {
    for (const rule of new Set([...subject.own.values(), ...matchingPatterns(subject, deciding)]))
      collect(subject, model.server, rule, nodeKey(rule.node));
  }

  yield;
  const listed = ranked.flat().slice(0, MAX_LISTED);
  return reply(
    heading`${count(total, 'rule')} on ${node}`,
    ...listed.map((match) => info`  ${matchLine(services, match)}`),
    total > listed.length && info`Only the first ${MAX_LISTED} are shown.`,
  );
};
