import { nearest } from '../permissions/nodes/nearest';
import { subjectName } from '../permissions/subjects/subjects';
import type { AreaZone, SubjectRef } from '../permissions/types';
import { OVERWORLD, VANILLA_WORLDS, worldKey } from '../permissions/zones/worlds';
import type { Context } from './context';
import { subjectCommand, zoneArgument } from './phrases';
import { readableBy, readsServer, SHOWS } from './read-access';
import { info, type Line, suggestion, warning } from './reply';
import { advise } from './spelling/rewrite';

const RANK_WORD =
  /^(?:(?:admin|mod|moderator|staff|member|builder|helper|vip|guest|friend|player|op|owner|donor|resident)s?|default|everyone|trusted|[a-z]{3,}[eo]rs)$/;
const OVERWORLD_HEIGHTS = [-64, 319] as const;
/** Two corners that were clicked on the ground. */
const FLAT = 3;

/** `allow fe.protection.pvp arena` would allow it everywhere. */
export function refuseZoneAsNode(
  context: Context,
  subject: SubjectRef,
  verb: string,
  nodes: readonly string[],
  duration?: string,
): void {
  const { model, services, sender } = context;
  const last = nodes.at(-1) ?? '';
  if (nodes.length < 2 || last.includes('.')) return;
  const area = model.areasNamed(last).find((zone) => readableBy(services, sender, SHOWS[subject.kind])(zone));
  if (!area && ![...VANILLA_WORLDS.values()].includes(worldKey(last))) return;
  advise(
    `${last} is a zone. If you mean a node of that name, give it a command of its own. For a rule in that zone:`,
    `${subjectCommand(model, subject).slice(1)} zone ${last} ${verb} ${nodes.slice(0, -1).join(' ')}${duration ? ` for ${duration}` : ''}`,
  );
}

/** Trust that waits for a player called "builders" goes to whoever takes that name. `start` is the command before it. */
export function refuseGroupAsPlayer(context: Context, ref: SubjectRef, start: string): void {
  const { model, services, sender } = context;
  const name = subjectName(ref);
  if (ref.kind !== 'player' || model.subjects.exact(ref) || ref.uuid) return;
  const groups = readsServer(services, sender, SHOWS.group) ? model.subjects.groups().map(subjectName) : [];
  const guess = name.length > 4 ? nearest(name, groups, 1) : undefined;
  if (!guess && !RANK_WORD.test(name)) return;
  advise(
    `There is no group called ${name}, and no player of that name has joined. Say which you mean:`,
    ...(guess ? [] : [`p group ${name} create`]),
    `${start} group ${guess ?? name}`,
    `${start} user ${name}`,
  );
}

/** For a player who has never joined, and whose name is a group's or nearly that of someone online. */
export function wrongNameWarning({ model, services, sender }: Context, ref: SubjectRef): Line | false {
  if (ref.kind !== 'player' || ref.uuid) return false;
  const name = subjectName(ref);
  if (model.subjects.group(name) && readsServer(services, sender, SHOWS.group))
    return warning`That was for a player called ${name}. For the group, type ${suggestion('/p undo')} and start with /p group ${name}.`;
  const guess = nearest(name, services.game?.players().map((player) => player.name) ?? []);
  return guess !== undefined && warning`Did you mean ${guess}? ${suggestion('/p undo')} takes this back.`;
}

/** Text runs to the end of the line, so words that were meant for the command become a part of it. */
export function textWarning(text: string): Line | false {
  if (/^(remove|delete|unset|reset|none|off)$/i.test(text))
    return warning`The word ${text} is now the text. To remove a text, write "clear" in its place.`;
  if (/^(allow|deny)$/i.test(text) || /^(-?\d+ [&[]|"\S.*\S"$)/.test(text))
    return warning`All of ${text} is now the text. It takes no weight or flag, and quotes only to keep a space at its end.`;
  const tail = /\s(zone \S+|world=\S+|for \d+[smhdw])$/i.exec(text)?.[1];
  return (
    tail !== undefined &&
    warning`"${tail}" is now a part of the text. "zone NAME" goes after the player or the group, and a text cannot be for a time. ${suggestion('/p undo')} takes this back.`
  );
}

/** For the heights of a world before 1.18, and for a selection that only covers the ground. */
export function heightWarning({ model, sender: { player } }: Context, zone: AreaZone): Line[] {
  const { low, high, shape, points } = zone.area;
  const { world } = zone.parent;
  const heights =
    player?.pose.world === world ? player.heights : world === OVERWORLD ? OVERWORLD_HEIGHTS : undefined;
  if (!heights) return [];
  const [bottom, top] = heights;
  const isOldHeight = low.y >= 0 && low.y <= 1 && high.y >= 250 && bottom < 0;
  if (shape === 'ELLIPSOID' || (!isOldHeight && high.y - low.y >= FLAT)) return [];
  const outline = points
    ? `polygon ${bottom} ${top} ${points.map(({ x, z }) => `${x},${z}`).join(' ')}`
    : `${low.x} ${bottom} ${low.z} ${high.x} ${top} ${high.z}`;
  return [
    warning`Warning: all below y=${low.y} and above y=${high.y} is outside it. ${player ? 'This world' : 'Since 1.18, the overworld'} goes from ${bottom} to ${top}.`,
    info`  For the full height: ${suggestion(`/area redefine ${zoneArgument(model, zone)} ${outline}`)}`,
  ];
}
