import type { CommandServices } from '../commands/context';
import { actorFor } from '../commands/lookup';
import { batches, type Steps } from '../permissions/steps';
import type { Change } from '../permissions/changes/changes';
import { Draft } from '../permissions/changes/draft';
import { covers, KEYS, nodeKey } from '../permissions/nodes/nodes';
import type { PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { refOf, subjectKey, subjectName } from '../permissions/subjects/subjects';
import type { PlayerRef } from '../permissions/types';
import type { Effect } from './messages';
import { outlineProbes } from './outline-probes';
import { MAX_PROBES, narrowerProbes, type Probe, probesFor, rankingsOf, type Side, zonesOf } from './probes';
import { effectiveValue, isProperty } from './views/causes';

/** The questions times the kinds of player are bounded. */
const MAX_ANSWERS = 20_000;
const MAX_EFFECTS = 100;
const PLAYERS_A_STEP = 200;
const ANSWERS_A_STEP = 100;
const NAMES_SHOWN = 5;
const IDENTITY_KEYS: ReadonlySet<string> = new Set([
  KEYS.playerUuid,
  KEYS.playerName,
  KEYS.playerKnown,
  KEYS.playerSeen,
]);

/** Every known player, in sets that must get the same answers. */
function* cohortsOf(services: CommandServices, changes: readonly Change[]): Steps<PlayerRef[][]> {
  const { model, validate } = services.resolver;
  const edited = new Map<string, PlayerRef>();
  for (const change of changes)
    if (change.op === 'rule' && change.subject.kind === 'player')
      edited.set(subjectKey(change.subject), change.subject);
  const cohorts = new Map([...edited].map(([key, player]) => [key, [player]]));
  for (const [index, player] of [...model.subjects.players()].entries()) {
    if (index % PLAYERS_A_STEP === 0) yield;
    if (edited.has(subjectKey(player))) continue;
    const { opLevel, gameMode } = actorFor(services, player);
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

/** By probe, then by cohort. */
type Answers = (string | undefined)[][];

function answersTo(
  services: CommandServices,
  probes: readonly Probe[],
  cohorts: PlayerRef[][],
  side: Side,
): Answers {
  const { resolver } = services;
  const actors = cohorts.map(([first]) => actorFor(services, first as PlayerRef));
  const calculators = new Map<string, PermissionCalculator[]>();
  return probes.map(({ spot, node }) => {
    const zones = zonesOf(resolver.model, spot, side);
    const key = zones.map(({ id }) => id).join();
    const here = calculators.get(key) ?? actors.map((actor) => resolver.in(actor, zones));
    calculators.set(key, here);
    return here.map((calculator) => effectiveValue(services, calculator, node));
  });
}

function distinct(probes: readonly Probe[]): Probe[] {
  const keyOf = ({ spot, node }: Probe): string =>
    `${spot.world ?? spot.outer} ${spot.areas.join()} ${spot.only} ${nodeKey(node)}`;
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
export function* effectsOf(
  services: CommandServices,
  changes: readonly Change[],
  withNames: boolean,
): Steps<{ effects: Effect[]; partial: boolean }> {
  const afterwards = <T>(look: () => T): T =>
    Draft.rehearse(services.resolver.model, (draft) => {
      for (const change of changes) draft.apply(change);
      return look();
    }).result;

  const rankings = rankingsOf(services, changes);
  yield;
  const later = afterwards(
    () => [probesFor(services, changes, rankings), rankingsOf(services, changes)] as const,
  );
  yield;
  const found = [...outlineProbes(services, changes), ...later[0], ...probesFor(services, changes, later[1])];
  const cohorts = yield* cohortsOf(services, changes);
  const budget = Math.min(MAX_PROBES, Math.ceil(MAX_ANSWERS / cohorts.length));
  const wide = distinct(found);
  const all = distinct([
    ...wide,
    ...wide.slice(0, budget).flatMap((probe) => narrowerProbes(services, probe)),
  ]);
  const probes = all.slice(0, budget);

  const [before, after] = [0, 1].map(() => probes.map((): (string | undefined)[] => [])) as [
    Answers,
    Answers,
  ];
  const add = (all: Answers, more: Answers): void => more.forEach((answers, p) => all[p]?.push(...answers));
  for (const some of batches(cohorts, Math.ceil((ANSWERS_A_STEP + changes.length) / (probes.length + 1)))) {
    yield;
    add(before, answersTo(services, probes, some, 'before'));
    add(
      after,
      afterwards(() => answersTo(services, probes, some, 'after')),
    );
  }
  yield;
  const findings = probes.flatMap(({ spot: { where }, node }, p) => {
    const verbOf = (c: number): Effect['verb'] | undefined => {
      if (before[p]?.[c] === after[p]?.[c]) return undefined;
      return isProperty(services, node) ? 'change' : after[p]?.[c] === 'true' ? 'gain' : 'lose';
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
