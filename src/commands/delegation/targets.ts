import type { Actor } from '../../permissions/subjects/actor';
import type { Change } from '../../permissions/changes/changes';
import { GROUP_LIST_KEYS, isInternal, KEYS, nodeKey, TRACK_PREFIX } from '../../permissions/nodes/nodes';
import { audienceOf } from '../../permissions/subjects/audiences';
import { groupsNamedBy } from '../../permissions/subjects/references';
import { refOf, subjectKey, subjectName } from '../../permissions/subjects/subjects';
import type { SubjectRef, Zone } from '../../permissions/types';
import { grantOf } from '../../permissions/subjects/temporary';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import type { Context } from '../context';
import { actorFor } from '../lookup';
import { batches, type Steps } from '../../permissions/steps';
import type { Edit } from './edit';
import { inZone, refusal } from './effects';
import { rankOf, rankToBeat } from './ranks';

const TARGETS_A_STEP = 20;

type Target = [subject: SubjectRef, zone: number];

interface Ranked {
  readonly subject: SubjectRef;
  readonly zone: number;
  readonly rank: number;
}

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

function rankOfSubject({ services, resolver, model }: Context, subject: SubjectRef, zone: Zone): number {
  return audienceOf(subject)
    ? Infinity
    : rankToBeat(resolver, actorFor(services, subject), model.zonesAround(zone));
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

/** The subjects whose rules an edit changes or moves, and the groups that it links or unlinks. */
function targetsOf({ model }: Context, edit: Edit): Target[] {
  const targets = edit.changes.flatMap((change, index): Target[] => {
    const inverse = edit.inverses[index] as Change;
    const area = change.op === 'area' && model.zone(change.id);
    if (area && area.kind === 'area')
      return [...model.subjects.inZone(area)].map((each) => [refOf(each), area.parent.id]);
    if (change.op !== 'rule' || inverse.op !== 'rule') return [];
    const [old = [], now = []] = [inverse, change].map(({ node, value }) =>
      nodeKey(node).startsWith(TRACK_PREFIX) ? [] : groupsNamedBy(node, value ?? ''),
    );
    const linked = [...old, ...now].filter((name) => !old.includes(name) || !now.includes(name));
    const groups = linked.map((name): SubjectRef => ({ kind: 'group', name }));
    return [change.subject, ...groups].map((subject) => [subject, change.zone]);
  });
  const unique = new Map(targets.map((target) => [`${subjectKey(target[0])} ${target[1]}`, target]));
  return [...unique.values()];
}

function ranksOf(context: Context, targets: readonly Target[]): Ranked[] {
  return targets.flatMap(([subject, id]) => {
    const zone = context.model.zone(id);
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
export function* checkTargets(
  context: Context,
  edit: Edit,
  actor: Actor,
  authorize: (zone: Zone) => void,
): Steps {
  const { model, resolver } = context;
  // A zone that the command makes is judged as the one around it.
  const zoneOf = (id: number): Zone =>
    model.zone(id) ?? model.zone(edit.areas.get(id)?.after?.worldId ?? id) ?? model.local ?? model.server;
  function* eachBefore<T>(items: readonly T[], check: (item: T) => void): Steps {
    for (const some of batches(items, TARGETS_A_STEP)) {
      yield;
      edit.before(() => some.forEach(check));
    }
  }
  const checkRank = ({ subject, zone, rank }: Ranked): void =>
    requireBelow(context, actor, subject, zoneOf(zone), rank);

  yield* eachBefore([...zonesManaged(edit)], (id) => authorize(zoneOf(id)));
  yield;
  const targetsBefore = edit.before(() => targetsOf(context, edit));
  yield* eachBefore(targetsBefore, (target) => ranksOf(context, [target]).forEach(checkRank));
  yield;
  for (const some of batches(targetsOf(context, edit), TARGETS_A_STEP))
    yield* eachBefore(ranksOf(context, some), checkRank);
  const lastingRank = (): number => rankOf(resolver, { ...actor, time: Infinity }, model.outer);
  const lastingRankAfter = lastingRank();
  edit.before(() => {
    if (lastingRankAfter > lastingRank()) throw refusal('it would raise the rank that you have for good');
    checkSettings(context, edit, actor, zoneOf);
  });
}
