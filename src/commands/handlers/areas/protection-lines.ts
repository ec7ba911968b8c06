import type { Model } from '../../../permissions/model';
import { zoneName } from '../../../permissions/zones/zones';
import { allows } from '../../../permissions/nodes/nodes';
import { HAZARD_NODES, stateOfNode, ZONE_FLAGS, type ZoneFlag } from '../../../permissions/zones/hazards';
import { VISITORS } from '../../../permissions/subjects/audiences';
import type { Subject } from '../../../permissions/types';
import { protectionView } from '../../../permissions/zones/protection-view';
import { hasOldProtection, zonesWithOldProtection } from '../../../permissions/zones/generated-groups';
import { flagKey, isClaimed, isOpen, type Protectable } from '../../../permissions/zones/protection';
import type { Context } from '../../context';
import { subjectLink, verdictSpan, zoneArgument } from '../../phrases';
import { info, joined, type Line, suggestion } from '../../reply';

const NAMES_SHOWN = 10;

export function oldProtectionNotice(model: Model): string[] {
  const names = zonesWithOldProtection(model)
    .filter(({ kind }) => kind === 'area')
    .map(zoneName)
    .sort();
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return [
    `An earlier release protected ${names.slice(0, NAMES_SHOWN).join(', ')}${more}, and left their containers, animals and switches open. "/area protect NAME" closes them, and keeps who is trusted.`,
  ];
}

export function flagLines({ model, resolver }: Context, zone: Protectable): Line[] {
  const { flags } = protectionView(model, zone);
  if (!flags) return [];
  const name = zoneArgument(model, zone);
  const listed = (open: boolean): Line => {
    const spans = flags
      .filter((each) => each.isOpen === open)
      .map(({ flag }) => ({
        ...suggestion(`/area flag ${name} ${flag} ${open ? 'deny' : 'allow'}`, flag),
        hover: resolver.registry.get(flagKey(flag))?.text,
      }));
    return joined(spans, 'no flag');
  };
  return [
    info`Closed to visitors: ${listed(false)}`,
    info`Open to visitors: ${listed(true)}; also crafting tables, ender chests, reading, trading and fighting monsters`,
    ...(zone.kind === 'area' && hasOldProtection(zone)
      ? [info`An earlier release left so much open. To close it: ${suggestion(`/area protect ${name}`)}`]
      : []),
  ];
}

/** What a visitor may not send in from outside. */
export function hazardLine({ model }: Context, zone: Protectable): Line {
  const visitors = model.subjects.exact(VISITORS);
  const spans = Object.entries(HAZARD_NODES)
    .filter(([, node]) => !isOpen(model, zone, 'build') && model.value(visitors, node, zone) !== 'true')
    .map(([flag]) => suggestion(`/area flag ${zoneArgument(model, zone)} ${flag} allow`, flag));
  return info`Stopped at the border: ${joined(spans, 'nothing')}`;
}

/** Undefined if the zone leaves them all to the rules around it. */
export function zoneFlagLine({ model }: Context, zone: Protectable): Line | undefined {
  const spans = Object.entries(ZONE_FLAGS).flatMap(([flag, node]) => {
    const value = model.value(model.everyone, node, zone);
    if (value === undefined) return [];
    const verdict = verdictSpan(stateOfNode(flag as ZoneFlag, allows(value)));
    return { ...verdict, text: `${flag} is ${verdict.text}` };
  });
  return spans.length > 0 ? info`For everyone: ${joined(spans)}` : undefined;
}

export function trustLines({ model }: Context, zone: Protectable): Line[] {
  const links = (subjects: readonly Subject[]): Line =>
    joined(
      subjects.map((subject) => subjectLink(model, subject)),
      'no one',
    );
  const { owners, trusted } = protectionView(model, zone);
  return [
    info`Owners: ${links(owners)}`,
    info`Trusted: ${links(trusted)}`,
    ...(isClaimed(model, zone)
      ? [info`It is a claim: trust gives no right here that a player lacks outside.`]
      : []),
  ];
}
