import type { CommandOf } from '../../../grammar/command';
import { blockOf, type Bounds, boundsOf, formatPoint, type Shape } from '../../permissions/geometry';
import { allows, KEYS } from '../../permissions/nodes';
import { VANILLA_WORLDS, worldKey } from '../../permissions/worlds';
import type { AreaZone } from '../../permissions/zones';
import { type Context, type Handler, playerOnly } from '../context';
import { formatted } from '../format-codes';
import { checkNewName, findArea, findWorld } from '../lookup';
import { subjectCommand, zoneLink } from '../phrases';
import { CommandError, count, done, heading, info, joined, type Line, link, reply } from '../reply';
import { subjectName } from '../../permissions/subjects';
import { editText } from './rules';
import { selectedBounds } from './selection';

const MESSAGE_KEYS = { entry: KEYS.zoneEntry, exit: KEYS.zoneExit } as const;

function outlineOf({ area: { shape, low, high }, parent }: AreaZone): Line {
  return info`${shape.toLowerCase()} from ${formatPoint(low)} to ${formatPoint(high)} in ${parent.world}`;
}

function checkAreaName({ model }: Context, name: string): void {
  checkNewName(name, 'an area');
  const meansAnotherZone = /^(\d+|here|server|_server_|global|world_-?\d+)$/i.test(name);
  if (meansAnotherZone || [...VANILLA_WORLDS.values()].includes(worldKey(name))) {
    throw new CommandError(`"${name}" already means something else after "zone". Pick another name.`);
  }
  const [existing] = model.areasNamed(name);
  if (existing)
    throw new CommandError(`The area ${existing.area.name} already exists. /area redefine changes it.`);
}

function boundsFor(
  { corners }: CommandOf<'defineArea'>,
  context: Context,
  own?: string,
): Bounds & { world: string } {
  if (!corners) return selectedBounds(context);
  const world = (corners.world === undefined && own) || findWorld(context, corners.world);
  return { ...boundsOf(blockOf(corners.from), blockOf(corners.to)), world };
}

export const defineArea: Handler<'defineArea'> = (command, context) => {
  const { model, draft } = context;
  const shape = command.shape?.toUpperCase() as Shape | undefined;
  if (!command.replace) {
    checkAreaName(context, command.name);
    const { world, ...bounds } = boundsFor(command, context);
    const worldId = draft.worldZone(world).id;
    const zone = draft.addArea({
      ...bounds,
      name: command.name,
      shape: shape ?? 'BOX',
      priority: 0,
      worldId,
    });
    return reply(done`Defined area ${zoneLink(model, zone)}: ${outlineOf(zone)}.`);
  }
  const zone = findArea(context, command.name);
  const { world, ...bounds } = boundsFor(command, context, zone.parent.world);
  if (world !== zone.parent.world) {
    throw new CommandError(`${zone.area.name} is in ${zone.parent.world}, and cannot move to ${world}.`);
  }
  draft.changeArea(zone, { ...bounds, shape: shape ?? zone.area.shape });
  return reply(done`Redefined area ${zoneLink(model, zone)}: ${outlineOf(zone)}.`);
};

export const deleteArea: Handler<'deleteArea'> = ({ area }, context) => {
  const zone = findArea(context, area);
  context.draft.removeArea(zone);
  return reply(done`Deleted area ${zone.area.name} and its rules.`);
};

export const listAreas: Handler<'listAreas'> = ({ page }, { model }) => {
  const areas = model
    .areas()
    .filter((zone) => !allows(model.value(model.everyone, KEYS.zoneHidden, zone) ?? 'false'))
    .sort((a, b) => a.area.name.localeCompare(b.area.name));
  const lines = areas.map((zone) => info`  #${zone.id} ${zoneLink(model, zone)}: ${outlineOf(zone)}`);
  return { ok: true, lines: [heading`${count(areas.length, 'area')}`, ...lines], page };
};

function areaLines({ model }: Context, zone: AreaZone): Line[] {
  const messages = Object.entries(MESSAGE_KEYS).flatMap(([when, key]) => {
    const text = model.value(model.everyone, key, zone);
    return text === undefined ? [] : [info`On ${{ text: when, color: 'gray' }}: ${formatted(text)}`];
  });
  const owners = [...zone.subjects].map((subject) =>
    link(subjectName(subject), `${subjectCommand(model, subject, zone)} perms`),
  );
  return [
    heading`Area ${zone.area.name} (#${zone.id}, priority ${zone.area.priority})`,
    info`Shape: ${outlineOf(zone)}`,
    ...messages,
    info`Has rules for: ${joined(owners, 'no one')}`,
  ];
}

export const areaInfo: Handler<'areaInfo'> = ({ area }, context) => {
  const zones = area
    ? [findArea(context, area)]
    : context.model.zonesAt(playerOnly(context, 'Name an area.').pose);
  const lines = zones.flatMap((zone) => (zone.kind === 'area' ? areaLines(context, zone) : []));
  return reply(...lines, lines.length === 0 && info`You are in no area.`);
};

export const selectArea: Handler<'selectArea'> = ({ area }, context) => {
  const zone = findArea(context, area);
  context.sender.selection = { world: zone.parent.world, first: zone.area.low, second: zone.area.high };
  return reply(done`Selected area ${zoneLink(context.model, zone)}: ${outlineOf(zone)}.`);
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
