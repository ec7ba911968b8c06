import { Graph, layout } from '@dagrejs/dagre';
import type { GroupSummary } from '../messages';

export const BOX = { width: 98, height: 32 } as const;

export interface Link {
  readonly from: string;
  readonly to: string;
  readonly kind: 'parent' | 'include';
}

export interface Pixel {
  readonly x: number;
  readonly y: number;
}

export interface Drawing {
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The middle of each group's box. */
  readonly boxes: ReadonlyMap<string, Pixel>;
  readonly edges: readonly (Link & { readonly path: string })[];
}

const SPACING = { rankdir: 'LR', ranksep: 44, nodesep: 16, edgesep: 12, marginx: 14, marginy: 14 } as const;
const MARGIN = BOX.height / 2 + SPACING.marginy;
/** The straight end of an edge, which holds its arrow. */
const STUB = 7;

export function linksOf(groups: readonly GroupSummary[]): Link[] {
  const names = new Set(groups.map(({ name }) => name));
  return groups
    .flatMap(({ name: to, parents, includes }): Link[] => [
      ...parents.map((from) => ({ from, to, kind: 'parent' as const })),
      ...includes.map((from) => ({ from, to, kind: 'include' as const })),
    ])
    .filter(({ from, to }) => names.has(from) && from !== to);
}

/**
 * dagre keeps a lane free for an edge in each column that it passes, but its straight lines between lanes cut the
 * corners of boxes. So the path runs level through each column, and bends only in the gaps between them.
 */
function pathOf(from: Pixel, lanes: readonly Pixel[], to: Pixel): string {
  const way = Math.sign(to.x - from.x);
  const half = (way * BOX.width) / 2;
  let { x, y } = { x: from.x + half, y: from.y };
  let path = `M${x} ${y}`;
  for (const next of [...lanes, to]) {
    const entry = next.x - half - way * STUB;
    const bend = (x + entry) / 2;
    [path, x] = [
      `${path}C${bend} ${y} ${bend} ${next.y} ${entry} ${next.y}`,
      next.x + (next === to ? -half : half),
    ];
    [path, y] = [`${path}H${x}`, next.y];
  }
  return path;
}

/** Each group goes to the right of all that it inherits from, but for one link of each circle. */
export function layOut(names: readonly string[], links: readonly Link[]): Drawing {
  const graph = new Graph().setGraph({ ...SPACING });
  // dagre keys plain objects by id, and a group can be called "constructor".
  const idOf = (name: string): string => `g${names.indexOf(name)}`;
  for (const name of names) graph.setNode(idOf(name), { ...BOX });
  // Links between the same two groups share a lane: dagre can fail on parallel edges.
  const laid = links.map(({ from, to }) => {
    const isReversed = graph.hasEdge(idOf(to), idOf(from));
    if (!isReversed) graph.setEdge(idOf(from), idOf(to), {});
    return isReversed;
  });
  if (names.length > 0) layout(graph);
  const middleOf = (name: string): Pixel => graph.node(idOf(name)) as Pixel;
  const columns = new Set(names.map((name) => middleOf(name).x));
  const edges = links.map((link, index) => {
    const ends = [idOf(link.from), idOf(link.to)] as const;
    const { points } = (laid[index] ? graph.edge(ends[1], ends[0]) : graph.edge(...ends)) as {
      points: Pixel[];
    };
    const lanes = points.slice(1, -1).filter(({ x }) => columns.has(x));
    return {
      ...link,
      path: pathOf(middleOf(link.from), laid[index] ? lanes.reverse() : lanes, middleOf(link.to)),
    };
  });
  // dagre's own measure leaves out the lanes.
  const lanes = graph.edges().flatMap((edge) => (graph.edge(edge) as { points: Pixel[] }).points);
  const all = [...names.map(middleOf), ...lanes];
  const top = Math.min(MARGIN, ...all.map(({ y }) => y)) - MARGIN;
  const height = Math.max(0, ...all.map(({ y }) => y + MARGIN)) - top;
  const { width = 0 } = graph.graph() as { width?: number };
  return { top, width, height, boxes: new Map(names.map((name) => [name, middleOf(name)])), edges };
}

/** A group, and all whose rules reach it. */
export function ancestry(name: string, links: readonly Link[]): Set<string> {
  const found = new Set([name]);
  for (const each of found) for (const { from, to } of links) if (to === each) found.add(from);
  return found;
}
