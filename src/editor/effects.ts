import type { Host } from '../commands/context';
import { actorFor } from '../commands/lookup';
import type { Change } from '../permissions/changes';
import { Draft } from '../permissions/draft';
import { KEYS, nodeKey } from '../permissions/nodes';
import { type PlayerRef, refOf, subjectKey, subjectName } from '../permissions/subjects';
import type { Effect } from './messages';
import { type Probe, probesFor, rankingsOf, zonesOf } from './probes';
import { effectiveValue, isProperty } from './views/causes';

/** The game waits while this runs, so the questions times the kinds of player are bounded. */
const MAX_ANSWERS = 10_000;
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
  return probes.map(({ spot, node }) => {
    const zones = zonesOf(resolver.model, spot);
    return actors.map((actor) => effectiveValue(host, resolver.in(actor, zones), node));
  });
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
  const keyOf = ({ spot, node }: Probe): string =>
    `${spot.world ?? spot.outer} ${spot.areas.join()} ${nodeKey(node)}`;
  const distinct = [...new Map(found.map((probe) => [keyOf(probe), probe])).values()];
  const cohorts = cohortsOf(host, changes);
  const probes = distinct.slice(0, Math.ceil(MAX_ANSWERS / cohorts.length));

  const before = answersTo(host, probes, cohorts);
  const after = afterwards(() => answersTo(host, probes, cohorts));
  const effects = probes.flatMap(({ spot: { where }, node }, p) => {
    const verbOf = (c: number): Effect['verb'] | undefined => {
      if (before[p]?.[c] === after[p]?.[c]) return undefined;
      return isProperty(host, node) ? 'change' : after[p]?.[c] === 'true' ? 'gain' : 'lose';
    };
    return (['lose', 'gain', 'change'] as const).flatMap((verb) => {
      const players = cohorts.filter((_, c) => verbOf(c) === verb).flat();
      const names = withNames ? players.slice(0, NAMES_SHOWN).map(subjectName) : [];
      return players.length > 0 ? { verb, node, where, players: players.length, names } : [];
    });
  });
  const partial = probes.length < distinct.length || effects.length > MAX_EFFECTS;
  return { effects: effects.slice(0, MAX_EFFECTS), partial };
}
