import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { GroupList } from '../messages';
import { ancestry, layOut, type Link, linksOf, type Slot } from './graph-layout';

const [WIDTH, HEIGHT, GAP_X, GAP_Y, MARGIN] = [98, 32, 34, 16, 16];
/** With more, the graph is cut to the chosen group, all that it inherits from, and its direct heirs. */
const MAX_GROUPS = 16;

function cornerOf({ column, row }: Slot): [x: number, y: number] {
  return [MARGIN + column * (WIDTH + GAP_X), MARGIN + row * (HEIGHT + GAP_Y)];
}

function pathOf(from: Slot, to: Slot): string {
  const [[x1, y1], [x2, y2]] = [cornerOf(from), cornerOf(to)];
  const [middle, half] = [WIDTH / 2, HEIGHT / 2];
  // A link that goes back, or past a neighbour in its row, runs in the gap over the boxes.
  if (to.column <= from.column || (to.column > from.column + 1 && to.row === from.row))
    return `M${x1 + middle} ${y1}V${y1 - GAP_Y * 0.7}L${x2 + middle} ${y2 - GAP_Y * 0.7}V${y2 - 1}`;
  const [start, bend] = [x1 + WIDTH, x1 + WIDTH + GAP_X * 0.4];
  return `M${start} ${y1 + half}C${bend} ${y1 + half} ${bend} ${y2 + half} ${start + GAP_X - 8} ${y2 + half}H${x2 - 1}`;
}

export function GroupGraph(props: GroupList & { chosen: string; onChoose: (name: string) => void }): VNode {
  const { groups, tracks, chosen } = props;
  const allLinks = linksOf(groups);
  const reach = ancestry(chosen, allLinks);
  const isCrowded = groups.filter(({ builtIn }) => !builtIn).length > MAX_GROUPS;
  const links = allLinks.filter(({ from, to }) => !isCrowded || reach.has(to) || from === chosen);
  const isLinked = (name: string): boolean => links.some(({ from, to }) => from === name || to === name);
  const shown = groups
    .filter(({ name, builtIn }) => (isCrowded ? name === chosen : !builtIn) || isLinked(name))
    .map(({ name }) => name);
  const slots = layOut([...shown.filter(isLinked), ...shown.filter((name) => !isLinked(name))], links);
  const corners = [...slots.values()].map(cornerOf);
  const canvas = useRef<HTMLDivElement>(null);
  useEffect(() => {
    canvas.current
      ?.querySelector('[aria-pressed=true]')
      ?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [chosen]);
  const line = ({ from, to, kind }: Link): VNode => (
    <path
      class={`link ${kind} ${reach.has(to) ? 'lit' : ''}`}
      d={pathOf(slots.get(from) as Slot, slots.get(to) as Slot)}
      marker-end="url(#arrow)"
    />
  );
  return (
    <section class="card graph" aria-label="Inheritance">
      <div class="heading">
        <h2>{isCrowded ? `Inheritance around ${chosen}` : 'Inheritance'}</h2>
        <span class="key parent">parent of</span>
        <span class="key include">included by</span>
      </div>
      <div class="canvas" ref={canvas}>
        {slots.size === 0 && <p class="empty">Create a group, and it shows here.</p>}
        <svg
          width={Math.max(0, ...corners.map(([x]) => x + WIDTH + MARGIN))}
          height={Math.max(0, ...corners.map(([, y]) => y + HEIGHT + MARGIN))}
        >
          <marker
            id="arrow"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="5"
            markerHeight="5"
            orient="auto"
          >
            <path d="M0 0L8 4L0 8z" fill="context-stroke" />
          </marker>
          {links.map(line)}
          {[...slots].map(([name, slot]) => {
            const [x, y] = cornerOf(slot);
            return (
              <foreignObject key={name} x={x} y={y} width={WIDTH} height={HEIGHT}>
                <button
                  class={reach.has(name) ? 'lit' : ''}
                  title={name}
                  aria-pressed={name === chosen}
                  onClick={() => props.onChoose(name)}
                >
                  {name}
                </button>
              </foreignObject>
            );
          })}
        </svg>
      </div>
      {tracks.map((track) => (
        <p class="muted small">
          Track <b>{track.name}</b>: {track.groups.join(' → ')}
        </p>
      ))}
    </section>
  );
}
