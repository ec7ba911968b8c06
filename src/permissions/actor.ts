import type { Model } from './model';
import { KEYS, splitList } from './nodes';
import { groupsIn } from './ranking';
import type { RoleSource } from './roles';
import { ADVENTURE, CREATIVE, GUESTS, OPS } from './subjects';
import type { GameMode, Group, Player, PlayerIdentity, RuleSet, Subject, Zone } from './types';
import { withGrants } from './temporary';

/** Who a question is about: a player, or a stand-in for any member of some groups. */
export interface Actor extends PlayerIdentity {
  /** The operator level, 1 to 4. Unset or 0 for everyone else. */
  readonly opLevel?: number;
  readonly gameMode?: GameMode;
  /** Set for what is not a player. It has no groups, only the roles that apply to its kind. */
  readonly source?: RoleSource | 'entity';
  /** Held as if they were stored server-wide. */
  readonly groups?: readonly string[];
  /** Asks about a later time, in milliseconds since 1970. Infinity leaves every temporary grant out. */
  readonly time?: number;
}

export function rulesFor(
  model: Model,
  actor: Actor,
  subject: Subject | undefined,
  zone: Zone,
): RuleSet | undefined {
  const rules = model.inForce(subject, zone);
  if (actor.time === undefined) return rules;
  const stored = subject?.rules.get(zone);
  return stored && stored !== rules ? withGrants(stored, actor.time).rules : stored;
}

/** The groups that an actor holds in some zones, before inheritance. */
export function heldGroups(
  model: Model,
  actor: Actor,
  player: Player | undefined,
  zones: readonly Zone[],
): Group[] {
  const storedIn = (zone: Zone): string[] =>
    splitList(rulesFor(model, actor, player, zone)?.get(KEYS.playerGroups)?.value);
  const names = [...storedIn(model.server), ...(actor.groups ?? [])];
  if (actor.opLevel) names.push(OPS);
  if (names.length === 0) names.push(GUESTS);
  for (const zone of zones) if (zone !== model.server) names.push(...storedIn(zone));
  if (actor.gameMode === 'creative') names.push(CREATIVE);
  if (actor.gameMode === 'adventure') names.push(ADVENTURE);
  return groupsIn(model, names);
}
