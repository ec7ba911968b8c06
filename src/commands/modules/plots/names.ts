import type { Model } from '../../../permissions/model';
import type { AreaZone } from '../../../permissions/types';
import type { Bounds } from '../../../permissions/zones/geometry';
import { zoneArgument } from '../../phrases';
import { CommandError, info, type Line, link, type Span } from '../../reply';
import { sidesOf } from './limits';

/** The owner's name comes first, so no player can take a name that staff or another player would use. */
function fullName(owner: string, label: string): string {
  return `${owner.replace(/\W/g, '_')}-${label}`;
}

export function freeName(model: Model, owner: string): string {
  let number = 1;
  while (model.areasNamed(fullName(owner, String(number))).length > 0) number++;
  return fullName(owner, String(number));
}

export function chosenName(model: Model, owner: string, label: string, renamed: AreaZone): string {
  if (!/^[A-Za-z0-9_]{1,24}$/.test(label))
    throw new CommandError(
      `"${label.slice(0, 40)}" cannot name a plot. Use up to 24 of A to Z, digits and _.`,
    );
  const name = fullName(owner, label);
  if (model.areasNamed(name).some((other) => other !== renamed))
    throw new CommandError(`${name} exists already. Pick another name.`);
  return name;
}

export function plotLink(model: Model, zone: AreaZone): Span {
  return link(zone.area.name, `/plot info ${zoneArgument(model, zone)}`);
}

export function extentOf(land: Bounds): Line {
  const { low, high } = land;
  return info`${sidesOf(land).join(' by ')} blocks, from ${`${low.x},${low.z}`} to ${`${high.x},${high.z}`}`;
}
