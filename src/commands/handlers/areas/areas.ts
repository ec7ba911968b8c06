import { formatPoint } from '../../../permissions/zones/geometry';
import { allows, KEYS } from '../../../permissions/nodes/nodes';
import { hasAudiences, PROTECTION_KEYS } from '../../../permissions/zones/protection';
import { meansAnotherZone } from '../../../permissions/zones/zones';
import { sorted } from '../../../permissions/steps';
import type { AreaZone } from '../../../permissions/types';
import { type Context, type Handler, playerOnly } from '../../context';
import { formatted } from '../../format-codes';
import { checkNewName, findArea } from '../../lookup';
import { shownName, subjectCommand, zoneLink } from '../../phrases';
import { readableBy } from '../../read-access';
import {
  CommandError,
  count,
  done,
  heading,
  info,
  joined,
  type Line,
  link,
  listing,
  reply,
  suggestion,
} from '../../reply';
import { heightWarning } from '../../slips';
import { flagLines, trustLines, zoneFlagLine } from './protection-lines';
import { regionFor } from './regions';
import { editText } from '../subjects/rules';
import { select } from './selection';

const MESSAGE_KEYS = { entry: KEYS.zoneEntry, exit: KEYS.zoneExit } as const;

function outlineOf({ area: { shape, low, high, points }, parent }: AreaZone): Line {
  const form = points ? `polygon of ${points.length} points` : shape.toLowerCase();
  return info`${form} from ${formatPoint(low)} to ${formatPoint(high)} in ${parent.world}`;
}

function checkAreaName({ model }: Context, name: string, renamed?: AreaZone): void {
  checkNewName(name, 'an area');
  if (meansAnotherZone(name) || model.member(name)) {
    throw new CommandError(`"${name}" already means something else after "zone". Pick another name.`);
  }
  const existing = model.areasNamed(name).find((other) => other !== renamed);
  if (existing)
    throw new CommandError(
      `The area ${existing.area.name} already exists.${renamed ? '' : ' /area redefine changes it.'}`,
    );
}

export const defineArea: Handler<'defineArea'> = (command, context) => {
  const { model, draft } = context;
  if (command.area === undefined) {
    const { name = '' } = command;
    checkAreaName(context, name);
    const { world, ...region } = regionFor(command, context);
    const zone = draft.addArea({ ...region, name, priority: 0, worldId: draft.worldZone(world).id });
    return reply(
      done`Defined area ${zoneLink(model, zone)}: ${outlineOf(zone)}.`,
      ...heightWarning(context, zone),
      info`It is not protected yet. To close it to visitors: ${suggestion(`/area protect ${name}`)}`,
    );
  }
  const zone = findArea(context, command.area);
  const { world, ...region } = regionFor(command, context, zone);
  if (world !== zone.parent.world) {
    throw new CommandError(`${zone.area.name} is in ${zone.parent.world}, and cannot move to ${world}.`);
  }
  // Not changeArea, which would keep the points of what was a polygon.
  const { name, priority, worldId } = zone.area;
  draft.apply({ op: 'area', id: zone.id, area: { ...region, name, priority, worldId } });
  return reply(
    done`Redefined area ${zoneLink(model, zone)}: ${outlineOf(zone)}.`,
    ...heightWarning(context, zone),
  );
};

export const renameArea: Handler<'renameArea'> = ({ area, name }, context) => {
  const zone = findArea(context, area);
  const old = zone.area.name;
  checkAreaName(context, name, zone);
  if (name !== old) context.draft.changeArea(zone, { name });
  return reply(done`Renamed area ${old} to ${zoneLink(context.model, zone)}.`);
};

export const deleteArea: Handler<'deleteArea'> = ({ area }, context) => {
  const zone = findArea(context, area);
  context.draft.removeArea(zone);
  return reply(done`Deleted area ${zone.area.name} and its rules.`);
};

export const listAreas: Handler<'listAreas'> = function* ({ page }, { services, model, sender }) {
  const shown = model
    .areas()
    .filter(readableBy(services, sender, 'area list'))
    .filter((zone) => !allows(model.value(model.everyone, KEYS.zoneHidden, zone) ?? 'false'));
  const areas = yield* sorted(shown, (a, b) => a.area.name.localeCompare(b.area.name));
  const lines = areas.map((zone) => () => info`  #${zone.id} ${zoneLink(model, zone)}: ${outlineOf(zone)}`);
  return { ...listing(heading`${count(areas.length, 'area')}`, lines), page };
};

function areaLines(context: Context, zone: AreaZone): Line[] {
  const { model } = context;
  const { points } = zone.area;
  const messages = Object.entries(MESSAGE_KEYS).flatMap(([when, key]) => {
    const text = model.value(model.everyone, key, zone);
    return text === undefined ? [] : [info`On ${{ text: when, color: 'gray' }}: ${formatted(text)}`];
  });
  const holders = new Map(
    [...model.subjects.inZone(zone)]
      .filter(({ rules }) => [...(rules.get(zone)?.keys() ?? [])].some((key) => !PROTECTION_KEYS.has(key)))
      .map((subject) => [shownName(subject), `${subjectCommand(model, subject, zone)} perms`]),
  );
  const forEveryone = zoneFlagLine(context, zone);
  return [
    heading`Area ${zone.area.name} (#${zone.id}, priority ${zone.area.priority})`,
    info`Shape: ${outlineOf(zone)}`,
    ...(points ? [info`Points: ${points.map(({ x, z }) => `${x},${z}`).join(' ')}`] : []),
    ...(hasAudiences(zone) ? [...trustLines(context, zone), ...flagLines(context, zone)] : []),
    ...(forEveryone ? [forEveryone] : []),
    ...messages,
    info`Has rules for: ${joined(
      [...holders].map(([name, command]) => link(name, command)),
      'no one',
    )}`,
  ];
}

export const areaInfo: Handler<'areaInfo'> = ({ area }, context) => {
  const zones = area
    ? [findArea(context, area)]
    : context.model
        .zonesAt(playerOnly(context, 'Name an area.').pose)
        .filter(readableBy(context.services, context.sender, 'area info here'));
  const lines = zones.flatMap((zone) => (zone.kind === 'area' ? areaLines(context, zone) : []));
  return reply(...lines, lines.length === 0 && info`You are in no area.`);
};

export const selectArea: Handler<'selectArea'> = ({ area }, context) => {
  const zone = findArea(context, area);
  const { low, high, points } = zone.area;
  select(context.sender, { world: zone.parent.world, first: low, second: high, points });
  return reply(done`Selected area ${zoneLink(context.model, zone)}: ${outlineOf(zone)}.`);
};

export const showArea: Handler<'showArea'> = ({ area }, context) => {
  const zone = findArea(context, area);
  const name = zoneLink(context.model, zone);
  return reply(
    playerOnly(context, '/area info gives the corners.').showOutline?.(zone.parent.world, zone.area)
      ? done`Showing area ${name}: ${outlineOf(zone)}.`
      : info`No edge of area ${name} is in sight. It is a ${outlineOf(zone)}.`,
  );
};

export const areaMessage: Handler<'areaMessage'> = ({ area, when, text }, context) => {
  const target = { subject: context.model.everyone, zone: findArea(context, area) };
  return editText(context, target, MESSAGE_KEYS[when], `${when} message`, text);
};

export const areaPriority: Handler<'areaPriority'> = ({ area, priority }, context) => {
  const zone = findArea(context, area);
  const name = zoneLink(context.model, zone);
  if (priority === undefined) return reply(info`The priority of area ${name} is ${zone.area.priority}.`);
  context.draft.changeArea(zone, { priority });
  return reply(done`Set the priority of area ${name} to ${priority}.`);
};
