import type { Actor } from '../../permissions/actor';
import type { Change } from '../../permissions/changes';
import { GROUP_LIST_KEYS, isInternal, KEYS, nodeKey, TRACK_PREFIX } from '../../permissions/nodes';
import { isProtectionGroup } from '../../permissions/protection-groups';
import { groupsNamedBy } from '../../permissions/references';
import { subjectKey, subjectName } from '../../permissions/subjects';
import type { SubjectRef, Zone } from '../../permissions/types';
import { grantOf } from '../../permissions/temporary';
import { SERVER_ZONE_ID } from '../../permissions/zones';
import type { Context } from '../context';
import { actorFor } from '../lookup';
import type { Edit } from './edit';
import { inZone, refusal } from './effects';
import { rankOf, rankToBeat } from './ranks';

/** The settings that a delegate may write. The rest are Zonewarden's own records, or have a command with its own rule. */
const OPEN_SETTINGS: ReadonlySet<string> = new Set([
  ...[KEYS.group, KEYS.priority, KEYS.presets, KEYS.promotion, KEYS.playerKnown, ...GROUP_LIST_KEYS],
  ...[KEYS.zoneEntry, KEYS.zoneExit, KEYS.zoneHidden],
]);

/** Settings that have a command with a node of its own, which `value` must not get round. */
function nodeForSetting({ kind }: SubjectRef, key: string): string | undefined {
  const family = kind === 'group' ? 'fe.perm.group' : 'fe.perm.user';
  if (key === KEYS.prefix || key === KEYS.suffix) return `${family}.fix`;
  if (key === KEYS.spawn || key === KEYS.spawnBed) return `${family}.spawn`;
  return key.startsWith(TRACK_PREFIX) ? 'fe.perm.track.edit' : undefined;
}

function rankOfSubject({ host, resolver, model }: Context, subject: SubjectRef, zone: Zone): number {
  return isProtectionGroup(subject)
    ? Infinity
    : rankToBeat(resolver, actorFor(host, subject), model.zonesAround(zone));
}

/** Throws unless a subject ranks below the delegate. */
export function requireBelow(
  context: Context,
  actor: Actor,
  subject: SubjectRef,
  zone: Zone,
  rank: number = rankOfSubject(context, subject, zone),
): void {
  const own = rankOf(context.resolver, actor, context.model.zonesAround(zone));
  if (rank < own) return;
  const how = rank === Infinity ? 'have full rights' : `rank ${rank}, and you rank ${own}${inZone(zone)}`;
  throw refusal(
    `you can change only those who rank below you. Before or after this, ${subjectName(subject)} would ${how}`,
  );
}

/** The subjects whose rules an edit changes or moves, and the groups that it links or unlinks, with each one's rank. */
function ranksIn(context: Context, edit: Edit): { subject: SubjectRef; zone: number; rank: number }[] {
  const { model } = context;
  const targets = edit.changes.flatMap((change, index): [SubjectRef, number][] => {
    const inverse = edit.inverses[index] as Change;
    const area = change.op === 'area' && model.zone(change.id);
    if (area && area.kind === 'area')
      return [...model.subjects.inZone(area)].map((each) => [each, area.parent.id]);
    if (change.op !== 'rule' || inverse.op !== 'rule') return [];
    const [old = [], now = []] = [inverse, change].map(({ node, value }) =>
      nodeKey(node).startsWith(TRACK_PREFIX) ? [] : groupsNamedBy(node, value ?? ''),
    );
    const linked = [...old, ...now].filter((name) => !old.includes(name) || !now.includes(name));
    const groups = linked.map((name): SubjectRef => ({ kind: 'group', name }));
    return [change.subject, ...groups].map((subject) => [subject, change.zone]);
  });
  const unique = new Map(targets.map((target) => [`${subjectKey(target[0])} ${target[1]}`, target]));
  return [...unique.values()].flatMap(([subject, id]) => {
    const zone = model.zone(id);
    return zone ? { subject, zone: id, rank: rankOfSubject(context, subject, zone) } : [];
  });
}

/** Where an area lies is its world's business, or its manager could stretch it over everything. */
function zonesManaged({ changes }: Edit): Set<number> {
  return new Set(
    changes.flatMap((change) => {
      if (change.op === 'area') return change.area?.worldId ?? change.id;
      return 'zone' in change ? change.zone : change.op === 'world' ? [] : SERVER_ZONE_ID;
    }),
  );
}

function checkSettings(
  { resolver, model }: Context,
  edit: Edit,
  actor: Actor,
  zoneOf: (id: number) => Zone,
): void {
  for (const { ref, rules } of edit.subjects.values()) {
    for (const { zone, node, value } of rules) {
      const key = nodeKey(node);
      if (!isInternal(key) || OPEN_SETTINGS.has(key) || grantOf(node, value)) continue;
      const needed = nodeForSetting(ref, key);
      if (!needed) throw refusal(`only someone with full rights can change ${node}`);
      if (!resolver.in(actor, model.zonesAround(zoneOf(zone))).has(needed))
        throw refusal(`changing ${node} takes ${needed}`);
    }
  }
}

/**
 * Throws if an edit writes what is not the delegate's to write: in a zone where `authorize` throws, for someone who is
 * not below them, or to a setting that takes another node.
 */
export function checkTargets(
  context: Context,
  edit: Edit,
  actor: Actor,
  authorize: (zone: Zone) => void,
): void {
  const { model, resolver } = context;
  const ranksAfter = ranksIn(context, edit);
  const lastingRank = (): number => rankOf(resolver, { ...actor, time: Infinity }, model.outer);
  const lastingRankAfter = lastingRank();
  edit.before(() => {
    // A zone that the command makes is judged as the one around it.
    const zoneOf = (id: number): Zone =>
      model.zone(id) ?? model.zone(edit.areas.get(id)?.after?.worldId ?? id) ?? model.local ?? model.server;
    for (const id of zonesManaged(edit)) authorize(zoneOf(id));
    for (const { subject, zone, rank } of [...ranksIn(context, edit), ...ranksAfter])
      requireBelow(context, actor, subject, zoneOf(zone), rank);
    if (lastingRankAfter > lastingRank()) throw refusal('it would raise the rank that you have for good');
    checkSettings(context, edit, actor, zoneOf);
  });
}
