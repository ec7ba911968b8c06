import type { CommandOf } from '../../../../grammar/command';
import { audienceOf } from '../../../permissions/subjects/audiences';
import { identityOf, OPS, subjectName } from '../../../permissions/subjects/subjects';
import type { SubjectRef } from '../../../permissions/types';
import { hasOldProtection, ONCE_OPEN, upgradeProtection } from '../../../permissions/zones/generated-groups';
import { plotOwnerId } from '../../../permissions/zones/plots';
import {
  disown,
  hasAudiences,
  isProtected,
  keepAllowedHazards,
  type Protectable,
  protect,
  setFlag,
  setStanding,
  type Standing,
  standingOf,
  unprotect,
} from '../../../permissions/zones/protection';
import { zoneName } from '../../../permissions/zones/zones';
import type { Context, Handler } from '../../context';
import { actorFor, findArea, findGroup, findPlayer, findProtectable } from '../../lookup';
import { whose, zoneArgument, zoneLink } from '../../phrases';
import { CommandError, done, info, reply, suggestion, warning } from '../../reply';
import { refuseGroupAsPlayer, wrongNameWarning } from '../../slips';
import { notJoinedNote } from '../subjects/rules';
import { flagLines, hazardLine, trustLines } from './protection-lines';

const OPERATORS: SubjectRef = { kind: 'group', name: OPS };

/** A zone whose protection is about to change. One from release aa24934 is upgraded first. */
export function openProtection(context: Context, name: string): Protectable {
  const zone = findProtectable(context, name);
  if (!hasAudiences(zone)) {
    const mend =
      zone.kind === 'area' ? ` /area protect ${zoneArgument(context.model, zone)} protects it.` : '';
    throw new CommandError(`${zoneName(zone)} is not protected.${mend}`);
  }
  upgradeProtection(context.draft, zone);
  return zone;
}

export function findTrustee(
  context: Context,
  { player, group, either }: CommandOf<'trust' | 'owner'>,
): SubjectRef {
  const { subjects } = context.model;
  const name = player ?? group ?? either ?? '';
  const isGroup =
    group !== undefined ||
    (either !== undefined && (subjects.group(name) ?? audienceOf({ kind: 'group', name })) !== undefined);
  if (!isGroup) return findPlayer(context, name);
  if (either !== undefined && subjects.typed(identityOf(name)))
    throw new CommandError(`${name} is both a player and a group. Write "user ${name}" or "group ${name}".`);
  return findGroup(context, name);
}

function standingIn({ model }: Context, zone: Protectable, ref: SubjectRef): Standing {
  const subject = model.subjects.exact(ref);
  return subject ? standingOf(subject, zone) : 'visitor';
}

export const protectArea: Handler<'protect'> = ({ area }, context) => {
  const { model, draft } = context;
  const zone = findArea(context, area);
  const onceOpen = hasOldProtection(zone) ? ONCE_OPEN : [];
  upgradeProtection(draft, zone);
  for (const flag of onceOpen) setFlag(draft, zone, flag, null);
  if (!isProtected(model, zone)) keepAllowedHazards(draft, zone);
  protect(draft, zone);
  if (standingIn(context, zone, OPERATORS) === 'visitor') setStanding(draft, zone, OPERATORS, 'trusted');
  const next = (verb: string, tail: string): ReturnType<typeof suggestion> => {
    const start = `/area ${verb} ${zoneArgument(model, zone)} `;
    return suggestion(start, start + tail);
  };
  return reply(
    done`Protected area ${zoneLink(model, zone)}.`,
    ...flagLines(context, zone),
    hazardLine(context, zone),
    ...trustLines(context, zone),
    info`To change that: ${next('trust', 'WHO')}, ${next('flag', 'FLAG allow|deny')}`,
  );
};

export const unprotectArea: Handler<'unprotectArea'> = ({ area }, context) => {
  const zone = openProtection(context, area);
  unprotect(context.draft, zone);
  return reply(
    done`${zone.kind === 'area' ? done`Area ` : []}${zoneLink(context.model, zone)} is no longer protected.`,
  );
};

export const trustInArea: Handler<'trust'> = (command, context) => {
  const { model, draft, resolver, services } = context;
  const zone = openProtection(context, command.area);
  const ref = findTrustee(context, command);
  const [who, standing] = [whose(model, ref, zone), standingIn(context, zone, ref)];
  if (command.trusted) {
    if (command.either) refuseGroupAsPlayer(context, ref, `area trust ${command.area}`);
    if (standing === 'visitor') setStanding(draft, zone, ref, 'trusted');
    return reply(
      done`Trusted ${who}.`,
      notJoinedNote(ref),
      wrongNameWarning(context, ref),
      command.either !== undefined &&
        ref.kind === 'player' &&
        !ref.uuid &&
        info`If you meant a group, type ${suggestion('/p undo')}, create the group, and trust it.`,
    );
  }
  if (standing === 'owner')
    throw new CommandError(`${subjectName(ref)} owns ${zoneName(zone)}. /area owner takes an owner off.`);
  if (standing === 'visitor')
    throw new CommandError(
      `${subjectName(ref)} is not on the list of ${zoneName(zone)}.`,
      trustLines(context, zone),
    );
  setStanding(draft, zone, ref, 'visitor');
  const { subjects } = resolver.in(actorFor(services, ref), model.zonesAround(zone));
  const through = subjects.find((each) => each.kind === 'group' && standingOf(each, zone) !== 'visitor');
  return reply(
    done`No longer trusting ${who}.`,
    through && warning`Warning: they are still trusted there, through the group ${subjectName(through)}.`,
    ...trustLines(context, zone),
  );
};

export const areaOwner: Handler<'owner'> = (command, context) => {
  const { model, draft } = context;
  const zone = openProtection(context, command.area);
  const ref = findTrustee(context, command);
  const [who, where] = [whose(model, ref, null), zoneLink(model, zone)];
  if (command.owns) {
    if (command.either) refuseGroupAsPlayer(context, ref, `area owner ${command.area} add`);
    setStanding(draft, zone, ref, 'owner');
    return reply(
      done`Made ${who} an owner of ${where}: trusted, and in charge of its trust and flags.`,
      notJoinedNote(ref),
    );
  }
  if (standingIn(context, zone, ref) !== 'owner')
    throw new CommandError(`${subjectName(ref)} does not own ${zoneName(zone)}.`, trustLines(context, zone));
  setStanding(draft, zone, ref, ref.kind === 'group' && ref.name === OPS ? 'trusted' : 'visitor');
  if (ref.kind === 'player' && ref.uuid && ref.uuid === plotOwnerId(model, zone)) disown(draft, zone);
  return reply(done`Took ${who} off the owners of ${where}.`, ...trustLines(context, zone));
};
