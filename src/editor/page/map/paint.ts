import type { Point, Region } from '../../../permissions/zones/geometry';
import type { MapArea, Outline, Pulse, Shading } from '../../messages';
import type { Camera, Size } from './camera';
import { maskOf } from './mask';
import { handlesOf, regionOf } from './outline';

export interface Scene {
  /** In the order that they are asked. */
  readonly areas: readonly MapArea[];
  readonly players: Pulse['online'];
  readonly y: number;
  readonly shading?: Shading;
  readonly point?: Point;
  readonly chosen?: Region;
  readonly outline?: Outline;
}

const GRID_PIXELS = 70;
const MAX_LABELS = 120;
/** Smaller than this many pixels, an area is drawn as a speck. */
const SPECK = 5;

/** One frame of the map. */
export class Painter {
  private readonly styles: CSSStyleDeclaration;
  private readonly labels: DOMRect[] = [];

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly size: Size,
  ) {
    this.styles = getComputedStyle(pen.canvas);
  }

  paint({ areas, players, y, shading, point, chosen, outline }: Scene): void {
    const { pen, size } = this;
    pen.clearRect(0, 0, size.width, size.height);
    pen.font = `600 12px ${this.styles.fontFamily}`;
    pen.lineJoin = 'round';
    if (shading) this.shade(shading);
    this.grid();
    const visible = areas.filter(({ low, high }) => {
      const isAcross = this.left(high.x + 1) >= 0 && this.left(low.x) <= size.width;
      return isAcross && this.top(high.z + 1) >= 0 && this.top(low.z) <= size.height;
    });
    this.areas(visible, y, shading !== undefined);
    const stressed = outline ? regionOf(outline) : chosen;
    if (stressed) this.stress(stressed, this.color(outline ? 'map-player' : 'accent'));
    for (const player of players) this.player(player);
    for (const area of visible) this.areaName(area);
    if (outline) this.handles(outline);
    else if (point) this.marker(point);
  }

  private color(name: string): string {
    return this.styles.getPropertyValue(`--${name}`).trim();
  }

  private left(x: number): number {
    return (x - this.camera.x) * this.camera.scale + this.size.width / 2;
  }

  private top(z: number): number {
    return (z - this.camera.z) * this.camera.scale + this.size.height / 2;
  }

  private shade(shading: Shading): void {
    const cell = shading.step * this.camera.scale;
    const mask = maskOf(shading, [this.color('map-allowed'), this.color('map-denied')]);
    this.pen.imageSmoothingEnabled = false;
    this.pen.drawImage(
      mask,
      this.left(shading.x),
      this.top(shading.z),
      shading.columns * cell,
      shading.rows * cell,
    );
  }

  private grid(): void {
    const { pen, camera, size } = this;
    const step = 2 ** Math.max(0, Math.ceil(Math.log2(GRID_PIXELS / camera.scale)));
    const first = (middle: number, pixels: number): number =>
      Math.ceil((middle - pixels / 2 / camera.scale) / step) * step;
    const [line, text] = [this.color('map-grid'), this.color('muted')];
    const rule = (value: number, box: [number, number, number, number], x: number, y: number): void => {
      pen.fillStyle = line;
      pen.fillRect(...box);
      pen.fillStyle = text;
      pen.fillText(String(value), x, y);
    };
    pen.save();
    pen.font = `10px ${this.styles.fontFamily}`;
    for (let x = first(camera.x, size.width); this.left(x) < size.width; x += step)
      rule(x, [Math.round(this.left(x)), 0, 1, size.height], this.left(x) + 4, 12);
    for (let z = first(camera.z, size.height); this.top(z) < size.height; z += step)
      rule(z, [0, Math.round(this.top(z)), size.width, 1], 4, this.top(z) - 4);
    pen.restore();
  }

  /** Fills are see-through, so overlaps are darker. An area that misses the height is only dashed. */
  private areas(areas: readonly MapArea[], y: number, isShaded: boolean): void {
    const { pen } = this;
    const { scale } = this.camera;
    const plain = this.color(isShaded ? 'map-outline' : 'accent');
    const ofPlots = isShaded ? plain : this.color('map-plot');
    pen.lineWidth = 1;
    for (const area of areas) {
      const { low, high } = area;
      pen.fillStyle = pen.strokeStyle = area.plotOwner ? ofPlots : plain;
      const [width, height] = [(high.x - low.x + 1) * scale, (high.z - low.z + 1) * scale];
      const isAtHeight = y >= low.y && y <= high.y;
      if (Math.max(width, height) < SPECK) {
        pen.globalAlpha = isShaded || !isAtHeight ? 0.15 : 0.55;
        pen.fillRect(this.left(low.x), this.top(low.z), Math.max(width, 1), Math.max(height, 1));
        continue;
      }
      this.outline(area);
      pen.globalAlpha = isShaded ? 0.04 : 0.13;
      if (isAtHeight) pen.fill('evenodd');
      // Many small outlines at full strength would hide the shading.
      pen.globalAlpha = Math.min(0.8, 0.15 + (width + height) / 120);
      // Dashing an outline that is millions of pixels long would stall the page.
      pen.setLineDash(isAtHeight || width + height > 20_000 ? [] : [4, 4]);
      pen.stroke();
    }
    pen.setLineDash([]);
    pen.globalAlpha = 1;
  }

  private stress(region: Region, color: string): void {
    const { pen } = this;
    this.outline(region);
    pen.strokeStyle = color;
    pen.lineWidth = 3;
    pen.stroke();
  }

  private handles(outline: Outline): void {
    const { pen } = this;
    pen.fillStyle = this.color('surface');
    pen.strokeStyle = this.color('map-player');
    pen.lineWidth = 2;
    for (const { x, z } of handlesOf(outline)) {
      pen.fillRect(this.left(x) - 5, this.top(z) - 5, 10, 10);
      pen.strokeRect(this.left(x) - 5, this.top(z) - 5, 10, 10);
    }
  }

  private outline({ shape, low, high, points }: Region): void {
    const { pen, camera } = this;
    const [width, height] = [(high.x - low.x + 1) * camera.scale, (high.z - low.z + 1) * camera.scale];
    const [left, top] = [this.left(low.x), this.top(low.z)];
    // A round area reaches the middles of its outermost blocks.
    const radius = (length: number): number => Math.max(length - this.camera.scale, length / 2) / 2;
    pen.beginPath();
    if (points) for (const { x, z } of points) pen.lineTo(this.left(x + 0.5), this.top(z + 0.5));
    else if (shape === 'BOX') pen.rect(left, top, width, height);
    else pen.ellipse(left + width / 2, top + height / 2, radius(width), radius(height), 0, 0, 2 * Math.PI);
    pen.closePath();
  }

  private areaName({ name: own, plotOwner, shape, low, high }: MapArea): void {
    const name = !plotOwner || own.startsWith(`${plotOwner}-`) ? own : `${own} (${plotOwner})`;
    const [left, right] = [Math.max(this.left(low.x), 0), Math.min(this.left(high.x + 1), this.size.width)];
    const [top, bottom] = [Math.max(this.top(low.z), 10), Math.min(this.top(high.z + 1), this.size.height)];
    if (right - left < 30 || bottom - top < 18 || this.labels.length >= MAX_LABELS) return;
    const { width } = this.pen.measureText(name);
    if (width + 6 > right - left) return;
    const isRoomy = shape === 'BOX' && bottom - top > 60 && right - left > width + 40;
    const spots = [isRoomy ? top + 16 : (top + bottom) / 2 + 4, top + 30, bottom - 10];
    spots.some((y) => this.label(name, isRoomy ? left + 7 : (left + right - width) / 2, y));
  }

  /** False if it would cover another. */
  private label(text: string, x: number, y: number): boolean {
    const { pen } = this;
    const box = new DOMRect(x - 2, y - 12, pen.measureText(text).width + 4, 16);
    const covers = (other: DOMRect): boolean =>
      box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom;
    if (this.labels.some(covers)) return false;
    this.labels.push(box);
    pen.lineWidth = 3;
    pen.strokeStyle = this.color('map-halo');
    pen.fillStyle = this.color('text');
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
    return true;
  }

  private player({ name, x, z }: Pulse['online'][number]): void {
    const { pen } = this;
    pen.beginPath();
    pen.arc(this.left(x), this.top(z), 5.5, 0, 2 * Math.PI);
    pen.fillStyle = this.color('map-player');
    pen.strokeStyle = this.color('surface');
    pen.lineWidth = 2;
    pen.fill();
    pen.stroke();
    this.label(name, this.left(x) + 9, this.top(z) + 4);
  }

  private marker({ x, z }: Point): void {
    const { pen } = this;
    const [left, top] = [this.left(x + 0.5), this.top(z + 0.5)];
    pen.beginPath();
    pen.arc(left, top, 7, 0, 2 * Math.PI);
    for (const [right, down] of [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ] as const) {
      pen.moveTo(left + right * 4, top + down * 4);
      pen.lineTo(left + right * 12, top + down * 12);
    }
    pen.strokeStyle = this.color('text');
    pen.lineWidth = 2;
    pen.stroke();
  }
}
