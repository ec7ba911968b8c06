import type { Change } from '../../../permissions/changes/changes';
import { type HistoryEntry, reversals } from '../../../permissions/changes/history';
import type { Model } from '../../../permissions/model';
import { subjectName } from '../../../permissions/subjects/subjects';
import { undo as reverse, UndoConflict } from '../../../permissions/changes/undo';
import { SERVER_ZONE_ID, zoneName } from '../../../permissions/zones/zones';
import { type Context, type Handler, nameOfSender } from '../../context';
import { readableHistory } from '../../read-access';
import { CommandError, count, done, heading, info, type Line, link, reply, suggestion } from '../../reply';
import { timeSince } from '../../time';

const MAX_LISTED = 200;
const MAX_COMMAND_SHOWN = 120;

function nameOfZone(model: Model, { changes, inverses }: HistoryEntry, id: number): string {
  const zone = model.zone(id);
  if (zone) return zoneName(zone);
  const gone = [...changes, ...inverses].find(
    (change) => change.op === 'area' && change.id === id && change.area,
  );
  return (gone?.op === 'area' && gone.area?.name) || `zone ${id}`;
}

/** What an entry did, a line for each rule and area. */
function effectsOf(model: Model, entry: HistoryEntry): string[] {
  return entry.changes.flatMap((change, index) => {
    const inverse = entry.inverses[index] as Change;
    if (change.op === 'area' && inverse.op === 'area') {
      const verb = !change.area ? 'deleted' : inverse.area ? 'changed' : 'defined';
      return `area ${(change.area ?? inverse.area)?.name ?? ''}: ${verb}`;
    }
    if (change.op !== 'rule' || inverse.op !== 'rule') return [];
    const where = change.zone === SERVER_ZONE_ID ? '' : ` in ${nameOfZone(model, entry, change.zone)}`;
    const values = `${inverse.value ?? 'unset'} -> ${change.value ?? 'unset'}`;
    return `${change.subject.kind} ${subjectName(change.subject)}${where}: ${change.node} ${values}`;
  });
}

function summary(model: Model, entry: HistoryEntry): string {
  const lines = entry.command ? entry.command.split('\n') : effectsOf(model, entry);
  const first = (lines[0] ?? '').slice(0, MAX_COMMAND_SHOWN);
  return lines.length > 1 ? `${first} (and ${lines.length - 1} more)` : first;
}

function entryLine(model: Model, entry: HistoryEntry, reversedBy?: HistoryEntry): Line {
  const notes = [
    entry.undoes !== undefined && `undoes #${entry.undoes}`,
    reversedBy && `undone by #${reversedBy.id}`,
  ];
  const note = { text: notes.map((text) => (text ? ` [${text}]` : '')).join(''), color: 'yellow' };
  return info`${link(`#${entry.id}`, `/p log #${entry.id}`)} ${timeSince(entry.at)} ${entry.by}: ${summary(model, entry)}${note}`;
}

function findEntry(entries: readonly HistoryEntry[], written: string): HistoryEntry {
  const entry = entries.find(({ id }) => String(id) === written.replace(/^#/, ''));
  if (entry) return entry;
  throw new CommandError(`The history has no entry "${written.slice(0, 20)}". /p log lists them.`);
}

export const log: Handler<'log'> = ({ filter = '' }, context) => {
  const { services, model, sender } = context;
  const reversed = reversals(services.history());
  const entries = readableHistory(services, sender, 'p log');
  if (/^#\d+$/.test(filter)) {
    const entry = findEntry(entries, filter);
    return reply(
      entryLine(model, entry, reversed.get(entry.id)),
      ...effectsOf(model, entry).map((effect) => info`  ${effect}`),
      !reversed.has(entry.id) && info`To reverse it: ${suggestion(`/p undo ${entry.id}`)}`,
    );
  }
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const found = entries.filter((entry) => {
    const text =
      words.length > 0 ? [entry.by, entry.command, ...effectsOf(model, entry)].join('\n').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  });
  const listed = found.slice(-MAX_LISTED).reverse();
  return reply(
    heading`${count(found.length, 'change')}, newest first`,
    ...listed.map((entry) => entryLine(model, entry, reversed.get(entry.id))),
    found.length > listed.length && info`Give a filter to see older ones.`,
  );
};

/** Without an id, each undo goes one step further back through the sender's own changes. */
function latestOwn({ services, sender }: Context, reversed: ReadonlyMap<number, HistoryEntry>): HistoryEntry {
  const uuid = sender.player?.actor.uuid;
  const entry = services
    .history()
    .findLast(
      (each) =>
        each.undoes === undefined &&
        !reversed.has(each.id) &&
        each.uuid === uuid &&
        (uuid !== undefined || each.by === nameOfSender(sender)),
    );
  if (entry) return entry;
  throw new CommandError('You have no change of your own to undo. For another, give its id from /p log.');
}

export const undo: Handler<'undo'> = function* ({ id }, context) {
  const { services, model, draft, sender } = context;
  const entries = readableHistory(services, sender, 'p undo');
  const reversed = reversals(services.history());
  const entry = id === undefined ? latestOwn(context, reversed) : findEntry(entries, id);
  const earlier = reversed.get(entry.id);
  if (earlier) throw new CommandError(`#${entry.id} has been undone already, by #${earlier.id}.`);
  // An undo of a later entry leaves no trace of either.
  const later = services
    .history()
    .filter((other) => other.id > entry.id && !reversed.has(other.id) && (other.undoes ?? 0) < entry.id);
  try {
    yield* reverse(draft, entry, later);
  } catch (error) {
    if (!(error instanceof UndoConflict)) throw error;
    const { culprit, message } = error;
    const details =
      culprit && entries.includes(culprit) ? [info`Undo this first: ${entryLine(model, culprit)}`] : [];
    throw new CommandError(`#${entry.id} cannot be undone: ${message}.`, details);
  }
  draft.origin &&= { ...draft.origin, undoes: entry.id };
  return reply(done`Undid #${entry.id}: ${summary(model, entry)}`);
};
