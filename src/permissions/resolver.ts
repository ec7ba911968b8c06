import type { Actor } from './actor';
import { CheckTables } from './check-tables';
import { clock } from './clock';
import type { Place } from './geometry';
import type { Model } from './model';
import type { Registry } from './registry';
import { RoleBook } from './roles';
import { type Policy, Standpoint, type Validate } from './standpoint';
import type { Zone } from './zones';

/** Answers questions against whatever model the store holds now. */
export class Resolver implements Policy {
  roles = RoleBook.EMPTY;
  validate: Validate | undefined;
  private tables?: CheckTables;

  constructor(
    private readonly source: { readonly model: Model },
    readonly registry: Registry,
    readonly unsetAllows: boolean = true,
  ) {}

  get model(): Model {
    return this.source.model;
  }

  checkTables(): CheckTables {
    if (this.tables?.madeAt !== clock.now) this.tables = new CheckTables(this);
    return this.tables;
  }

  /** With no place, only server-wide rules apply. */
  at(actor: Actor, place?: Partial<Place>): Standpoint {
    return this.in(actor, this.model.zonesAt(place));
  }

  in(actor: Actor, zones: readonly Zone[]): Standpoint {
    return new Standpoint(this.model, this, actor, zones);
  }
}
