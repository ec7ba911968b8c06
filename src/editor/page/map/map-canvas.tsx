import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Column } from '../../../permissions/zones/geometry';
import type { Outline } from '../../messages';
import { type Camera, panned, type Size, zoomed } from './camera';
import { dragFrom, type Handle } from './outline';
import { Painter, type Scene } from './paint';

const KEY_PIXELS = 60;
const CLICK_PIXELS = 4;
const GRAB_PIXELS = { mouse: 10, finger: 22 };
export const ZOOM_STEP = 1.5;

const KEY_MOVES: Readonly<Record<string, (camera: Camera, pixels: number) => Camera>> = {
  ArrowLeft: (camera, pixels) => panned(camera, -pixels, 0),
  ArrowRight: (camera, pixels) => panned(camera, pixels, 0),
  ArrowUp: (camera, pixels) => panned(camera, 0, -pixels),
  ArrowDown: (camera, pixels) => panned(camera, 0, pixels),
  '+': (camera) => zoomed(camera, ZOOM_STEP),
  '=': (camera) => zoomed(camera, ZOOM_STEP),
  '-': (camera) => zoomed(camera, 1 / ZOOM_STEP),
};

interface Props {
  readonly scene: Scene;
  readonly camera: Camera;
  readonly size: Size;
  readonly onMove: (move: (camera: Camera) => Camera) => void;
  readonly onResize: (size: Size) => void;
  readonly onPick: (block: Column) => void;
  readonly onDraw: (outline: Outline) => void;
}

interface Drag {
  readonly x: number;
  readonly y: number;
  readonly hasMoved: boolean;
  /** Undefined if it pans. */
  readonly reshape?: Handle['to'];
}

const blockAt = ({ x, z }: Column): Column => ({ x: Math.floor(x), z: Math.floor(z) });

export function MapCanvas({ scene, camera, size, onMove, onResize, onPick, onDraw }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<Drag | undefined>(undefined);
  const [themeChanges, setThemeChanges] = useState(0);

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const observer = new ResizeObserver(() =>
      onResize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    const theme = matchMedia('(prefers-color-scheme: dark)');
    theme.onchange = () => setThemeChanges((changes) => changes + 1);
    return () => {
      observer.disconnect();
      theme.onchange = null;
    };
  }, []);

  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const pen = element.getContext('2d') as CanvasRenderingContext2D;
    element.width = size.width * devicePixelRatio;
    element.height = size.height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    new Painter(pen, camera, size).paint(scene);
  }, [scene, camera, size, themeChanges]);

  const fromMiddle = ({ offsetX, offsetY }: MouseEvent): [number, number] => [
    offsetX - size.width / 2,
    offsetY - size.height / 2,
  ];
  const spotOf = (event: MouseEvent): Column => panned(camera, ...fromMiddle(event));
  return (
    <canvas
      ref={canvas}
      tabIndex={0}
      role="application"
      aria-label="Map. Arrow keys pan, plus and minus zoom, and Enter clicks the middle."
      onPointerDown={(event) => {
        if (event.button !== 0 || !event.isPrimary) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        const reach = GRAB_PIXELS[event.pointerType === 'mouse' ? 'mouse' : 'finger'] / camera.scale;
        const reshape = scene.outline && dragFrom(scene.outline, spotOf(event), reach);
        drag.current = { x: event.clientX, y: event.clientY, hasMoved: false, reshape };
      }}
      onPointerMove={(event) => {
        const [from, { clientX: x, clientY: y }] = [drag.current, event];
        if (!from || !event.isPrimary) return;
        if (!from.hasMoved && Math.hypot(x - from.x, y - from.y) < CLICK_PIXELS) return;
        drag.current = { ...from, x, y, hasMoved: true };
        if (from.reshape) onDraw(from.reshape(blockAt(spotOf(event))));
        else onMove((now) => panned(now, from.x - x, from.y - y));
      }}
      onPointerUp={(event) => {
        if (!event.isPrimary) return;
        if (drag.current?.hasMoved === false && !drag.current.reshape) onPick(blockAt(spotOf(event)));
        drag.current = undefined;
      }}
      onPointerCancel={() => (drag.current = undefined)}
      onWheel={(event) => {
        event.preventDefault();
        const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
        onMove((now) => zoomed(now, 2 ** (-pixels / 300), ...fromMiddle(event)));
      }}
      onKeyDown={(event) => {
        if (event.key === 'Enter') return onPick(blockAt(camera));
        const move = KEY_MOVES[event.key];
        if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        onMove((now) => move(now, event.shiftKey ? now.scale : KEY_PIXELS));
      }}
    />
  );
}
