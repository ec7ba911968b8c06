import { isDeepStrictEqual } from 'node:util';
import type { Change, ChangeOf } from './changes';
import type { Draft } from './draft';
import type { HistoryEntry } from './history';
import { KEYS, nodeKey } from '../nodes/nodes';
import { groupsNamedBy, referencesTo } from '../subjects/references';
import { forEach, runAtOnce, type Steps } from '../steps';
import { refOf, subjectName } from '../subjects/subjects';
import type { Subject, SubjectRef, Zone } from '../types';
import { zoneName } from '../zones/zones';

/** Something has changed since, so that an entry cannot be reversed as a whole. */
export class UndoConflict extends Error {
  constructor(
    reason: string,
    /** The entry that changed it, if the history has one. */
    readonly culprit: HistoryEntry | undefined,
  ) {
    super(reason);
  }
}

function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

function isAbout(change: Change, subject: SubjectRef): boolean {
  return (
    'subject' in change &&
    change.subject.kind === subject.kind &&
    isSameName(subjectName(change.subject), subjectName(subject))
  );
}

function mentionsGroup(change: Change, name: string): boolean {
  if (isAbout(change, { kind: 'group', name })) return true;
  return (
    change.op === 'rule' &&
    groupsNamedBy(change.node, change.value ?? '').some((named) => isSameName(named, name))
  );
}

function isInZone(change: Change, id: number): boolean {
  return 'zone' in change ? change.zone === id : change.op === 'area' && change.id === id;
}

/** As they are after a trip through JSON, which drops undefined fields. */
function isSameValue(a: unknown, b: unknown): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}

/** What is there now decides whether there is a conflict. The later entries only say whose it is. */
class Reversal {
  constructor(
    private readonly draft: Draft,
    private readonly later: readonly HistoryEntry[],
  ) {}

  reverse(change: Change, inverse: Change): void {
    if (change.op === 'rule' && inverse.op === 'rule') this.reverseRule(change, inverse);
    if (change.op === 'area' && inverse.op === 'area') this.reverseArea(change, inverse);
    if (inverse.op === 'rule-set') this.restoreRuleSet(inverse);
    // A world's zone that is left empty does no harm, and other entries may name it.
    if (inverse.op === 'world' && inverse.exists) this.restoreWorld(inverse);
  }

  /** A group that goes must not be in use, and one that is named again must still exist. */
  checkGroups(change: Change, inverse: Change | undefined): void {
    const { model } = this.draft;
    if (change.op !== 'rule' || inverse?.op !== 'rule') return;
    if (nodeKey(change.node) === KEYS.group && inverse.value === null) {
      const name = subjectName(change.subject);
      const culprit = this.culprit((other) => mentionsGroup(other, name));
      const isUsed = (): boolean =>
        runAtOnce(referencesTo(model, name, (named) => isSameName(named, name))).length > 0;
      if (culprit && (model.subjects.exact(change.subject) || isUsed()))
        throw new UndoConflict(`the group ${name} has been put to use since`, culprit);
    }
    for (const name of groupsNamedBy(inverse.node, inverse.value ?? '')) {
      const culprit = !model.subjects.group(name) && this.culprit((other) => mentionsGroup(other, name));
      if (culprit) throw new UndoConflict(`the group ${name} no longer exists`, culprit);
    }
  }

  private culprit(matches: (change: Change) => boolean): HistoryEntry | undefined {
    return this.later.findLast(({ changes }) => changes.some(matches));
  }

  private conflict(reason: string, matches: (change: Change) => boolean): UndoConflict {
    return new UndoConflict(reason, this.culprit(matches));
  }

  private zone(id: number): Zone {
    const zone = this.draft.model.zone(id);
    if (zone) return zone;
    throw this.conflict('its zone no longer exists here', (other) => isInZone(other, id));
  }

  /** A player who was only a name then may have joined since. */
  private find(ref: SubjectRef): Subject | undefined {
    const { subjects } = this.draft.model;
    return subjects.exact(ref) ?? (ref.kind === 'player' && !ref.uuid ? subjects.player(ref) : undefined);
  }

  private reverseRule(change: ChangeOf<'rule'>, inverse: ChangeOf<'rule'>): void {
    const [zone, subject, key] = [this.zone(change.zone), this.find(change.subject), nodeKey(change.node)];
    const name = subjectName(change.subject);
    if (!subject && change.subject.kind === 'group')
      throw this.conflict(`the group ${name} no longer exists`, (other) => isAbout(other, change.subject));
    const now = this.draft.model.value(subject, key, zone) ?? null;
    if (now !== change.value) {
      throw this.conflict(
        `${change.node} of ${name} in ${zoneName(zone)} is now ${now ?? 'not set'}`,
        (other) =>
          other.op === 'rule' &&
          other.zone === zone.id &&
          nodeKey(other.node) === key &&
          isAbout(other, change.subject),
      );
    }
    this.draft.setRule(zone, subject ?? change.subject, inverse.node, inverse.value);
  }

  private restoreRuleSet({ zone: id, subject: ref, exists }: ChangeOf<'rule-set'>): void {
    const [zone, subject] = [this.zone(id), this.find(ref)];
    const rules = subject?.rules.get(zone);
    if (!exists) {
      // A player who has joined since is known by this very rule set.
      const isBound = subject?.kind === 'player' && ref.kind === 'player' && subject.uuid !== ref.uuid;
      if (subject && rules?.size === 0 && !(isBound && subject.rules.size === 1))
        this.draft.removeRuleSet(zone, subject);
    } else if (!rules) {
      this.draft.apply({ op: 'rule-set', zone: id, subject: refOf(subject ?? ref), exists });
    } else if (ref.kind === 'group' && rules.has(KEYS.group)) {
      throw this.conflict(`there is another group called ${ref.name} now`, (other) => isAbout(other, ref));
    }
  }

  private restoreWorld(change: ChangeOf<'world'>): void {
    const { model } = this.draft;
    const [byName, byId] = [model.world(change.dimId), model.zone(change.id)];
    if (byName !== byId) throw new UndoConflict(`the world ${change.dimId} has another id now`, undefined);
    if (!byName) this.draft.apply(change);
  }

  private reverseArea(change: ChangeOf<'area'>, { id, area }: ChangeOf<'area'>): void {
    const { model } = this.draft;
    const zone = model.zone(id);
    const name = (change.area ?? area)?.name ?? '';
    const isHere = (other: Change): boolean => isInZone(other, id);
    if (!isSameValue(zone?.kind === 'area' ? zone.area : (zone?.kind ?? null), change.area))
      throw this.conflict(`the area ${name} has ${zone ? 'changed' : 'been deleted'} since`, isHere);
    if (!area) {
      if (zone?.kind !== 'area') return;
      if ([...zone.subjects].some((subject) => subject.rules.get(zone)?.size))
        throw this.conflict(`the area ${name} has been given rules since`, isHere);
      return this.draft.removeArea(zone);
    }
    if (this.zone(area.worldId).kind !== 'world')
      throw new UndoConflict('its world no longer exists here', undefined);
    const twin = model
      .areasNamed(area.name)
      .find((other) => other.id !== id && other.parent.id === area.worldId);
    if (twin && area.name !== change.area?.name)
      throw this.conflict(`there is another area called ${area.name} now`, (other) =>
        isInZone(other, twin.id),
      );
    this.draft.apply({ op: 'area', id, area });
  }
}

/** Takes back all of an entry, or throws an UndoConflict. `later` are the entries since that still stand. */
export function* undo(draft: Draft, entry: HistoryEntry, later: readonly HistoryEntry[]): Steps {
  const { local, subjects } = draft.model;
  if (entry.server !== undefined && entry.server !== local?.name)
    throw new UndoConflict(`it is about a world or an area of ${entry.server}, so undo it there`, undefined);
  // A store that loads players on demand then gets them all at once, and not one for each false conflict.
  for (const change of entry.changes) if ('subject' in change) subjects.exact(change.subject);
  const reversal = new Reversal(draft, later);
  yield* forEach([...entry.changes.keys()].reverse(), (i) =>
    reversal.reverse(entry.changes[i] as Change, entry.inverses[i] as Change),
  );
  yield* forEach(entry.changes.entries(), ([i, change]) => reversal.checkGroups(change, entry.inverses[i]));
}
