import type { Model } from '../permissions/model';
import { allows, KEYS, nodeKey } from '../permissions/nodes/nodes';
import type { ReadOnlySubject } from '../permissions/subjects/read-only';
import type { Match } from '../permissions/resolving/match';
import { audienceOf } from '../permissions/subjects/audiences';
import { subjectName } from '../permissions/subjects/subjects';
import type { Rule, SubjectRef, Zone } from '../permissions/types';
import { grantKey } from '../permissions/subjects/temporary';
import { zoneName } from '../permissions/zones/zones';
import type { CommandServices } from './context';
import { info, type Line, link, type Span } from './reply';
import { timeLeft } from './time';

/** How a command names a zone: by id, where the name would not find it. */
export function zoneArgument(model: Model, zone: Zone): string {
  if (zone.kind !== 'area')
    return /^-?\d+$/.test(zoneName(zone)) ? `WORLD_${zoneName(zone)}` : zoneName(zone);
  const { name } = zone.area;
  return model.areasNamed(name).length > 1 || /\s/.test(name) ? String(zone.id) : name;
}

/** The start of a command about a subject, such as `/p group vip zone spawn`. */
export function subjectCommand(model: Model, subject: SubjectRef, zone: Zone = model.server): string {
  const start = `/p ${subject.kind === 'group' ? 'group' : 'user'} ${subjectName(subject)}`;
  return zone.kind === 'server' ? start : `${start} zone ${zoneArgument(model, zone)}`;
}

/** An audience goes by what it is, whichever group holds its rules. */
export function shownName(subject: SubjectRef | ReadOnlySubject): string {
  const audience = audienceOf(subject);
  return audience ? `the ${audience}` : subjectName(subject);
}

export function subjectLink(model: Model, subject: SubjectRef | ReadOnlySubject): Span {
  if ('own' in subject)
    return subject.kind === 'role'
      ? { text: subject.name, color: 'white' }
      : link(subject.name, `/p preset info ${subject.name}`);
  if (audienceOf(subject)) return { text: shownName(subject), color: 'white' };
  return link(subjectName(subject), subjectCommand(model, subject));
}

export function zoneLink(model: Model, zone: Zone): Span {
  const name = zoneName(zone);
  return zone.kind === 'area'
    ? link(name, `/area info ${zoneArgument(model, zone)}`)
    : { text: name, color: 'white' };
}

/** Such as `group vip in spawn`. */
export function whose(model: Model, subject: SubjectRef | ReadOnlySubject, zone: Zone | null): Line {
  const kind = audienceOf(subject) ? [] : info`${{ text: subject.kind, color: 'gray' }} `;
  const who = info`${kind}${subjectLink(model, subject)}`;
  return !zone || zone.kind === 'server' ? who : info`${who} in ${zoneLink(model, zone)}`;
}

export function valueSpan(value: string): Span {
  return { text: value, color: value === 'true' ? 'green' : allows(value) ? 'white' : 'red' };
}

export function verdictSpan(allowed: boolean): Span {
  return allowed ? { text: 'allowed', color: 'green' } : { text: 'denied', color: 'red' };
}

/** Empty for a rule that lasts. */
export function untilOf({ grant }: Rule): Line {
  return grant ? info` ${timeLeft(grant.ends)}` : [];
}

/** Where a rule is written, as FILE:LINE. */
export function sourceOf(
  services: Pick<CommandServices, 'sourceOf'>,
  { rule, subject, zone, protection }: Match,
): string | undefined {
  if ('own' in subject || !zone) return rule.source;
  const key = nodeKey(rule.grant ? grantKey(rule.grant.kind, rule.node) : rule.node);
  // A flag that is not written comes from the line that protects the zone.
  const isDefault = protection !== undefined && !subject.rules.get(zone)?.has(key);
  return services.sourceOf(zone, subject, isDefault ? KEYS.zoneProtected : key);
}

/** A rule, whose it is, and where it is kept. */
export function matchLine(services: Pick<CommandServices, 'resolver' | 'sourceOf'>, match: Match): Line {
  const { rule, subject, zone } = match;
  const source = zone ? sourceOf(services, match) : 'a default';
  const line = info`${rule.node}=${{ ...valueSpan(rule.value), text: rule.verdict ?? rule.value }} of ${whose(services.resolver.model, subject, zone)}${untilOf(rule)}`;
  return source ? [...line, { text: ` (${source})`, color: 'dark_gray' }] : line;
}
