import type { Actor } from '../../permissions/actor';
import { judgeCommand } from '../../permissions/command-rules';

import { nodesWithDefaults } from '../deny-by-default';
import { intersection } from '../../permissions/geometry';
import type { Model } from '../../permissions/model';
import { covers, isInternal, KEYS, nodeKey, splitList } from '../../permissions/nodes';
import { groupsIn, rankGroups } from '../../permissions/ranking';
import type { Resolver } from '../../permissions/resolver';
import { KNOCKBACK, modernKeys } from '../../permissions/search-keys';
import type { Standpoint } from '../../permissions/standpoint';
import { ADVENTURE, CREATIVE, GUESTS, OPS } from '../../permissions/subjects';
import { compareAreas, type Zone } from '../../permissions/zones';

/** Whether two zones can have a place in common. */
export function canOverlap(model: Model, a: Zone, b: Zone): boolean {
  const [serverA, serverB] = [a, b].map((zone) =>
    model.zonesAround(zone).find(({ kind }) => kind === 'member'),
  );
  if (serverA && serverB && serverA !== serverB) return false;
  if (a.kind !== 'area' || b.kind !== 'area') {
    const [worldA, worldB] = [a, b].map((zone) =>
      zone.kind === 'area' ? zone.parent : zone.kind === 'world' ? zone : undefined,
    );
    return !worldA || !worldB || worldA === worldB;
  }
  return a.parent === b.parent && intersection(a.area, b.area) !== undefined;
}

/**
 * What a delegate has, and so may pass on. It counts only if they have it in every part of a zone, in every game
 * mode, and without their temporary grants too. Valid until the rules change.
 */
export class Holdings {
  private readonly byZone = new Map<Zone, Standpoint[]>();
  private withDefault?: string[];

  constructor(
    private readonly resolver: Resolver,
    private readonly actor: Actor,
  ) {}

  /** A node that a rule on `key` would decide, and that the delegate lacks. */
  lacking(key: string, zone: Zone): string | undefined {
    const standpoints = this.throughout(zone);
    const reach = this.reachOf(key, standpoints);
    for (const standpoint of standpoints) {
      const lacked = reach.find((node) => !this.holds(standpoint, node));
      if (lacked) return lacked;
    }
    return undefined;
  }

  /** Each value that a property has for the delegate, somewhere in a zone. */
  values(key: string, zone: Zone): (string | undefined)[] {
    return this.throughout(zone).map((standpoint) => standpoint.text(key));
  }

  private holds(standpoint: Standpoint, node: string): boolean {
    if (node === KNOCKBACK) return !standpoint.has(node);
    if (!node.startsWith('command.')) return standpoint.has(node);
    // An allow has the console run the command, which is more than having no rule against it.
    const table = this.resolver.registry.commands;
    const [name = '', ...args] = node.split('.').slice(1);
    const isForbidden = standpoint.subjects.some(
      (party) =>
        'own' in party &&
        party.commandPatterns?.some(
          ({ verdict, words }) => verdict === 'deny' && (name === '*' || words[0]?.(name)),
        ),
    );
    const { allowed, cause } = judgeCommand(
      standpoint,
      [name, ...args.filter((arg) => arg !== '*')].join(' '),
      { table, lets: () => true },
    );
    return (
      !isForbidden &&
      allowed &&
      (cause !== null || standpoint.level >= (table.levelOf({ names: [name], args }) ?? 4))
    );
  }

  /** The key, and the nodes under it where the delegate's answer can differ. */
  private reachOf(key: string, standpoints: readonly Standpoint[]): string[] {
    const { registry } = this.resolver;
    const stem = key.replace(/\.\*$/, '');
    this.withDefault ??= nodesWithDefaults(registry).map(nodeKey);
    const named = new Set(standpoints.flatMap((standpoint) => standpoint.keysUnder('')));
    const known = [...this.withDefault, ...named, 'command.*'].filter(
      (other) => !isInternal(other) && !registry.get(other)?.property,
    );
    const meanings = (other: string): string[] =>
      [...modernKeys(other), ...registry.oldNames.successorsOf(other)].map(nodeKey);
    const isReached = (node: string): boolean =>
      registry.searchKeys(node).includes(key) || (key.startsWith('command.') && covers(`${stem}.*`, node));
    return [...new Set([...meanings(key), ...known.flatMap(meanings).filter(isReached)])];
  }

  private throughout(zone: Zone): Standpoint[] {
    let standpoints = this.byZone.get(zone);
    if (!standpoints) {
      const actors = ([undefined, 'creative', 'adventure'] as const).flatMap((gameMode) =>
        [false, true].map((lasting) => ({ ...this.actor, gameMode, lasting })),
      );
      standpoints = this.stacksWithin(zone).flatMap((zones) =>
        actors.map((actor) => this.resolver.in(actor, zones)),
      );
      this.byZone.set(zone, standpoints);
    }
    return standpoints;
  }

  /** The zone by itself, and together with each that overlaps it and can matter to the delegate. */
  private stacksWithin(zone: Zone): Zone[][] {
    const { model } = this.resolver;
    const player = model.subjects.player(this.actor);
    const held = [...(player?.rules.keys() ?? [])].flatMap((where) =>
      splitList(model.inForce(player, where)?.get(KEYS.playerGroups)?.value),
    );
    const groups = rankGroups(model, groupsIn(model, [...held, GUESTS, OPS, CREATIVE, ADVENTURE])).map(
      ({ group }) => group,
    );
    const around = model.zonesAround(zone);
    const subjects = [...groups, ...(player ? [player] : [])];
    // Many areas have the very same rules, and one can stand for them all.
    const stacks = new Map<string, Zone[]>();
    for (const other of new Set(subjects.flatMap((subject) => [...subject.rules.keys()]))) {
      if (around.includes(other) || !canOverlap(model, zone, other)) continue;
      const stack =
        zone.kind === 'area' && other.kind === 'area'
          ? [...[zone, other].sort(compareAreas), ...around.slice(1)]
          : model.zonesAround(other);
      const rules = subjects.map((subject) => [...(subject.rules.get(other)?.values() ?? [])]);
      stacks.set(
        JSON.stringify([rules, stack.map((each) => (each.kind === 'area' && each === other ? 0 : each.id))]),
        stack,
      );
    }
    return [around, ...stacks.values()];
  }
}
