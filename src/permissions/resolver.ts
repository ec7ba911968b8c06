import type { Actor } from './actor';
import type { Place } from './geometry';
import type { Model } from './model';
import type { Registry } from './registry';
import { RoleBook } from './roles';
import { type Policy, Standpoint } from './standpoint';
import type { Zone } from './zones';

/** Answers questions against whatever model the store holds now. */
export class Resolver implements Policy {
  roles = RoleBook.EMPTY;

  constructor(
    private readonly source: { readonly model: Model },
    readonly registry: Registry,
    readonly unsetAllows: boolean = true,
  ) {}

  get model(): Model {
    return this.source.model;
  }

  /** With no place, only server-wide rules apply. */
  at(actor: Actor, place?: Partial<Place>): Standpoint {
    return this.in(actor, this.model.zonesAt(place));
  }

  in(actor: Actor, zones: readonly Zone[]): Standpoint {
    return new Standpoint(this.model, this, actor, zones);
  }
}
