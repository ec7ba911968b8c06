import type { Actor } from './actor';
import { CheckTables } from './check-tables';
import { ExpiryAlarm } from './expiry-alarm';
import type { Place } from './geometry';
import type { Model } from './model';
import type { Registry } from './registry';
import { RoleBook } from './roles';
import { type Policy, Standpoint, type Validate } from './standpoint';
import type { Zone } from './types';

/** Answers questions against whatever model the store holds now. */
export class Resolver implements Policy {
  private validator: Validate | undefined;
  private book = RoleBook.EMPTY;
  private tables?: CheckTables;
  private changeCount = 0;
  private seenModel?: Model;
  private seenEdits = 0;
  private readonly expiryListeners = new Set<() => void>();
  private readonly alarm = new ExpiryAlarm(() => {
    this.forgetAnswers();
    for (const listener of this.expiryListeners) listener();
  });

  constructor(
    private readonly source: { readonly model: Model },
    readonly registry: Registry,
    readonly unsetAllows: boolean = true,
  ) {}

  get model(): Model {
    return this.source.model;
  }

  get roles(): RoleBook {
    return this.book;
  }

  set roles(book: RoleBook) {
    this.book = book;
    this.forgetAnswers();
  }

  get validate(): Validate | undefined {
    return this.validator;
  }

  set validate(validator: Validate | undefined) {
    this.validator = validator;
    this.forgetAnswers();
  }

  /** Moves on whenever any answer may have changed. */
  get revision(): number {
    const { model } = this.source;
    const edits = model.revision + this.registry.revision;
    if (edits !== this.seenEdits || model !== this.seenModel) {
      this.seenModel = model;
      this.seenEdits = edits;
      this.forgetAnswers();
    }
    return this.changeCount;
  }

  /** Someone has joined or left, or has another level or game mode. The rules' own answers still hold. */
  actorsChanged(): void {
    this.changeCount++;
  }

  /** Tells when a temporary grant that was asked about has ended. Returns a way to stop. */
  onExpiry(listener: () => void): () => void {
    this.expiryListeners.add(listener);
    return () => this.expiryListeners.delete(listener);
  }

  /** As of the last look at `revision`. */
  checkTables(): CheckTables {
    return (this.tables ??= new CheckTables(this, () => this.forgetAnswers()));
  }

  /** With no place, only server-wide rules apply. */
  at(actor: Actor, place?: Partial<Place>): Standpoint {
    return this.in(actor, this.model.zonesAt(place));
  }

  in(actor: Actor, zones: readonly Zone[]): Standpoint {
    const standpoint = new Standpoint(this.model, this, actor, zones);
    this.alarm.set(standpoint.validUntil);
    return standpoint;
  }

  private forgetAnswers(): void {
    this.tables = undefined;
    this.changeCount++;
  }
}
