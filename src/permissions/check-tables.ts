import type { Actor } from './actor';
import { bitOf, hashOf } from './area-digest';
import type { Party } from './layers';
import type { Model } from './model';
import { KEYS } from './nodes';
import type { Registry } from './registry';
import { OVERRIDE_PROTECTION } from './search-keys';
import type { Standpoint } from './standpoint';
import type { Player, WorldZone, Zone } from './types';

const MAX_NODES = 16_384;
const MAX_PROFILES = 4_096;

export const UNKNOWN = 0;
/** The rank of a player's own rules, and of no rule. Groups rank from 2. */
const [PLAYER_RANK, NO_RULE_RANK] = [1, 0x3fff];

/** The resolver, as its cache sees it. */
interface AnswerSource {
  readonly model: Model;
  readonly registry: Registry;
  in(actor: Actor, zones: readonly Zone[]): Standpoint;
}

/** A node, made ready for comparing with areas' digests. */
export interface NodeEntry {
  readonly id: number;
  readonly keys: readonly string[];
  readonly hashes: readonly number[];
  readonly mask: number;
}

/** What holds outside any area, for everyone with the same groups, roles and level in one world. */
export class Profile {
  readonly ranks: ReadonlyMap<Party, number>;
  /** Protection can be overridden here, which only a full decision takes into account. */
  readonly isIrregular: boolean;
  /** By node id: the deciding subject's rank times two, plus one if it allows. */
  answers = new Uint16Array(0);

  constructor(private readonly standpoint: Standpoint) {
    const others = standpoint.subjects.filter(({ kind }) => kind !== 'player');
    this.ranks = new Map(others.map((subject, index) => [subject, index + PLAYER_RANK + 1]));
    this.isIrregular =
      others.length >= NO_RULE_RANK - 2 ||
      standpoint.search([OVERRIDE_PROTECTION], 1, { defaults: false }).length > 0;
  }

  learn(node: string, { id }: NodeEntry): number {
    if (id >= this.answers.length) {
      const grown = new Uint16Array(Math.max(64, 2 ** Math.ceil(Math.log2(id + 1))));
      grown.set(this.answers);
      this.answers = grown;
    }
    const { allowed, cause } = this.standpoint.decide(node);
    const rank = cause ? (this.ranks.get(cause.subject) ?? PLAYER_RANK) : NO_RULE_RANK;
    return (this.answers[id] = rank * 2 + Number(allowed));
  }
}

/**
 * What all viewpoints of one resolver share. It fills as checks come, and is thrown away when anything changes or
 * it grows too large, so an edit costs nothing for the players and areas that no one asks about.
 */
export class CheckTables {
  readonly nodes = new Map<string, NodeEntry>();
  private readonly profiles = new Map<string, Profile>();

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
    };
    if (this.nodes.set(node, entry).size >= MAX_NODES) this.onFull();
    return entry;
  }

  profileOf(actor: Actor, player: Player | undefined, world: WorldZone | undefined): Profile {
    const { model } = this.resolver;
    const zones = world ? [world, ...model.outer] : model.outer;
    const own = zones.map((zone) => {
      const rules = [...(player?.rules.get(zone) ?? [])];
      return rules.filter(([key]) => key !== KEYS.playerKnown).map(([key, { value }]) => [key, value]);
    });
    const key = JSON.stringify([
      world?.id,
      actor.opLevel || 0,
      actor.gameMode,
      actor.source,
      actor.groups,
      own,
    ]);
    let profile = this.profiles.get(key);
    if (!profile) {
      profile = new Profile(this.resolver.in(actor, zones));
      if (this.profiles.set(key, profile).size >= MAX_PROFILES) this.onFull();
    }
    return profile;
  }
}
