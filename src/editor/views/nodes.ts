import type { Context } from '../../commands/context';
import { actorFor, findTarget } from '../../commands/lookup';
import { isInternal, MAX_NODE_DEPTH, nodeKey, nodeProblem, rootOf } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import { subjectKey } from '../../permissions/subjects/subjects';
import { grantKey, liveGrants } from '../../permissions/subjects/temporary';
import type { Input } from '../input';
import type { NodeList, NodeRow } from '../messages';
import { causeOf, effectiveValue, isProperty, zoneWord } from './causes';
import { branchesOf, type Twig, unfold } from './node-tree';

const MATCHES_SHOWN = 150;
const NAMES_SHOWN = 30;

/** A template counts as the wildcard over all that it can stand for. */
function registeredKeys(registry: Registry): string[] {
  return registry
    .all()
    .map(({ id }) => (id.includes('<') ? nodeKey(id).replace(/[^.]*<.*/, '*') : nodeKey(id)));
}

/** Every word has to be in the node or its description. Those that need no description go first, and then wider ones. */
function matching(registry: Registry, keys: Iterable<string>, search: string): string[] {
  const words = search.split(/\s+/);
  const found = [...keys].filter((key) => {
    return words.every((word) => key.includes(word) || registry.get(key)?.text?.toLowerCase().includes(word));
  });
  const rankOf = (key: string): number =>
    key.split('.').length + (words.every((word) => key.includes(word)) ? 0 : MAX_NODE_DEPTH);
  const ranked = found.map((key) => ({ key, rank: key === search ? 0 : rankOf(key) }));
  return ranked.sort((a, b) => a.rank - b.rank || (a.key < b.key ? -1 : 1)).map(({ key }) => key);
}

export function nodeNames({ resolver: { registry } }: Context, input: Input): string[] {
  const keys = new Set(registeredKeys(registry).filter((key) => !registry.get(key)?.property));
  return matching(registry, keys, nodeKey(input.text('search').trim())).slice(0, NAMES_SHOWN);
}

function twigsFor(
  registry: Registry,
  input: Input,
  known: readonly string[],
  own: readonly string[],
): ReturnType<typeof unfold> {
  const search = nodeKey(input.text('search').trim());
  const flat = (keys: readonly string[]): Twig[] => keys.map((key) => ({ key, depth: 0 }));
  if (input.flag('onlySet')) return { twigs: flat(matching(registry, own, search).sort()), omitted: 0 };
  const branches = branchesOf(known);
  const isOwn = new Set(own);
  if (!search) return unfold(branches, new Set(input.texts('open').map(nodeKey)), (key) => isOwn.has(key));
  const found = matching(registry, new Set([...known, ...branches.keys()]), search);
  // A node that nothing registers can be set too.
  const isNew = !nodeProblem(search) && (found.length === 0 || (search.includes('.') && found[0] !== search));
  const shown = found.slice(0, MATCHES_SHOWN);
  return { twigs: flat(isNew ? [...shown, search] : shown), omitted: found.length - shown.length };
}

/** One subject's nodes in one zone: what is set there, what holds, and why. */
export function nodeList(context: Context, input: Input): NodeList {
  const { services, model, resolver, draft } = context;
  const { registry } = resolver;
  const { subject: ref, zone } = findTarget(context, { ...input.who(), zone: input.optionalWord('zone') });
  const subject = model.subjects.exact(ref);
  const calculator = resolver.in(actorFor(services, ref), model.zonesAround(zone));
  const rules = subject?.rules.get(zone);
  const grants = liveGrants(rules).filter(({ kind }) => kind !== 'group');
  const isListed = (key: string): boolean => !isInternal(key) || registry.get(key) !== undefined;
  const own = [...new Set([...(rules?.keys() ?? []), ...grants.map(({ name }) => nodeKey(name))])].filter(
    isListed,
  );
  const staged = new Set(
    draft.changes.flatMap((change) =>
      change.op === 'rule' && change.zone === zone.id && subjectKey(change.subject) === subjectKey(ref)
        ? nodeKey(change.node)
        : [],
    ),
  );

  const ownByRoot = new Map<string, string[]>();
  for (const key of own) if (!ownByRoot.get(rootOf(key))?.push(key)) ownByRoot.set(rootOf(key), [key]);
  const countBelow = (wildcard: string): number => {
    const stem = wildcard.slice(0, -1);
    return (ownByRoot.get(rootOf(wildcard)) ?? []).filter((key) => key !== wildcard && key.startsWith(stem))
      .length;
  };

  const rowOf = ({ key, depth, open }: Twig): NodeRow => {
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
  };
  const known = [...registeredKeys(registry), ...calculator.keysUnder('').filter(isListed), ...own];
  const { twigs, omitted } = twigsFor(registry, input, known, own);
  const zones = [...(subject?.rules ?? [])].flatMap(([where, { size }]) => (size ? [where] : []));
  return { rows: twigs.map(rowOf), omitted, zones: zones.flatMap((where) => zoneWord(model, where) ?? []) };
}
