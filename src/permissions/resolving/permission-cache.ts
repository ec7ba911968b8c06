import type { Actor } from '../subjects/actor';
import { bitOf, flagBits, hashOf } from './area-digest';
import type { PermissionHolder } from './match';
import { HOME_PREFIX } from '../zones/waypoints';
import type { Model } from '../model';
import { OPS } from '../subjects/subjects';
import { KEYS, nodeKey } from '../nodes/nodes';
import type { Registry } from '../nodes/registry';
import { OVERRIDE_PROTECTION } from '../nodes/search-keys';
import type { PermissionCalculator } from './permission-calculator';
import type { Player, WorldZone, Zone } from '../types';

const MAX_NODES = 16_384;
const MAX_WORLD_ANSWERS = 4_096;

export const UNKNOWN = 0;
/** The rank of a player's own rules, and of no rule. Groups rank from 2. */
const [PLAYER_RANK, NO_RULE_RANK] = [1, 0x3fff];

/** The resolver, as its cache sees it. */
interface AnswerSource {
  readonly model: Model;
  readonly registry: Registry;
  in(actor: Actor, zones: readonly Zone[]): PermissionCalculator;
}

/** A node, made ready for comparing with areas' digests. */
export interface NodeEntry {
  readonly id: number;
  readonly keys: readonly string[];
  readonly hashes: readonly number[];
  readonly mask: number;
  /** The bits of the protection flags that cover it. */
  readonly flags: number;
}

/** What holds outside any area, for everyone with the same groups, roles and level in one world. */
export class WorldAnswers {
  readonly ranks: ReadonlyMap<PermissionHolder, number>;
  readonly isOperator: boolean;
  /** Protection is overridden here, or is the world's own, which only a full decision takes into account. */
  readonly isIrregular: boolean;
  /** By node id: the deciding subject's rank times two, plus one if it allows. */
  answers = new Uint16Array(0);

  constructor(private readonly calculator: PermissionCalculator) {
    const others = calculator.subjects.filter(({ kind }) => kind !== 'player');
    this.ranks = new Map(others.map((subject, index) => [subject, index + PLAYER_RANK + 1]));
    this.isOperator = others.some(({ kind, name }) => kind === 'group' && name === OPS);
    this.isIrregular =
      calculator.protection !== undefined ||
      others.length >= NO_RULE_RANK - 2 ||
      calculator.search([OVERRIDE_PROTECTION], 1, { defaults: false }).length > 0;
  }

  learn(node: string, { id }: NodeEntry): number {
    if (id >= this.answers.length) {
      const grown = new Uint16Array(Math.max(64, 2 ** Math.ceil(Math.log2(id + 1))));
      grown.set(this.answers);
      this.answers = grown;
    }
    const { allowed, cause } = this.calculator.decide(node);
    const rank = cause ? (this.ranks.get(cause.subject) ?? PLAYER_RANK) : NO_RULE_RANK;
    return (this.answers[id] = rank * 2 + Number(allowed));
  }
}

/**
 * What all the cached permissions of one resolver share. It fills as checks come, and is thrown away when anything changes or
 * it grows too large, so an edit costs nothing for the players and areas that no one asks about.
 */
export class PermissionCache {
  readonly nodes = new Map<string, NodeEntry>();
  private readonly byKindOfPlayer = new Map<string, WorldAnswers>();

  constructor(
    private readonly resolver: AnswerSource,
    private readonly onFull: () => void,
  ) {}

  addNode(node: string): NodeEntry {
    const keys = this.resolver.registry.searchKeys(node);
    const hashes = keys.map(hashOf);
    const entry = {
      id: this.nodes.size,
      keys,
      hashes,
      mask: hashes.reduce((mask, hash) => mask | bitOf(hash), 0),
      flags: flagBits(this.resolver.registry.flags.flagsOf(nodeKey(node))),
    };
    if (this.nodes.set(node, entry).size >= MAX_NODES) this.onFull();
    return entry;
  }

  worldAnswersOf(actor: Actor, player: Player | undefined, world: WorldZone | undefined): WorldAnswers {
    const { model } = this.resolver;
    const zones = world ? [world, ...model.outer] : model.outer;
    const own = zones.map((zone) => {
      const rules = [...(player?.rules.get(zone) ?? [])];
      // These decide nothing, and with them in the key no two players would be of one kind.
      return rules
        .filter(
          ([key]) => key !== KEYS.playerKnown && key !== KEYS.playerSeen && !key.startsWith(HOME_PREFIX),
        )
        .map(([key, { value }]) => [key, value]);
    });
    const key = JSON.stringify([
      world?.id,
      actor.opLevel || 0,
      actor.gameMode,
      actor.source,
      actor.groups,
      own,
    ]);
    let worldAnswers = this.byKindOfPlayer.get(key);
    if (!worldAnswers) {
      worldAnswers = new WorldAnswers(this.resolver.in(actor, zones));
      if (this.byKindOfPlayer.set(key, worldAnswers).size >= MAX_WORLD_ANSWERS) this.onFull();
    }
    return worldAnswers;
  }
}
