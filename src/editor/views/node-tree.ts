import { forEach, type Steps } from '../../permissions/steps';

/** A node's line in the tree. A wildcard is the branch over the nodes that it covers. */
export interface Twig {
  readonly key: string;
  readonly depth: number;
  readonly open?: boolean;
}

const CHILDREN_SHOWN = 150;

function parentOf(key: string): string {
  const stem = key.endsWith('.*') ? key.slice(0, -2) : key;
  return `${stem.slice(0, stem.lastIndexOf('.') + 1)}*`;
}

/** Every key and every wildcard over one, by the wildcard just above it. */
export function* branchesOf(keys: Iterable<string>): Steps<Map<string, Set<string>>> {
  const branches = new Map<string, Set<string>>();
  yield* forEach(keys, (key) => {
    while (key !== '*') {
      const parent = parentOf(key);
      const siblings = branches.get(parent) ?? new Set();
      if (siblings.has(key)) break;
      branches.set(parent, siblings.add(key));
      if (siblings.size > 1) break;
      key = parent;
    }
  });
  return branches;
}

/** The lines that show while some branches are open. A long branch is cut, except for the keys to `keep`. */
export function unfold(
  branches: ReadonlyMap<string, ReadonlySet<string>>,
  open: ReadonlySet<string>,
  keep: (key: string) => boolean,
): { twigs: Twig[]; omitted: number } {
  const twigs: Twig[] = [{ key: '*', depth: 0 }];
  let omitted = 0;
  const visit = (parent: string, depth: number): void => {
    const all = [...(branches.get(parent) ?? [])].sort();
    const shown = all.filter((key, i) => i < CHILDREN_SHOWN || keep(key));
    omitted += all.length - shown.length;
    for (const key of shown) {
      twigs.push({ key, depth, open: branches.has(key) ? open.has(key) : undefined });
      if (open.has(key)) visit(key, depth + 1);
    }
  };
  visit('*', 0);
  return { twigs, omitted };
}
