import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Camera, panned, type Size, zoomed } from './camera';
import { Painter, type Scene } from './paint';

const KEY_PIXELS = 60;
const CLICK_PIXELS = 4;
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
  readonly onPick: (spot: Camera) => void;
}

export function MapCanvas({ scene, camera, size, onMove, onResize, onPick }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; y: number; hasMoved: boolean } | undefined>(undefined);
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
  return (
    <canvas
      ref={canvas}
      tabIndex={0}
      role="application"
      aria-label="Map. Arrow keys pan, plus and minus zoom, and Enter explains the middle."
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { x: event.clientX, y: event.clientY, hasMoved: false };
      }}
      onPointerMove={({ clientX: x, clientY: y }) => {
        const from = drag.current;
        if (!from || (!from.hasMoved && Math.hypot(x - from.x, y - from.y) < CLICK_PIXELS)) return;
        drag.current = { x, y, hasMoved: true };
        onMove((now) => panned(now, from.x - x, from.y - y));
      }}
      onPointerUp={(event) => {
        if (drag.current?.hasMoved === false) onPick(panned(camera, ...fromMiddle(event)));
        drag.current = undefined;
      }}
      onPointerCancel={() => (drag.current = undefined)}
      onWheel={(event) => {
        event.preventDefault();
        const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
        onMove((now) => zoomed(now, 2 ** (-pixels / 300), ...fromMiddle(event)));
      }}
      onKeyDown={(event) => {
        if (event.key === 'Enter') return onPick(camera);
        const move = KEY_MOVES[event.key];
        if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        onMove((now) => move(now, event.shiftKey ? now.scale : KEY_PIXELS));
      }}
    />
  );
}
