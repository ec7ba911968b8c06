import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { Zone } from '../../permissions/types';
import type { Action } from './action';
import type { Person } from './people';

export interface Difference {
  readonly person: Person;
  readonly action: Action;
  readonly isLooser: boolean;
}

/** One place, as WorldGuard answers there and as a stack of zones does. */
export class Scene {
  readonly outsider: Person;
  /** One who is a member of nothing. */
  readonly operator: Person;
  private readonly calculators = new Map<Person, PermissionCalculator>();
  private revision = -1;

  constructor(
    private readonly resolver: Resolver,
    private readonly zones: readonly Zone[],
    readonly people: readonly Person[],
    readonly actions: readonly Action[],
  ) {
    this.outsider = people[0] as Person;
    this.operator = { ...this.outsider, actor: { opLevel: 4 } };
  }

  wanted(person: Person, action: Action): boolean {
    if (action.forEveryone === 'always') return action.wasAllowed(this.outsider.values);
    return (person === this.operator && !action.hasNoBypass) || action.wasAllowed(person.values);
  }

  /** For knockback, an allow is what keeps a player out. */
  passes(person: Person, [node]: readonly string[] = []): boolean {
    return node === undefined || this.calculatorOf(person).decide(node).allowed !== (node === KNOCKBACK);
  }

  given(person: Person, action: Action): boolean {
    return (
      action.isAllowed?.(this.calculatorOf(person)) ??
      (this.passes(person, action.nodes) && this.passes(person, action.also))
    );
  }

  isRight(people: readonly Person[], action: Action): boolean {
    return people.every((person) => this.given(person, action) === this.wanted(person, action));
  }

  /** In what has no bypass, operators go with the trusted, and the report says so once for all places. */
  differences(): Difference[] {
    return this.actions.flatMap((action) =>
      [...this.people, ...(action.hasNoBypass ? [] : [this.operator])]
        .filter((person) => !this.isRight([person], action))
        .map((person) => ({ person, action, isLooser: !this.wanted(person, action) })),
    );
  }

  private calculatorOf(person: Person): PermissionCalculator {
    const { revision } = this.resolver.model;
    if (revision !== this.revision) this.calculators.clear();
    this.revision = revision;
    const calculator = this.calculators.get(person) ?? this.resolver.in(person.actor, this.zones);
    this.calculators.set(person, calculator);
    return calculator;
  }
}
