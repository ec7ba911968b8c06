import type { Host } from '../commands/context';
import { actorFor } from '../commands/lookup';
import type { Change } from '../permissions/changes';
import { Draft } from '../permissions/draft';
import { covers, KEYS, nodeKey } from '../permissions/nodes';
import type { Standpoint } from '../permissions/standpoint';
import { refOf, subjectKey, subjectName } from '../permissions/subjects';
import type { PlayerRef } from '../permissions/types';
import type { Effect } from './messages';
import { narrowerProbes, type Probe, probesFor, rankingsOf, zonesOf } from './probes';
import { effectiveValue, isProperty } from './views/causes';

/** The game waits while this runs, so the questions times the kinds of player are bounded. */
const MAX_ANSWERS = 20_000;
const MAX_PROBES = 1000;
const MAX_EFFECTS = 100;
const NAMES_SHOWN = 5;
const IDENTITY_KEYS: ReadonlySet<string> = new Set([KEYS.playerUuid, KEYS.playerName, KEYS.playerKnown]);

/** Every known player, in sets that must get the same answers. */
function cohortsOf(host: Host, changes: readonly Change[]): PlayerRef[][] {
  const { model, validate } = host.resolver;
  const edited = new Map<string, PlayerRef>();
  for (const change of changes)
    if (change.op === 'rule' && change.subject.kind === 'player')
      edited.set(subjectKey(change.subject), change.subject);
  const cohorts = new Map([...edited].map(([key, player]) => [key, [player]]));
  for (const player of model.subjects.players()) {
    if (edited.has(subjectKey(player))) continue;
    const { opLevel, gameMode } = actorFor(host, player);
    const rules = [...player.rules].flatMap(([{ id }, set]) =>
      [...set].flatMap(([key, { value }]) => (IDENTITY_KEYS.has(key) ? [] : [id, key, value])),
    );
    // A validator can tell any two players apart.
    const key = validate ? subjectKey(player) : JSON.stringify([opLevel, gameMode, rules]);
    const cohort = cohorts.get(key) ?? [];
    cohort.push(refOf(player) as PlayerRef);
    cohorts.set(key, cohort);
  }
  return [...cohorts.values()];
}

function answersTo(host: Host, probes: readonly Probe[], cohorts: PlayerRef[][]): (string | undefined)[][] {
  const { resolver } = host;
  const actors = cohorts.map(([first]) => actorFor(host, first as PlayerRef));
  const standpoints = new Map<string, Standpoint[]>();
  return probes.map(({ spot, node }) => {
    const zones = zonesOf(resolver.model, spot);
    const key = zones.map(({ id }) => id).join();
    const here = standpoints.get(key) ?? actors.map((actor) => resolver.in(actor, zones));
    standpoints.set(key, here);
    return here.map((standpoint) => effectiveValue(host, standpoint, node));
  });
}

function distinct(probes: readonly Probe[]): Probe[] {
  const keyOf = ({ spot, node }: Probe): string =>
    `${spot.world ?? spot.outer} ${spot.areas.join()} ${nodeKey(node)}`;
  return [...new Map(probes.map((probe) => [keyOf(probe), probe])).values()];
}

interface Finding extends Pick<Effect, 'verb' | 'node' | 'where'> {
  readonly hit: ReadonlySet<PlayerRef[]>;
}

/** Whether a finding about a wildcard already says all that another does. */
function implies(wide: Finding, narrow: Finding): boolean {
  return (
    wide.verb === narrow.verb &&
    wide.where === narrow.where &&
    wide.node !== narrow.node &&
    covers(nodeKey(wide.node), nodeKey(narrow.node)) &&
    [...narrow.hit].every((cohort) => wide.hit.has(cohort))
  );
}

/** Who would gain and lose what, found by asking the resolver before the changes and after them. */
export function effectsOf(
  host: Host,
  changes: readonly Change[],
  withNames: boolean,
): { effects: Effect[]; partial: boolean } {
  const afterwards = <T>(look: () => T): T =>
    Draft.rehearse(host.resolver.model, (draft) => {
      for (const change of changes) draft.apply(change);
      return look();
    }).result;

  const rankings = rankingsOf(host, changes);
  const later = afterwards(() => [probesFor(host, changes, rankings), rankingsOf(host, changes)] as const);
  const found = [...later[0], ...probesFor(host, changes, later[1])];
  const cohorts = cohortsOf(host, changes);
  const budget = Math.min(MAX_PROBES, Math.ceil(MAX_ANSWERS / cohorts.length));
  const wide = distinct(found);
  const all = distinct([...wide, ...wide.slice(0, budget).flatMap((probe) => narrowerProbes(host, probe))]);
  const probes = all.slice(0, budget);

  const before = answersTo(host, probes, cohorts);
  const after = afterwards(() => answersTo(host, probes, cohorts));
  const findings = probes.flatMap(({ spot: { where }, node }, p) => {
    const verbOf = (c: number): Effect['verb'] | undefined => {
      if (before[p]?.[c] === after[p]?.[c]) return undefined;
      return isProperty(host, node) ? 'change' : after[p]?.[c] === 'true' ? 'gain' : 'lose';
    };
    return (['lose', 'gain', 'change'] as const).flatMap((verb) => {
      const hit = new Set(cohorts.filter((_, c) => verbOf(c) === verb));
      return hit.size > 0 ? { verb, node, where, hit } : [];
    });
  });
  const effects = findings
    .filter((finding) => !findings.some((other) => implies(other, finding)))
    .map(({ hit, ...effect }) => {
      const players = [...hit].flat();
      const names = withNames ? players.slice(0, NAMES_SHOWN).map(subjectName) : [];
      return { ...effect, players: players.length, names };
    });
  const partial = probes.length < all.length || effects.length > MAX_EFFECTS;
  return { effects: effects.slice(0, MAX_EFFECTS), partial };
}
