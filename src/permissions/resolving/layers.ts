import { type Actor, heldGroups, rulesFor } from '../subjects/actor';
import type { Model } from '../model';
import { KEYS, splitList } from '../nodes/nodes';
import { rankGroups } from '../subjects/ranking';
import type { ReadOnlySubject } from '../subjects/read-only';
import type { Registry } from '../nodes/registry';
import { type Role, type RoleBook, withIncludes } from '../subjects/roles';
import { OPS } from '../subjects/subjects';
import type { Group, RuleSet, Subject, Zone } from '../types';
import { audienceOf, isGenerated } from '../subjects/audiences';
import type { PermissionHolder } from './match';
import { ProtectionStep } from './protection-step';

/** One place to look for a rule. */
export type Layer =
  | { readonly subject: PermissionHolder; readonly zone: Zone; readonly rules: RuleSet }
  /** The registry's defaults for `_ALL_` or `_OPS_`. */
  | { readonly subject: Subject; readonly zone: null; readonly rules?: undefined };

/** Lists who is asked, and where, in the order that decides. */
export function stackLayers(
  model: Model,
  { registry, roles: book }: { registry: Registry; roles: RoleBook },
  actor: Actor,
  zones: readonly Zone[],
): { subjects: PermissionHolder[]; layers: Layer[]; validUntil: number; protection?: ProtectionStep } {
  const subjects = new Set<PermissionHolder>();
  const layers: Layer[] = [];
  let validUntil = Infinity;
  const addReadOnly = (subject: ReadOnlySubject): void => {
    if (!subjects.has(subject)) layers.push({ subject, zone: model.server, rules: subject.own });
    subjects.add(subject);
  };
  const addRoles = (roles: readonly Role[]): void => withIncludes(roles).forEach(addReadOnly);
  const addLayer = (subject: Subject, zone: Zone): void => {
    const rules = rulesFor(model, actor, subject, zone);
    if (rules) validUntil = Math.min(validUntil, model.inForceUntil(subject, zone));
    if (rules?.size) layers.push({ subject, zone, rules });
  };
  const addStored = (subject: Subject): void => {
    subjects.add(subject);
    for (const zone of zones) addLayer(subject, zone);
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
  const ranked = rankGroups(model, heldGroups(model, actor, player, zones));
  const groups: Group[] = ranked.map(({ group }) => group);
  const protection = new ProtectionStep(
    model,
    zones,
    player ? [player, ...groups] : groups,
    groups.filter(isGenerated),
  );
  for (const [audience, zone] of protection.audiences) {
    subjects.add(audience);
    addLayer(audience, zone);
  }
  for (const { group, priority } of ranked) {
    if (audienceOf(group)) continue;
    // At the same number, the group is asked first.
    while (roles[0] && roles[0].level > priority) addRoles(roles.splice(0, 1));
    addStored(group);
    if (group === model.everyone) addRoles([...roles.splice(0), ...(book.everyone ? [book.everyone] : [])]);
    if (group === model.everyone || group.name === OPS) layers.push({ subject: group, zone: null });
  }
  return {
    subjects: [...subjects],
    layers,
    validUntil,
    protection: protection.hasSay ? protection : undefined,
  };
}
