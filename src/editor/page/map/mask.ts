import type { Shading } from '../../messages';

const masks = new WeakMap<Shading, { colors: string; image: HTMLCanvasElement }>();

/** One pixel a cell. */
export function maskOf(shading: Shading, colors: readonly [string, string]): HTMLCanvasElement {
  const known = masks.get(shading);
  if (known?.colors === colors.join()) return known.image;
  const { columns, rows, runs } = shading;
  const pixels = new ImageData(columns, rows);
  const words = new Uint32Array(pixels.data.buffer);
  const [allowed = 0, denied = 0] = colors.map((hex) => {
    const bytes = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    return new Uint32Array(Uint8Array.of(...bytes, 255).buffer)[0];
  });
  let start = 0;
  for (const [i, length] of runs.entries()) words.fill(i % 2 ? denied : allowed, start, (start += length));
  const image = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  image.getContext('2d')?.putImageData(pixels, 0, 0);
  masks.set(shading, { colors: colors.join(), image });
  return image;
}
