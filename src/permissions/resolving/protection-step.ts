import type { Model } from '../model';
import { allows, KEYS, nodeKey } from '../nodes/nodes';
import { KNOCKBACK } from '../nodes/search-keys';
import { audienceOf, TRUSTED, VISITORS } from '../subjects/audiences';
import type { Group, Subject, Zone } from '../types';
import type { FlagTable } from '../zones/flags';
import { closesBuilding } from '../zones/generated-groups';
import { flagKey, isClaimed, isOpen, isProtected, standingOf } from '../zones/protection';
import type { Match } from './match';

/** What a player does to a place, and so what trust can open. */
const PLACE_NODES =
  /^fe\.protection\.(?:break|place|interact|damageto|use|craft|sleep|borrow|write|handle)(?:\.|$)/;
/** A key for a whole family. Any other names one thing, such as TNT. */
const FAMILY_KEY =
  /^(?:(?:fe\.(?:protection\.(?:\w+\.(?:entity\.|minecraft\.)?)?)?)?\*|fe\.protection\.allow\w+)$/;

/** The protected zone that decides. */
interface Deciding {
  readonly zone: Zone;
  /** Undefined for a visitor. */
  readonly trust: Match | undefined;
  /** Anyone can claim land and hand out trust there, so that trust must open nothing but the claim itself. */
  readonly isClaim: boolean;
}

function trustIn(zone: Zone, held: readonly Subject[]): Match | undefined {
  const subject = held.find((each) => standingOf(each, zone) !== 'visitor');
  if (!subject) return undefined;
  const node = standingOf(subject, zone) === 'owner' ? KEYS.zoneOwner : KEYS.zoneTrusted;
  return { rule: { node, value: 'true' }, subject, zone, protection: 'trust' };
}

/** The resolver's step for protection, for one actor in one stack of zones. */
export class ProtectionStep {
  /** The audiences that the actor is among, in the order that their rules are asked. */
  readonly audiences: (readonly [Subject, Zone])[] = [];
  private readonly deciding: Deciding | undefined;

  /** `held` is the player and their groups, and `generated` those of release aa24934 that they hold. */
  constructor(
    private readonly model: Model,
    private readonly zones: readonly Zone[],
    held: readonly Subject[],
    generated: readonly Group[],
  ) {
    const [visitors, trusted] = [model.subjects.exact(VISITORS), model.subjects.exact(TRUSTED)];
    let isDecided = false;
    for (const zone of zones) {
      for (const group of generated) {
        const keys = [...(group.rules.get(zone)?.keys() ?? [])];
        if (keys.some((key) => !key.startsWith(KEYS.group))) this.audiences.push([group, zone]);
        isDecided ||= audienceOf(group) === 'visitors' && closesBuilding(group, zone);
      }
      if (!visitors?.rules.has(zone) && !trusted?.rules.has(zone)) continue;
      const trust = trustIn(zone, held);
      const audience = trust ? trusted : visitors;
      if (audience?.rules.has(zone)) this.audiences.push([audience, zone]);
      if (isDecided || !isProtected(model, zone)) continue;
      [this.deciding, isDecided] = [{ zone, trust, isClaim: isClaimed(model, zone) }, true];
    }
  }

  get hasSay(): boolean {
    return this.deciding !== undefined || this.audiences.length > 0;
  }

  get isVisitor(): boolean {
    return this.deciding !== undefined && !this.deciding.trust;
  }

  /** Takes the rules that match a node, in their ordinary order, and puts the one that decides first. */
  order(key: string, all: readonly Match[], table: FlagTable): Match[] {
    const { deciding, zones, model } = this;
    const flags = deciding ? table.flagsOf(key) : [];
    const isOverruled = ({ subject, zone }: Match): boolean =>
      flags.length > 0 &&
      audienceOf(subject) !== undefined &&
      zones.indexOf(zone as Zone) > zones.indexOf(deciding?.zone as Zone);
    const matches = all.filter((match) => !isOverruled(match));

    const flag = deciding && !deciding.trust && flags.find((each) => !isOpen(model, deciding.zone, each));
    const exception = matches.find(({ subject }) => audienceOf(subject));
    // For knockback, an allow is what keeps a player out.
    if (flag && !(exception && allows(exception.rule.value) !== (key === KNOCKBACK))) {
      const subject = model.subjects.exact(VISITORS) as Subject;
      const rule = { node: flagKey(flag), value: 'false' };
      return [{ rule, subject, zone: deciding.zone, protection: flag }, ...matches];
    }
    const winner = PLACE_NODES.test(key) ? this.pastFamilyDenies(matches) : matches[0];
    return winner ? [winner, ...matches.filter((match) => match !== winner)] : [];
  }

  /** Trust, and an audience's allow of a whole family, lift a group's deny of a whole family. They lift no ban. */
  private pastFamilyDenies(matches: readonly Match[]): Match | undefined {
    let opening: Match | undefined;
    let lifting: Match | undefined;
    for (const match of matches) {
      const isAllow = allows(match.rule.value);
      const isFamily = FAMILY_KEY.test(nodeKey(match.rule.node));
      if (audienceOf(match.subject)) {
        if (!opening && !(isAllow && isFamily)) return match;
        opening ??= match;
      } else if (isAllow) return opening ?? lifting ?? match;
      else {
        lifting = opening ?? (this.deciding?.isClaim ? undefined : this.deciding?.trust);
        if (!lifting || !isFamily || match.subject.kind === 'player') return match;
      }
    }
    return opening ?? lifting;
  }
}
