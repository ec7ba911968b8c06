import { type Actor, heldGroups, rulesFor } from './actor';
import type { Model } from './model';
import { KEYS, splitList } from './nodes';
import { rankGroups } from './ranking';
import type { ReadOnlySubject } from './read-only';
import type { Registry } from './registry';
import { type Role, type RoleBook, withIncludes } from './roles';
import { OPS } from './subjects';
import type { RuleSet, Subject, Zone } from './types';

/** Anything that can have rules. */
export type Party = Subject | ReadOnlySubject;

/** One place to look for a rule. */
export type Layer =
  | { readonly subject: Party; readonly zone: Zone; readonly rules: RuleSet }
  /** The registry's defaults for `_ALL_` or `_OPS_`. */
  | { readonly subject: Subject; readonly zone: null; readonly rules?: undefined };

/** Lists who is asked, and where, in the order that decides. */
export function stackLayers(
  model: Model,
  { registry, roles: book }: { registry: Registry; roles: RoleBook },
  actor: Actor,
  zones: readonly Zone[],
): { subjects: Party[]; layers: Layer[]; validUntil: number } {
  const subjects = new Set<Party>();
  const layers: Layer[] = [];
  let validUntil = Infinity;
  const addReadOnly = (subject: ReadOnlySubject): void => {
    if (!subjects.has(subject)) layers.push({ subject, zone: model.server, rules: subject.own });
    subjects.add(subject);
  };
  const addRoles = (roles: readonly Role[]): void => withIncludes(roles).forEach(addReadOnly);
  const addStored = (subject: Subject): void => {
    subjects.add(subject);
    for (const zone of zones) {
      const rules = rulesFor(model, actor, subject, zone);
      if (rules) validUntil = Math.min(validUntil, model.inForceUntil(subject, zone));
      if (rules?.size) layers.push({ subject, zone, rules });
    }
    for (const id of splitList(model.value(subject, KEYS.presets))) {
      const preset = registry.preset(id);
      if (preset) addReadOnly(preset);
    }
  };

  const { source } = actor;
  if (source) {
    addRoles(book.ranked.filter(({ appliesTo }) => appliesTo.some((kind) => kind === source)));
    return {
      subjects: [...subjects],
      layers: [...layers, { subject: model.everyone, zone: null }],
      validUntil,
    };
  }

  const player = model.subjects.player(actor);
  const roles = book.among(splitList(model.value(player, KEYS.playerRoles)));
  if (player) addStored(player);
  for (const { group, priority } of rankGroups(model, heldGroups(model, actor, player, zones))) {
    // At the same number, the group is asked first.
    while (roles[0] && roles[0].level > priority) addRoles(roles.splice(0, 1));
    addStored(group);
    if (group === model.everyone) addRoles([...roles.splice(0), ...(book.everyone ? [book.everyone] : [])]);
    if (group === model.everyone || group.name === OPS) layers.push({ subject: group, zone: null });
  }
  return { subjects: [...subjects], layers, validUntil };
}
