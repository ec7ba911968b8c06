import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { GroupSummary } from '../messages';
import { ancestry, BOX, layOut, linksOf } from './graph-layout';
import { linkTo } from './route';

/** With more, the graph is cut to the chosen group, all that it inherits from, and its direct heirs. */
const MAX_GROUPS = 16;
/** A wide graph shrinks this far, and then scrolls. */
const MIN_SCALE = 0.75;

export function GroupGraph({ groups, chosen }: { groups: readonly GroupSummary[]; chosen: string }): VNode {
  const allLinks = linksOf(groups);
  const reach = ancestry(chosen, allLinks);
  const isCrowded = groups.filter(({ builtIn }) => !builtIn).length > MAX_GROUPS;
  const links = allLinks.filter(({ from, to }) => !isCrowded || reach.has(to) || from === chosen);
  const isLinked = (name: string): boolean => links.some(({ from, to }) => from === name || to === name);
  const shown = groups
    .filter(({ name, builtIn }) => (isCrowded ? name === chosen : !builtIn) || isLinked(name))
    .map(({ name }) => name);
  const drawing = useMemo(() => layOut(shown, links), [JSON.stringify([shown, links])]);
  const { top, width, height } = drawing;
  const canvas = useRef<HTMLDivElement>(null);
  // Not scrollIntoView, which would scroll the page too.
  useEffect(() => {
    const [frame, middle] = [canvas.current, drawing.boxes.get(chosen)];
    if (!frame || !middle) return;
    const scale = frame.scrollWidth / width;
    frame.scrollTo(
      middle.x * scale - frame.clientWidth / 2,
      (middle.y - top) * scale - frame.clientHeight / 2,
    );
  }, [chosen, drawing]);
  return (
    <section class="card graph" aria-label="Inheritance">
      <div class="heading">
        <h2>{isCrowded ? `Inheritance around ${chosen}` : 'Inheritance'}</h2>
        <span class="key parent">parent of</span>
        <span class="key include">included by</span>
      </div>
      <div class="canvas" ref={canvas}>
        {shown.length === 0 && <p class="empty">Create a group, and it shows here.</p>}
        <svg
          viewBox={`0 ${top} ${width} ${height}`}
          style={{ maxWidth: `${width}px`, minWidth: `${width * MIN_SCALE}px` }}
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
          {drawing.edges.map(({ from, to, kind, path }) => (
            <path class={`link ${kind} ${reach.has(to) ? 'lit' : ''}`} d={path} marker-end="url(#arrow)">
              <title>{`${to} ${kind === 'parent' ? 'has the parent' : 'includes'} ${from}`}</title>
            </path>
          ))}
          {[...drawing.boxes].map(([name, { x, y }]) => (
            <foreignObject key={name} x={x - BOX.width / 2} y={y - BOX.height / 2} {...BOX}>
              <a
                class={reach.has(name) ? 'button lit' : 'button'}
                href={linkTo('groups', { name })}
                title={name}
                aria-current={name === chosen}
              >
                {name}
              </a>
            </foreignObject>
          ))}
        </svg>
      </div>
    </section>
  );
}
