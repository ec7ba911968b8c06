import type { Model } from '../permissions/model';
import { allows, nodeKey } from '../permissions/nodes';
import type { ReadOnlySubject } from '../permissions/read-only';
import type { Match } from '../permissions/standpoint';
import { subjectName } from '../permissions/subjects';
import type { Rule, SubjectRef, Zone } from '../permissions/types';
import { grantKey } from '../permissions/temporary';
import { zoneName } from '../permissions/zones';
import type { Host } from './context';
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

export function subjectLink(model: Model, subject: SubjectRef | ReadOnlySubject): Span {
  if ('own' in subject)
    return subject.kind === 'role'
      ? { text: subject.name, color: 'white' }
      : link(subject.name, `/p preset info ${subject.name}`);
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
  const who = info`${{ text: subject.kind, color: 'gray' }} ${subjectLink(model, subject)}`;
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
export function sourceOf(host: Pick<Host, 'sourceOf'>, { rule, subject, zone }: Match): string | undefined {
  return 'own' in subject || !zone
    ? rule.source
    : host.sourceOf(zone, subject, nodeKey(rule.grant ? grantKey(rule.grant.kind, rule.node) : rule.node));
}

/** A rule, whose it is, and where it is kept. */
export function matchLine(host: Pick<Host, 'resolver' | 'sourceOf'>, { rule, subject, zone }: Match): Line {
  const source = zone ? sourceOf(host, { rule, subject, zone }) : 'a default';
  const line = info`${rule.node}=${{ ...valueSpan(rule.value), text: rule.verdict ?? rule.value }} of ${whose(host.resolver.model, subject, zone)}${untilOf(rule)}`;
  return source ? [...line, { text: ` (${source})`, color: 'dark_gray' }] : line;
}
