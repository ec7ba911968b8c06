import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Bounds, Column, Place } from '../../../permissions/zones/geometry';
import type { MapArea, Outline, Question } from '../../messages';
import { useAnswer, useSession } from '../session';
import { Problem } from '../widgets';
import { type Camera, fitted, gridOver, type Size, zoomed } from './camera';
import { MapCanvas, ZOOM_STEP } from './map-canvas';
import { regionOf } from './outline';
import { WarpMarkers } from './warp-markers';

/** The shading is asked for once the map has rested this long. */
const SETTLE_MS = 120;

interface Props {
  readonly world: string;
  readonly areas: readonly MapArea[] | undefined;
  readonly chosen: MapArea | undefined;
  readonly y: number;
  readonly question: Question | undefined;
  readonly point: Place | undefined;
  /** Set while an area is drawn or resized. */
  readonly outline: Outline | undefined;
  readonly onPick: (block: Column) => void;
  readonly onDraw: (outline: Outline) => void;
}

export function WorldMap({
  world,
  areas,
  chosen,
  y,
  question,
  point,
  outline,
  onPick,
  onDraw,
}: Props): VNode {
  const { online } = useSession();
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const [camera, setCamera] = useState<Camera>();
  const [rested, setRested] = useState<Camera>();
  const players = useMemo(() => online.filter((player) => player.world === world), [online]);
  const { data: warps = [], isStale: awaitsWarps } = useAnswer('warps', { world });
  const overview = (): Camera =>
    fitted([...(areas ?? []), ...[...players, ...warps].map((spot) => ({ low: spot, high: spot }))], size);
  const closeUp = (bounds: Bounds): Camera => zoomed(fitted([bounds], size), 1 / ZOOM_STEP);
  const drawn = outline && regionOf(outline);
  const isReady = areas !== undefined && size.width > 0 && (camera !== undefined || !awaitsWarps);
  useEffect(() => {
    if (!isReady) return;
    // An area that was clicked on the map is in sight already.
    if (chosen && !(camera && point)) setCamera(closeUp(chosen));
    else if (!camera) setCamera(overview());
  }, [isReady, chosen?.zone]);
  useEffect(() => {
    const timer = setTimeout(() => setRested(camera), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [camera]);

  const grid = rested && size.width > 0 ? { ...gridOver(rested, size), world, y } : undefined;
  const shading = useAnswer('shading', question && grid && { ...question, grid });
  const scene = useMemo(
    () => ({ areas: areas ?? [], players, y, shading: shading.data, point, chosen, outline }),
    [areas, players, y, shading.data, point?.x, point?.z, chosen, outline],
  );
  const move = (how: (now: Camera) => Camera): void => setCamera((now) => now && how(now));

  return (
    <div class="map">
      <MapCanvas
        {...{ scene, size, onPick, onDraw }}
        camera={camera ?? fitted([], size)}
        onMove={move}
        onResize={setSize}
      />
      <div class="crosshair" />
      {camera && <WarpMarkers {...{ warps, camera, size }} />}
      <div class="row controls">
        <button aria-label="Zoom in" onClick={() => move((now) => zoomed(now, ZOOM_STEP))}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => move((now) => zoomed(now, 1 / ZOOM_STEP))}>
          −
        </button>
        <button onClick={() => setCamera(drawn ? closeUp(drawn) : overview())}>Fit</button>
      </div>
      <div class="legend">
        <Problem text={shading.error} />
        <div class="wrap small">
          {shading.data && <span class="swatch allows">Allowed</span>}
          {shading.data && <span class="swatch denies">Denied</span>}
          <span class="swatch elsewhere">At another height</span>
          {players.length > 0 && <span class="swatch player">Online</span>}
          {warps.length > 0 && <span class="swatch warp">Warp</span>}
        </div>
      </div>
    </div>
  );
}
