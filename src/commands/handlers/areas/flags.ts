import { isZoneFlag, ZONE_FLAGS, type ZoneFlag } from '../../../permissions/zones/hazards';
import { dropGrants, isOnNode } from '../../grants';
import { protectionView } from '../../../permissions/zones/protection-view';
import { isOpen, type Protectable, setFlag, setZoneFlag } from '../../../permissions/zones/protection';
import type { Steps } from '../../../permissions/steps';
import { zoneName } from '../../../permissions/zones/zones';
import type { Context, Handler } from '../../context';
import { findProtectable } from '../../lookup';
import { verdictSpan, zoneArgument, zoneLink } from '../../phrases';
import { CommandError, done, heading, info, type Reply, reply } from '../../reply';
import { warningsFor } from '../subjects/rules';
import { openProtection } from './protect';
import { flagLines, trustLines, zoneFlagLine } from './protection-lines';

function* setForEveryone(
  context: Context,
  zone: Protectable,
  flag: ZoneFlag,
  state: boolean | null,
): Steps<Reply> {
  const { model, draft } = context;
  const name = zoneLink(model, zone);
  dropGrants(context, model.everyone, zone, isOnNode(ZONE_FLAGS[flag]));
  setZoneFlag(draft, zone, flag, state);
  if (state === null) return reply(done`Cleared ${flag} in ${name}. The rules around it decide.`);
  return reply(
    done`In ${name}, ${flag} is now ${verdictSpan(state)} for everyone.`,
    ...(yield* warningsFor(context, model.everyone, zone, [ZONE_FLAGS[flag]])),
  );
}

export const areaFlag: Handler<'areaFlag'> = ({ area, flag, value }, context) => {
  const { model, draft } = context;
  const zone = findProtectable(context, area);
  const name = zoneLink(model, zone);
  const forEveryone = zoneFlagLine(context, zone) ?? info`For everyone: no flag is set`;
  if (flag && isZoneFlag(flag))
    return value === undefined ? reply(forEveryone) : setForEveryone(context, zone, flag, value);

  const { flags } = protectionView(model, zone);
  if (flag === undefined)
    return reply(
      heading`Flags of ${name}`,
      ...flagLines(context, zone),
      ...(flags && zone.kind === 'world' ? trustLines(context, zone) : []),
      !flags && info`It is not protected.`,
      forEveryone,
    );
  if (!flags) {
    const mend = zone.kind === 'area' ? ` /area protect ${zoneArgument(model, zone)} protects it.` : '';
    throw new CommandError(
      `${zoneName(zone)} is not protected, and ${flag} is for the visitors of a protected area.${mend}`,
    );
  }
  if (value === undefined) {
    const open = flags.some((each) => each.flag === flag && each.isOpen);
    return reply(info`In ${name}, ${flag} is ${verdictSpan(open)} for visitors.`);
  }
  setFlag(draft, openProtection(context, area), flag, value);
  return reply(done`In ${name}, ${flag} is now ${verdictSpan(isOpen(model, zone, flag))} for visitors.`);
};
