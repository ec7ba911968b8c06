import { allows } from '../../../permissions/nodes/nodes';
import { protectionView } from '../../../permissions/zones/protection-view';
import { isOpen, PVP, type Protectable, setFlag, setSetting } from '../../../permissions/zones/protection';
import { zoneName } from '../../../permissions/zones/zones';
import type { Context, Handler } from '../../context';
import { findProtectable } from '../../lookup';
import { verdictSpan, zoneArgument, zoneLink } from '../../phrases';
import { CommandError, done, heading, info, type Line, type Reply, reply } from '../../reply';
import { warningsFor, writeRule } from '../subjects/rules';
import { openProtection } from './protect';
import { flagLines, trustLines } from './protection-lines';

/** Undefined if the zone leaves it to the rules around it. */
export function pvpLine({ model }: Context, zone: Protectable): Line | undefined {
  const value = model.value(model.everyone, PVP, zone);
  return value === undefined ? undefined : info`For everyone: pvp is ${verdictSpan(allows(value))}`;
}

/** This flag is a plain name for one rule of `_ALL_`. */
function setPvp(context: Context, zone: Protectable, value: boolean | null): Reply {
  const { model, draft } = context;
  if (value === null) {
    setSetting(draft, zone, model.everyone, PVP, null);
    return reply(done`Cleared pvp in ${zoneLink(model, zone)}. The rules around it decide.`);
  }
  writeRule(context, model.everyone, zone, PVP, String(value));
  return reply(
    done`In ${zoneLink(model, zone)}, pvp is now ${verdictSpan(value)} for everyone.`,
    ...warningsFor(context, model.everyone, zone, [PVP]),
  );
}

export const areaFlag: Handler<'areaFlag'> = ({ area, flag, value }, context) => {
  const { model, draft } = context;
  const zone = findProtectable(context, area);
  const name = zoneLink(model, zone);
  const pvp = pvpLine(context, zone) ?? info`For everyone: pvp is not set`;
  if (flag === 'pvp') return value === undefined ? reply(pvp) : setPvp(context, zone, value);

  const { flags } = protectionView(model, zone);
  if (flag === undefined)
    return reply(
      heading`Flags of ${name}`,
      ...flagLines(context, zone),
      ...(flags && zone.kind === 'world' ? trustLines(context, zone) : []),
      !flags && info`It is not protected.`,
      pvp,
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
