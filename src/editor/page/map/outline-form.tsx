import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Column, type Shape, SHAPES } from '../../../permissions/zones/geometry';
import type { MapArea, Outline } from '../../messages';
import { linkHere, redirect } from '../route';
import { useSession } from '../session';
import { Entry, Field } from '../widgets';
import { FULL_HEIGHT, regionOf, withShape } from './outline';
import { sizeOf } from './words';

interface Props {
  readonly world: string;
  /** Undefined for a new one. */
  readonly area: MapArea | undefined;
  readonly outline: Outline;
  readonly onChange: (outline: Outline) => void;
}

function hintFor({ shape, points }: Outline): string {
  if (shape === 'POLYGON') return 'Click the map to add a point. Drag a point to move it.';
  if (points.length === 0) return 'Drag on the map from corner to corner, or type the corners.';
  return 'Drag a handle to resize it, or the middle one to move it.';
}

export function OutlineForm({ world, area, outline, onChange }: Props): VNode {
  const { stage, act } = useSession();
  const [name, setName] = useState('');
  const { shape, points, bottom, top } = outline;
  const isPolygon = shape === 'POLYGON';
  const region = regionOf(outline);
  const number = (
    label: string,
    value: number | undefined,
    set: (value: number) => Partial<Outline>,
  ): VNode => (
    <Entry
      label={label}
      isNumber
      value={String(value ?? '')}
      onCommit={(text) =>
        /^\s*[-+]?\d{1,8}\s*$/.test(text)
          ? onChange({ ...outline, ...set(Number(text)) })
          : act(() => Promise.reject(new Error(`${label} must be a whole number of at most 8 digits.`)))
      }
    />
  );
  const point = (label: string, index: number): VNode => {
    const all: readonly Column[] =
      isPolygon || points.length > 0 ? points : [0, 0].map(() => ({ x: 0, z: 0 }));
    return (
      <Field label={label}>
        {(['x', 'z'] as const).map((axis) => (
          <label class="row muted">
            {axis}
            {number(`${label} ${axis}`, points[index]?.[axis], (value) => ({
              points: all.with(index, { ...(all[index] as Column), [axis]: value }),
            }))}
          </label>
        ))}
        {isPolygon && (
          <button
            class="quiet"
            aria-label={`Remove point ${index + 1}`}
            onClick={() => onChange({ ...outline, points: points.toSpliced(index, 1) })}
          >
            ×
          </button>
        )}
      </Field>
    );
  };
  const leave = (zone = area?.zone): void => redirect(linkHere({ draw: undefined, area: zone }));
  const submit = (): Promise<boolean> =>
    area
      ? stage({ kind: 'areaRedefine', area: area.zone, outline }, leave)
      : stage({ kind: 'areaDefine', name: name.trim(), world, outline }, () => leave(name.trim()));
  return (
    <>
      <h1>{area ? `Resize ${area.name}` : 'New area'}</h1>
      <p class="muted">{hintFor(outline)}</p>
      {!area && (
        <Field label="Name">
          <input
            class="grow"
            aria-label="Name"
            spellcheck={false}
            autocapitalize="off"
            value={name}
            onInput={({ currentTarget }) => setName(currentTarget.value)}
          />
        </Field>
      )}
      <Field label="Shape">
        <select
          aria-label="Shape"
          value={shape}
          onChange={({ currentTarget }) => onChange(withShape(outline, currentTarget.value as Shape))}
        >
          {SHAPES.map((each) => (
            <option value={each}>{each.toLowerCase()}</option>
          ))}
        </select>
        {region && <span class="muted small">{sizeOf(region)}</span>}
      </Field>
      {!isPolygon && ['From', 'To'].map(point)}
      <Field label="Heights">
        <label class="row muted">y{number('Bottom', bottom, (value) => ({ bottom: value }))}</label>
        <label class="row muted">to{number('Top', top, (value) => ({ top: value }))}</label>
        {(bottom > FULL_HEIGHT.bottom || top < FULL_HEIGHT.top) && (
          <button onClick={() => onChange({ ...outline, ...FULL_HEIGHT })}>Full height</button>
        )}
      </Field>
      <div class="wrap">
        <button
          class="primary"
          disabled={points.length < (isPolygon ? 3 : 2) || (!area && !name.trim())}
          onClick={() => void submit()}
        >
          {area ? 'Set outline' : 'Create area'}
        </button>
        <button disabled={!region} onClick={() => onChange({ ...outline, points: [] })}>
          Draw again
        </button>
        <button onClick={() => leave()}>Cancel</button>
      </div>
      {isPolygon && points.map((_, index) => point(`Point ${index + 1}`, index))}
    </>
  );
}
