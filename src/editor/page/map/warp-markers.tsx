import type { VNode } from 'preact';
import type { Routes } from '../../messages';
import type { Camera, Size } from './camera';

interface Props {
  readonly warps: Routes['warps'][1];
  readonly camera: Camera;
  readonly size: Size;
}

/** Laid over the canvas, which still gets every click and drag. */
export function WarpMarkers({ warps, camera, size }: Props): VNode | null {
  const markers = warps
    .map(({ name, x, z }) => ({
      name,
      left: size.width / 2 + (x - camera.x) * camera.scale,
      top: size.height / 2 + (z - camera.z) * camera.scale,
    }))
    .filter(({ left, top }) => left >= 0 && left <= size.width && top >= 0 && top <= size.height);
  if (markers.length === 0) return null;
  return (
    <ul class="warps" aria-label="Warps">
      {markers.map(({ name, left, top }) => (
        <li key={name} style={{ left: `${left}px`, top: `${top}px` }}>
          {name}
        </li>
      ))}
    </ul>
  );
}
