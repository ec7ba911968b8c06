import type { Context } from '../../commands/context';
import { readableBy, SHOWS } from '../../commands/read-access';
import type { Model } from '../../permissions/model';
import { allows, KEYS } from '../../permissions/nodes/nodes';
import { subjectName } from '../../permissions/subjects/subjects';
import type { AreaZone, Subject } from '../../permissions/types';
import { stateOfNode, ZONE_FLAGS, type ZoneFlag } from '../../permissions/zones/hazards';
import { PROTECTION_KEYS } from '../../permissions/zones/protection';
import { protectionView } from '../../permissions/zones/protection-view';
import type { Input } from '../input';
import type { AreaDetails, AreaProtection, Trustee } from '../messages';
import { mapArea, mayInspect } from './areas';
import { causeOf } from './causes';

const AREAS_AT_A_POINT = 50;

function protectionOf(model: Model, zone: AreaZone): AreaProtection | undefined {
  const { owners, trusted, flags } = protectionView(model, zone);
  const who = (subject: Subject): Trustee => ({
    kind: subject.kind === 'group' ? 'group' : 'user',
    name: subjectName(subject),
    isUnseen: subject.kind === 'player' && !subject.uuid,
  });
  return flags && { owners: owners.map(who), trusted: trusted.map(who), flags };
}

function flagsOf(model: Model, zone: AreaZone): AreaDetails['flags'] {
  return (Object.keys(ZONE_FLAGS) as ZoneFlag[]).map((flag) => {
    const stored = model.value(model.everyone, ZONE_FLAGS[flag], zone);
    if (stored === undefined) return { flag, value: 'clear' };
    return { flag, value: stateOfNode(flag, allows(stored)) ? 'allow' : 'deny' };
  });
}

function detailsOf({ services, model, sender }: Context, zone: AreaZone): AreaDetails {
  const shows = {
    group: readableBy(services, sender, SHOWS.group)(zone),
    player: readableBy(services, sender, SHOWS.player)(zone),
  };
  return {
    ...mapArea(model, zone),
    world: zone.parent.world,
    entry: model.value(model.everyone, KEYS.zoneEntry, zone) ?? '',
    exit: model.value(model.everyone, KEYS.zoneExit, zone) ?? '',
    protection: protectionOf(model, zone),
    flags: flagsOf(model, zone),
    rules: [...model.subjects.inZone(zone)]
      .filter(({ kind }) => shows[kind])
      .flatMap((subject) =>
        [...(subject.rules.get(zone) ?? [])]
          .filter(([key]) => subject !== model.everyone || (key !== KEYS.zoneEntry && key !== KEYS.zoneExit))
          .filter(([key]) => !PROTECTION_KEYS.has(key))
          .map(([, rule]) => causeOf(model, { rule, subject, zone })),
      ),
  };
}

export function areasAt(context: Context, input: Input): AreaDetails[] {
  return context.model
    .zonesAt(input.part('at').place())
    .filter((zone) => zone.kind === 'area')
    .filter((zone) => mayInspect(context, zone))
    .slice(0, AREAS_AT_A_POINT)
    .map((zone) => detailsOf(context, zone));
}

/** Not `findArea`, whose "did you mean" would name areas that the opener may not see. */
export function areaNamed(context: Context, input: Input): AreaDetails | null {
  const [{ model }, word] = [context, input.text('area')];
  const [zone, twin] = /^#\d+$/.test(word) ? [model.zone(Number(word.slice(1)))] : model.areasNamed(word);
  return zone?.kind === 'area' && !twin && mayInspect(context, zone) ? detailsOf(context, zone) : null;
}
