import { type Change, playersIn } from '../../permissions/changes/changes';
import { HISTORY_LENGTH, type HistoryEntry } from '../../permissions/changes/history';
import { Model } from '../../permissions/model';
import type { Lookup } from '../../permissions/subjects/subject-directory';
import { subjectKey } from '../../permissions/subjects/subjects';
import type { PlayerRef } from '../../permissions/types';
import { type Archive, EMPTY_ARCHIVE } from '../registrar';
import { forEach, runAtOnce, runInSlices } from '../../permissions/steps';
import type { Query } from './connection';
import { eventsSince, type LogEvent, type Position, type State } from './log';
import { modelOfZones, place, replay, unload } from './placing';
import {
  readArchive,
  readGroups,
  readHistory,
  readPlayers,
  readZones,
  refOfRow,
  type SubjectRow,
} from './reading';
import { isNarrow, lookupsOf, Roster } from './roster';

/**
 * The database at one position in its log: every zone and group, and the players whom the roster follows.
 * Each step reads all that it needs first, and then changes the model at once, so no check sees half of it.
 */
export class Replica {
  model = new Model();
  history: readonly HistoryEntry[] = [];
  archive: Archive = EMPTY_ARCHIVE;
  readonly roster = new Roster();
  private position?: Position;
  /** Lookups that were answered out of turn, perhaps from further along the log. */
  private readonly early: Lookup[] = [];

  constructor(
    private readonly server: string,
    private readonly changed: (changes?: readonly Change[]) => void,
  ) {}

  isAt({ token }: Position): boolean {
    return token === this.position?.token && this.early.length === 0;
  }

  /** Makes the next `advance` read everything. */
  distrust(): void {
    this.position = undefined;
  }

  /** Moves to `state`, and loads the players who are `wanted`. Needs a snapshot or the lock. */
  async advance(query: Query, state: State, wanted: readonly Lookup[] = []): Promise<void> {
    const { position } = this;
    const events = position?.token === state.token ? [] : position && (await eventsSince(query, position));
    if (events?.every(({ kind }) => kind !== 'reset')) await this.catchUp(query, state, events, wanted);
    else await this.readAfresh(query, state, wanted);
  }

  /** Takes in this gateway's own edit, which was made at the present position. */
  committed(position: Position, changes: readonly Change[], entry: HistoryEntry | undefined): void {
    this.model.applyAll(changes);
    if (entry) this.remember([entry]);
    this.position = position;
    this.changed(changes);
  }

  /** For players who were read outside any transaction. Those who are loaded already stay as they are. */
  takeEarly(lookups: readonly Lookup[], rows: readonly SubjectRow[]): void {
    const fresh = rows.filter((row) => !this.model.subjects.exact(refOfRow(row)));
    this.take(lookups, fresh);
    this.early.push(...lookups);
  }

  private async readAfresh(query: Query, state: State, wanted: readonly Lookup[]): Promise<void> {
    const model = await runInSlices(modelOfZones(await readZones(query), this.server));
    await runInSlices(place(model, await readGroups(query)));
    const [history, archive] = [await readHistory(query, 0, HISTORY_LENGTH), await readArchive(query)];
    const rows: SubjectRow[] = [];
    // Whoever is read early meanwhile has to be in the new model too.
    let lookups = [...this.roster.followed(), ...wanted];
    for (let seen = this.early.length; lookups.length > 0; seen += lookups.length) {
      for (const row of await readPlayers(query, lookups)) rows.push(row);
      lookups = this.early.slice(seen);
    }
    [this.model, this.history, this.archive] = [model, history, archive];
    this.early.length = 0;
    this.roster.forgetBroad();
    this.take(wanted, rows);
    this.arrive(state);
    this.changed();
  }

  /** Zones and groups follow the events. A player who is touched is read again, as they may be new here. */
  private async catchUp(
    query: Query,
    state: State,
    events: readonly LogEvent[],
    wanted: readonly Lookup[],
  ): Promise<void> {
    const { model, roster } = this;
    const edits = events.filter((event) => event.kind === 'edit');
    const stale = new Map<string, PlayerRef>();
    const note = (change: Change): void => {
      for (const player of playersIn(change))
        if (roster.follows(player) || model.subjects.exact(player)) stale.set(subjectKey(player), player);
    };
    for (const { changes } of edits) await runInSlices(forEach(changes, note));
    const isAnswered = (lookup: Lookup): boolean =>
      isNarrow(lookup) ? roster.keepsTrue(lookup) : roster.answers(lookup);
    const earlyCount = this.early.length;
    const needed = wanted.filter((lookup) => edits.length > 0 || !isAnswered(lookup));
    const lookups = [...needed, ...this.early, ...[...stale.values()].flatMap(lookupsOf)];
    const rows = await readPlayers(query, lookups);
    const entries =
      edits.length > 0 ? await readHistory(query, this.history.at(-1)?.id ?? 0, HISTORY_LENGTH) : [];
    const archive = edits.length < events.length ? await readArchive(query) : this.archive;

    const [before, hasNewArchive] = [model.revision, archive !== this.archive];
    // Should an event not fit the model, the next step reads everything.
    this.distrust();
    for (const player of stale.values()) unload(model, model.subjects.exact(player));
    for (const { server, changes } of edits)
      for (const change of changes) if (playersIn(change).length === 0) replay(model, server, change);
    const isNews = model.revision !== before || stale.size > 0 || hasNewArchive;
    if (edits.length > 0) roster.forgetBroad();
    this.early.splice(0, earlyCount);
    this.take(lookups, rows);
    this.remember(entries);
    this.archive = archive;
    this.arrive(state);
    if (isNews) this.changed();
  }

  private take(lookups: readonly Lookup[], rows: readonly SubjectRow[]): void {
    runAtOnce(place(this.model, rows));
    this.roster.add(lookups);
    for (const row of rows) this.roster.add(lookupsOf(refOfRow(row)));
  }

  private remember(entries: readonly HistoryEntry[]): void {
    if (entries.length > 0) this.history = [...this.history, ...entries].slice(-HISTORY_LENGTH);
  }

  private arrive(state: State): void {
    this.model.maxZoneId = state.maxZoneId;
    this.position = state;
  }
}
