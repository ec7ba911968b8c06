import { covers, nodeKey } from '../../../permissions/nodes/nodes';
import { matchingPatterns } from '../../../permissions/subjects/read-only';
import type { Match } from '../../../permissions/resolving/match';
import { grantKey } from '../../../permissions/subjects/temporary';
import type { Steps } from '../../../permissions/steps';
import type { Rule, Zone } from '../../../permissions/types';
import type { Context, Handler } from '../../context';
import { checkNode } from '../../lookup';
import { questionFor } from '../../node-questions';
import { matchLine } from '../../phrases';
import { readableBy } from '../../read-access';
import { count, heading, info, type Line, reply } from '../../reply';

const MAX_LISTED = 500;
const PLAYERS_A_STEP = 200;

export const search: Handler<'search'> = function* (command, context) {
  checkNode(command.node);
  const { nodes, note } = questionFor(context.resolver.registry, command.node);
  const lines: Line[] = [];
  // A plain word may be a script's own node too.
  for (const node of new Set([...nodes, command.node])) {
    const { total, found } = yield* rulesOn(node, context);
    if (nodes.includes(node) || nodes.length === 0 || total > 0) lines.push(...found);
  }
  return reply(...lines, !nodes.includes(command.node) && note);
};

/** The rules on a node, then those on wildcards over it, then, for a wildcard, those under it. */
function* rulesOn(
  node: string,
  { services, model, resolver, sender }: Context,
): Steps<{ total: number; found: readonly Line[] }> {
  const { registry, roles } = resolver;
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
  const { lines } = reply(
    heading`${count(total, 'rule')} on ${node}`,
    ...listed.map((match) => info`  ${matchLine(services, match)}`),
    total > listed.length && info`Only the first ${MAX_LISTED} are shown.`,
  );
  return { total, found: lines };
}
