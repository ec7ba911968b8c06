import { covers, nodeProblem } from '../../permissions/nodes';
import { subjectKey } from '../../permissions/subjects';
import type { SubjectRef } from '../../permissions/types';
import { blockedCommands, isGuarded, type Standing, STANDINGS, stateOf } from './flags';
import type { Parcel } from './parcels';
import { GLOBAL, type GuardedRegion, lineage } from './regions-file';
import type { Topic } from './topics';

type Deciders = Pick<Parcel, 'throughout' | 'partly' | 'beneath'>;
/** All that someone could be to a region. They get the worst answer among these. */
type Standings = (region: GuardedRegion) => readonly Standing[];

function listed(region: GuardedRegion, list: 'owners' | 'members'): SubjectRef[] {
  return lineage(region).flatMap((each) => each[list]);
}

export const ANYONE: Standings = (region) =>
  listed(region, 'owners').length + listed(region, 'members').length > 0 ? STANDINGS : ['outsider'];

/** The regions that someone has to belong to, to count as a member of a parcel. */
function clubsOf({ throughout, partly }: Deciders): GuardedRegion[] {
  const all = [...throughout, ...partly];
  return all.length === 1 ? all : all.filter((region) => isGuarded(region, 'outsider'));
}

export function membersOf(parcel: Deciders): SubjectRef[] {
  const [first, ...others] = clubsOf(parcel).map(
    (region) =>
      new Map(
        [...listed(region, 'owners'), ...listed(region, 'members')].map((ref) => [subjectKey(ref), ref]),
      ),
  );
  return [...(first ?? [])].filter(([key]) => others.every((other) => other.has(key))).map(([, ref]) => ref);
}

/** Owners and members share one list of the trusted, and so get what both may do. */
export function asMember(parcel: Deciders): Standings {
  const clubs = clubsOf(parcel);
  return (region) =>
    !clubs.includes(region)
      ? ANYONE(region)
      : listed(region, 'members').length > 0
        ? ['member', 'owner']
        : ['owner'];
}

function flagState(
  { throughout, partly, beneath }: Deciders,
  flag: string,
  standings: Standings,
): boolean | undefined {
  const states = (region: GuardedRegion, of = standings): (boolean | undefined)[] =>
    of(region).map((standing) => stateOf(region, flag, standing));
  if ([...throughout, ...partly].some((region) => states(region).includes(false))) return false;
  if (throughout.some((region) => states(region).every(Boolean))) return true;
  // Membership does not lift a flag of a region beneath, though a rule here would.
  if (beneath.some((region) => states(region, ANYONE).includes(false))) return false;
  return beneath.some((region) => region.id === GLOBAL && states(region, ANYONE).every(Boolean)) || undefined;
}

function mayBuild({ throughout, partly, beneath }: Deciders, standings: Standings): boolean | undefined {
  const answers = (region: GuardedRegion): (boolean | undefined)[] =>
    standings(region).map(
      (standing) =>
        stateOf(region, 'build', standing) ??
        (isGuarded(region, standing) ? standing !== 'outsider' : undefined),
    );
  if ([...throughout, ...partly].flatMap(answers).includes(false)) return false;
  // A child that lets everyone pass hides its parent, and so uncovers a "build: deny" beneath.
  const hidesParent = [...throughout, ...partly].some(
    (region) => region.parent && answers(region).includes(undefined),
  );
  if (hidesParent && flagState({ throughout: [], partly: [], beneath }, 'build', ANYONE) === false)
    return false;
  // With no region throughout, every one that reaches here is in `partly`.
  return (
    (throughout.length > 0 ? throughout : partly).some((region) => answers(region).every(Boolean)) ||
    undefined
  );
}

function verdictOn(
  parcel: Deciders,
  { flags, vetoes = [], otherwise }: Topic,
  standings: Standings,
): boolean | undefined {
  if (otherwise === 'allow') return true;
  const decide = (deciders: Deciders, fallback: boolean | undefined): boolean | undefined => {
    const state = (flag: string): boolean | undefined => flagState(deciders, flag, standings);
    return [...flags, ...vetoes].some((flag) => state(flag) === false)
      ? false
      : flags.some(state) || fallback;
  };
  // A deny that is only for outsiders is written for everyone, so members need an allow over it.
  const isSpared = (flag: string): boolean => flagState({ ...parcel, beneath: [] }, flag, ANYONE) === false;
  const fallback = otherwise ? mayBuild(parcel, standings) : flags.some(isSpared) || undefined;
  // Where the parcel has nothing to say, the zones beneath speak for themselves.
  return decide({ ...parcel, beneath: [] }, fallback) === undefined ? undefined : decide(parcel, fallback);
}

/** Whether each node is allowed, leaving out what a wildcard in the result says already. */
export function verdictsFor(
  parcel: Deciders,
  topics: readonly Topic[],
  standings: Standings,
): Map<string, boolean> {
  const verdicts = new Map<string, boolean>();
  const wildcards: string[] = [];
  for (const topic of topics) {
    const verdict = verdictOn(parcel, topic, standings);
    for (const node of topic.nodes) {
      const wide = verdicts.get(wildcards.findLast((wildcard) => covers(wildcard, node)) ?? '');
      // An allow on the wildcard must not speak for what the regions beneath may deny.
      const isExposed =
        wide &&
        (topic.otherwise
          ? true
          : verdictOn({ ...parcel, throughout: [], partly: parcel.beneath }, topic, ANYONE) === false);
      const value = verdict ?? (isExposed ? false : undefined);
      if (value === undefined || value === wide || (topic.otherwise === 'allow' && wide === undefined))
        continue;
      verdicts.set(node, value);
      if (node.endsWith('*')) wildcards.push(node);
    }
  }
  for (const node of [...parcel.throughout, ...parcel.partly].flatMap(blockedCommands))
    verdicts.set(nodeProblem(node) ? 'command.*' : node, false);
  return verdicts;
}
