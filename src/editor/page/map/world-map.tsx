import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { blockOf, type Place } from '../../../permissions/zones/geometry';
import type { MapArea, Question } from '../../messages';
import { useAnswer, useSession } from '../session';
import { Entry, Problem } from '../widgets';
import { type Camera, fitted, gridOver, type Size, zoomed } from './camera';
import { MapCanvas, ZOOM_STEP } from './map-canvas';

/** The shading is asked for once the map has rested this long. */
const SETTLE_MS = 120;
const NAMES_OFFERED = 30;

interface Props {
  readonly world: string;
  readonly y: number;
  readonly question: Question | undefined;
  readonly point: Place | undefined;
  readonly onPick: (point: Place) => void;
}

export function WorldMap({ world, y, question, point, onPick }: Props): VNode {
  const { online } = useSession();
  const { data: areas, error } = useAnswer('areas', { world });
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const [camera, setCamera] = useState<Camera>();
  const [rested, setRested] = useState<Camera>();
  const [search, setSearch] = useState('');
  const players = useMemo(() => online.filter((player) => player.world === world), [online]);
  const overview = (): Camera =>
    fitted([...(areas ?? []), ...players.map((player) => ({ low: player, high: player }))], size);
  useEffect(() => {
    if (!camera && areas && size.width > 0) setCamera(overview());
  }, [areas, size]);
  useEffect(() => {
    const timer = setTimeout(() => setRested(camera), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [camera]);

  const grid = rested && size.width > 0 ? { ...gridOver(rested, size), world, y } : undefined;
  const shading = useAnswer('shading', question && grid && { ...question, grid });
  const scene = useMemo(
    () => ({ areas: areas ?? [], players, y, shading: shading.data, point }),
    [areas, players, y, shading.data, point],
  );
  const found = useMemo(
    () => (areas ?? []).filter(({ name }) => name.toLowerCase().includes(search)).slice(0, NAMES_OFFERED),
    [areas, search],
  );
  const move = (how: (now: Camera) => Camera): void => setCamera((now) => now && how(now));
  const visit = (area: MapArea | undefined): void => {
    if (!area) return;
    const view = fitted([area], size);
    setCamera(zoomed(view, 1 / ZOOM_STEP));
    const height = y >= area.low.y && y <= area.high.y ? y : (area.low.y + area.high.y) / 2;
    onPick({ world, ...blockOf({ ...view, y: height }) });
  };

  return (
    <div class="map">
      <MapCanvas
        {...{ scene, size }}
        camera={camera ?? fitted([], size)}
        onMove={move}
        onResize={setSize}
        onPick={({ x, z }) => onPick({ world, ...blockOf({ x, y, z }) })}
      />
      <div class="crosshair" />
      <div class="row controls">
        <Entry
          label="Go to an area"
          placeholder="Go to an area"
          value=""
          suggestions={found.map(({ name }) => name)}
          onType={(text) => setSearch(text?.toLowerCase() ?? '')}
          onCommit={(text) => visit(areas?.find(({ name }) => name === text) ?? found[0])}
        />
        <button aria-label="Zoom in" onClick={() => move((now) => zoomed(now, ZOOM_STEP))}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => move((now) => zoomed(now, 1 / ZOOM_STEP))}>
          −
        </button>
        <button onClick={() => setCamera(overview())}>Fit</button>
      </div>
      <div class="legend">
        <Problem text={error ?? shading.error} />
        <div class="wrap small">
          {shading.data && <span class="swatch allows">Allowed</span>}
          {shading.data && <span class="swatch denies">Denied</span>}
          <span class="swatch elsewhere">At another height</span>
          <span class="swatch player">Online</span>
        </div>
      </div>
    </div>
  );
}
