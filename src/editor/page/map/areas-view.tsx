import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Column, contains, formatPoint } from '../../../permissions/zones/geometry';
import { OVERWORLD, worldKey } from '../../../permissions/zones/worlds';
import type { MapArea, Outline, Question } from '../../messages';
import { go, linkHere, type Params } from '../route';
import { useAnswer, useSession } from '../session';
import { Problem } from '../widgets';
import { named } from '../words';
import { AreaLinks, AreaList } from './area-list';
import { AreaPanel } from './area-panel';
import { MapToolbar } from './map-toolbar';
import { BLANK, outlineOf, withPoint } from './outline';
import { OutlineForm } from './outline-form';
import { Why } from './why';
import { WorldMap } from './world-map';

const SEA_LEVEL = 64;
const AREAS_AT_A_POINT = 50;
const NO_AREAS: readonly MapArea[] = [];

function columnIn({ at = '' }: Params): Column | undefined {
  const [, x, z] = /^(-?\d{1,8}),(-?\d{1,8})$/.exec(at) ?? [];
  return x ? { x: Number(x), z: Number(z) } : undefined;
}

/** With none given, one that the chosen area reaches. */
function heightIn({ y = '' }: Params, area: MapArea | undefined): number {
  if (/^-?\d{1,8}$/.test(y)) return Number(y);
  const misses = area && (area.low.y > SEA_LEVEL || area.high.y < SEA_LEVEL);
  return misses ? Math.floor((area.low.y + area.high.y) / 2) : SEA_LEVEL;
}

function WorldView({ world }: { world: string }): VNode {
  const { sees, params } = useSession();
  const { data, error, isStale } = useAnswer('areas', { world });
  const areas = data ?? NO_AREAS;
  const area = params.area
    ? (areas.find(({ zone }) => zone === params.area) ?? named(areas, params.area))
    : undefined;
  const y = heightIn(params, area);
  const column = columnIn(params);
  const point = column && { ...column, y, world };
  const kind = params.as === 'group' || !sees.includes('players') ? 'group' : 'user';
  const asked: Question = {
    who: { kind, name: params.who ?? '' },
    node: params.node ?? 'fe.protection.break.*',
  };
  const question = params.who ? asked : undefined;

  // A drawing belongs to one visit of the form.
  const visit = params.draw && data && (area || !params.area) ? params : undefined;
  const [drawn, setDrawn] = useState<{ area?: string; outline: Outline; isFresh: boolean }>();
  if (drawn && (!visit || drawn.area !== params.area)) setDrawn(undefined);
  const outline = visit && (drawn?.outline ?? (area ? outlineOf(area) : BLANK));
  const draw = (next: Outline): void =>
    setDrawn({
      area: params.area,
      outline: next,
      isFresh: (drawn?.isFresh ?? !area) || next.points.length === 0,
    });

  const areasAt = ({ x, z }: Column): MapArea[] =>
    areas.filter((each) => contains(each, x, y, z)).slice(0, AREAS_AT_A_POINT);
  const pick = ({ x, z }: Column): void => {
    if (outline?.shape === 'POLYGON') draw(withPoint(outline, { x, z }, drawn?.isFresh ?? !area));
    if (outline) return;
    const chosen = question ? undefined : areasAt({ x, z })[0];
    go(linkHere({ at: `${x},${z}`, area: chosen?.zone, y: y === SEA_LEVEL ? params.y : String(y) }));
  };

  const panel = (): VNode | undefined => {
    if (outline) return <OutlineForm {...{ world, area, outline }} onChange={draw} />;
    if (!params.area && !point) return data && <AreaList areas={areas} />;
    const here = point ? areasAt(point) : [];
    const others = here.filter((each) => each !== area);
    return (
      <>
        <a class="back" href={linkHere({ area: undefined, at: undefined })}>
          All areas
        </a>
        {area && others.length > 0 && (
          <p class="wrap small">
            <span class="muted">Also at that point:</span>
            {others.map(({ zone, name }) => (
              <a href={linkHere({ area: zone })}>{name}</a>
            ))}
          </p>
        )}
        {area && <AreaPanel key={area.zone} {...{ area, question }} />}
        {params.area && !area && !isStale && (
          <p class="empty">This world has no area called “{params.area}”.</p>
        )}
        {point && !params.area && (
          <>
            <h1>At {formatPoint(point)}</h1>
            {question && <Why key={JSON.stringify([point, question])} at={point} question={question} />}
            <h3>{here.length > 0 ? 'Areas here, strongest first' : 'No area to show here'}</h3>
            <AreaLinks areas={here} />
          </>
        )}
      </>
    );
  };
  return (
    <main class="atlas">
      <MapToolbar {...{ world, y }} question={asked} />
      <WorldMap
        {...{ world, y, question, point, outline }}
        areas={data}
        chosen={area}
        onPick={pick}
        onDraw={draw}
      />
      <aside key={params.area} aria-label="Areas">
        <Problem text={error} />
        {panel()}
      </aside>
    </main>
  );
}

export function AreasView(): VNode {
  const world = worldKey(useSession().params.world ?? OVERWORLD);
  return <WorldView key={world} world={world} />;
}
