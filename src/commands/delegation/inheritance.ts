import type { Actor } from '../../permissions/subjects/actor';
import type { PermissionHolder } from '../../permissions/resolving/match';
import { KEYS, nodeKey } from '../../permissions/nodes/nodes';
import type { Resolver } from '../../permissions/resolving/resolver';
import { audienceOf, isGenerated, TRUSTED, VISITORS } from '../../permissions/subjects/audiences';
import { subjectKey } from '../../permissions/subjects/subjects';
import { grantOf } from '../../permissions/subjects/temporary';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import type { Edit, Side } from './edit';
import { prioritiesOf } from './ranks';
import { partyKey } from './rule-index';

/** The index finds their rules by name. */
export const AUDIENCES = [VISITORS, TRUSTED].map((ref): PermissionHolder => ({ ...ref, rules: new Map() }));

/** The subjects whose rules reach one actor, in any zone and at any time, on both sides of an edit. */
export class Inheritance {
  /** By key. */
  readonly parties = new Map<string, PermissionHolder>();
  /** The zones where the actor is put in groups. */
  readonly zones = new Set<number>([SERVER_ZONE_ID]);
  /** When their temporary groups end. */
  readonly ends = new Set<number>();
  /** For each zone, each party's priorities on each side. */
  private readonly seen = new Map<number, Map<string, Record<Side, string>>>();

  /** Make it after the edit, and call `look` once on each side. */
  constructor(
    private readonly resolver: Resolver,
    edit: Edit,
    readonly actor: Actor,
  ) {
    // Anyone is one or the other, wherever they go.
    for (const audience of AUDIENCES) this.parties.set(partyKey(audience), audience);
    const player = resolver.model.subjects.player(actor);
    const stored = [...(player?.rules ?? [])].flatMap(([{ id }, rules]) =>
      [...rules.values()].map((rule) => ({ ...rule, zone: id })),
    );
    const edited = edit.subjects.get(subjectKey(player ?? { ...actor, kind: 'player' }))?.rules ?? [];
    for (const { zone, node, value } of [...stored, ...edited]) {
      const grant = grantOf(node, value);
      if (grant?.kind === 'group') this.ends.add(grant.ends);
      if (grant?.kind === 'group' || nodeKey(node) === KEYS.playerGroups) this.zones.add(zone);
    }
  }

  look(side: Side): void {
    const { resolver, actor } = this;
    const { model } = resolver;
    for (const id of this.zones) {
      const seen = this.seen.get(id) ?? new Map<string, Record<Side, string>>();
      this.seen.set(id, seen);
      const zones = model.zonesAround(model.zone(id) ?? model.server);
      for (const time of [undefined, ...this.ends]) {
        for (const [party, priority] of prioritiesOf(resolver, resolver.in({ ...actor, time }, zones))) {
          if (audienceOf(party) && !isGenerated(party)) continue;
          const key = partyKey(party);
          const sides = seen.get(key) ?? { before: '', after: '' };
          sides[side] += `${time}:${priority} `;
          seen.set(key, sides);
          this.parties.set(key, party);
        }
      }
    }
  }

  /** The groups, roles and presets that come, go, or are asked at another priority, in one of `zones`. */
  movedIn(zone: number): PermissionHolder[] {
    return [...(this.seen.get(zone) ?? [])]
      .flatMap(([key, { before, after }]) =>
        before === after ? [] : (this.parties.get(key) as PermissionHolder),
      )
      .filter(({ kind }) => kind !== 'player');
  }
}
