import type { Context } from '../../commands/context';
import { actorFor, findTarget } from '../../commands/lookup';
import { isInternal, MAX_NODE_DEPTH, nodeKey, nodeProblem, rootOf } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import { subjectKey } from '../../permissions/subjects/subjects';
import { grantKey, liveGrants } from '../../permissions/subjects/temporary';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { batches, forEach, sorted, type Steps } from '../../permissions/steps';
import type { Grant, RuleSet, Subject, SubjectRef, Zone } from '../../permissions/types';
import type { Input } from '../input';
import type { NodeList, NodeRow } from '../messages';
import { causeOf, effectiveValue, isProperty, zoneWord } from './causes';
import type { Viewer } from './shading';
import { branchesOf, type Twig, unfold } from './node-tree';

const MATCHES_SHOWN = 150;
const NAMES_SHOWN = 30;
const ROWS_A_STEP = 100;

interface Target {
  readonly ref: SubjectRef;
  readonly subject: Subject | undefined;
  readonly zone: Zone;
  readonly rules: RuleSet | undefined;
  readonly grants: readonly Grant[];
  readonly calculator: PermissionCalculator;
}

/** A template counts as the wildcard over all that it can stand for. */
function* registeredKeys(registry: Registry): Steps<Set<string>> {
  const keys = new Set<string>();
  yield* forEach(registry.all(), ({ id }) =>
    keys.add(id.includes('<') ? nodeKey(id).replace(/[^.]*<.*/, '*') : nodeKey(id)),
  );
  return keys;
}

/** Every word has to be in the node or its description. Those that need no description go first, and then wider ones. */
function* matching(registry: Registry, keys: Iterable<string>, search: string): Steps<string[]> {
  const words = search.split(/\s+/);
  const byRank: string[][] = [];
  yield* forEach(keys, (key) => {
    const rest = words.filter((word) => !key.includes(word));
    if (!rest.every((word) => registry.get(key)?.text?.toLowerCase().includes(word))) return;
    const rank = key === search ? 0 : key.split('.').length + (rest.length === 0 ? 0 : MAX_NODE_DEPTH);
    (byRank[rank] ??= []).push(key);
  });
  let found: string[] = [];
  for (const some of Object.values(byRank)) found = found.concat(yield* sorted(some));
  return found;
}

export function* nodeNames(showing: Viewer, input: Input): Steps<string[]> {
  const { registry } = showing((context) => context.resolver);
  const keys = [...(yield* registeredKeys(registry))].filter((key) => !registry.get(key)?.property);
  return (yield* matching(registry, keys, nodeKey(input.text('search').trim()))).slice(0, NAMES_SHOWN);
}

function* twigsFor(
  registry: Registry,
  input: Input,
  ruled: readonly string[],
  own: readonly string[],
): Steps<ReturnType<typeof unfold>> {
  const search = nodeKey(input.text('search').trim());
  const flat = (keys: readonly string[]): Twig[] => keys.map((key) => ({ key, depth: 0 }));
  if (input.flag('onlySet'))
    return { twigs: flat(yield* sorted(yield* matching(registry, own, search))), omitted: 0 };
  const known = yield* registeredKeys(registry);
  yield* forEach(ruled.concat(own), (key) => known.add(key));
  const branches = yield* branchesOf(known);
  const isOwn = new Set(own);
  if (!search) return unfold(branches, new Set(input.texts('open').map(nodeKey)), (key) => isOwn.has(key));
  for (const key of branches.keys()) known.add(key);
  const found = yield* matching(registry, known, search);
  // A node that nothing registers can be set too.
  const isNew = !nodeProblem(search) && (found.length === 0 || (search.includes('.') && found[0] !== search));
  const shown = found.slice(0, MATCHES_SHOWN);
  return { twigs: flat(isNew ? [...shown, search] : shown), omitted: found.length - shown.length };
}

/** The request's subject and zone, with the staged edits. */
function targetOf(context: Context, input: Input): Target {
  const { services, model, resolver } = context;
  const { subject: ref, zone } = findTarget(context, { ...input.who(), zone: input.optionalWord('zone') });
  const subject = model.subjects.exact(ref);
  const rules = subject?.rules.get(zone);
  const grants = liveGrants(rules).filter(({ kind }) => kind !== 'group');
  const calculator = resolver.in(actorFor(services, ref), model.zonesAround(zone));
  return { ref, subject, zone, rules, grants, calculator };
}

function stagedKeys({ draft }: Context, { ref, zone }: Target): Set<string> {
  return new Set(
    draft.changes.flatMap((change) =>
      change.op === 'rule' && change.zone === zone.id && subjectKey(change.subject) === subjectKey(ref)
        ? nodeKey(change.node)
        : [],
    ),
  );
}

function rowsOf(
  context: Context,
  input: Input,
  twigs: readonly Twig[],
  ownByRoot: ReadonlyMap<string, string[]>,
): NodeRow[] {
  const { services, model, resolver } = context;
  const { registry } = resolver;
  const target = targetOf(context, input);
  const { rules, grants, calculator } = target;
  const staged = stagedKeys(context, target);

  const countBelow = (wildcard: string): number => {
    const stem = wildcard.slice(0, -1);
    return (ownByRoot.get(rootOf(wildcard)) ?? []).filter((key) => key !== wildcard && key.startsWith(stem))
      .length;
  };

  return twigs.map(({ key, depth, open }) => {
    const description = registry.get(key);
    const property = isProperty(services, key);
    const match = property ? calculator.property(key) : calculator.check(key).cause;
    const grant = grants.find(({ name }) => nodeKey(name) === key);
    return {
      node: description && nodeKey(description.id) === key ? description.id : key,
      ...{ depth, open, property },
      description: description?.text ?? (registry.knows(key) ? undefined : 'Nothing registers this node'),
      own: rules?.get(key)?.value ?? '',
      temporary: grant && { value: grant.kind, ends: grant.ends },
      staged: [key, grantKey('allow', key), grantKey('deny', key)].some((each) => staged.has(each)),
      setBelow: open === undefined ? 0 : countBelow(key),
      effective: effectiveValue(services, calculator, key),
      cause: match ? causeOf(model, match) : undefined,
    };
  });
}

/** One subject's nodes in one zone: what is set there, what holds, and why. */
export function* nodeList(showing: Viewer, input: Input): Steps<NodeList> {
  const { registry } = showing((context) => context.resolver);
  const isListed = (key: string): boolean => !isInternal(key) || registry.get(key) !== undefined;
  const { own, zones } = showing((context) => {
    const target = targetOf(context, input);
    const { subject, rules, grants } = target;
    const keys = new Set([...(rules?.keys() ?? []), ...grants.map(({ name }) => nodeKey(name))]);
    // Or a row would vanish under the click that unsets it.
    if (input.flag('keepCleared')) for (const key of stagedKeys(context, target)) keys.add(key);
    const ruled = [...(subject?.rules ?? [])].flatMap(([where, { size }]) => (size ? [where] : []));
    return {
      own: [...keys].filter(isListed),
      zones: ruled.flatMap((where) => zoneWord(context.model, where) ?? []),
    };
  });
  yield;
  const ruled = showing((context) => targetOf(context, input).calculator.keysUnder('').filter(isListed));
  const { twigs, omitted } = yield* twigsFor(registry, input, ruled, own);
  const ownByRoot = new Map<string, string[]>();
  yield* forEach(own, (key) => ownByRoot.get(rootOf(key))?.push(key) ?? ownByRoot.set(rootOf(key), [key]));
  const rows: NodeRow[] = [];
  for (const some of batches(twigs, ROWS_A_STEP)) {
    yield;
    rows.push(...showing((context) => rowsOf(context, input, some, ownByRoot)));
  }
  return { rows, omitted, zones };
}
