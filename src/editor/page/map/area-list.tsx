import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { MapArea } from '../../messages';
import { moveInList } from '../keys';
import { go, linkHere, redirect } from '../route';
import { useSession } from '../session';
import { Search } from '../widgets';
import { sizeOf } from './words';

const PAGE_LENGTH = 50;
const BY_NAME = new Intl.Collator('en', { numeric: true });

export function AreaLinks({ areas }: { areas: readonly MapArea[] }): VNode {
  const { params } = useSession();
  return (
    <div class="list" onKeyDown={(event) => moveInList(event, 'a')}>
      {areas.map((area) => (
        <a key={area.zone} href={linkHere({ area: area.zone })} aria-current={area.zone === params.area}>
          <span class="name">{area.name}</span>
          <span class="muted small last">
            {area.plotOwner ? `plot of ${area.plotOwner}` : area.shape.toLowerCase()}, {sizeOf(area)}
          </span>
        </a>
      ))}
    </div>
  );
}

/** A world's areas by name, a page at a time. */
export function AreaList({ areas }: { areas: readonly MapArea[] }): VNode {
  const { find = '', page: typedPage } = useSession().params;
  const sorted = useMemo(() => areas.toSorted((a, b) => BY_NAME.compare(a.name, b.name)), [areas]);
  const found = sorted.filter(({ name, plotOwner = '' }) =>
    `${name} ${plotOwner}`.toLowerCase().includes(find.trim().toLowerCase()),
  );
  const pages = Math.ceil(found.length / PAGE_LENGTH);
  const page = Math.max(1, Math.min(pages, Math.floor(Number(typedPage)) || 1));
  const start = (page - 1) * PAGE_LENGTH;
  const shown = found.slice(start, start + PAGE_LENGTH);
  const turn = (label: string, to: number): VNode => (
    <button disabled={to < 1 || to > pages} onClick={() => redirect(linkHere({ page: String(to) }))}>
      {label}
    </button>
  );
  return (
    <>
      <div class="row">
        <Search
          label="Search areas"
          value={find}
          onInput={(text) => redirect(linkHere({ find: text, page: undefined }))}
        />
        <button class="primary" onClick={() => go(linkHere({ draw: '1', area: undefined }))}>
          Draw an area
        </button>
      </div>
      {pages > 1 && (
        <div class="row">
          <span class="muted small grow">
            {start + 1}–{start + shown.length} of {found.length}
          </span>
          {turn('Previous', page - 1)}
          {turn('Next', page + 1)}
        </div>
      )}
      <AreaLinks areas={shown} />
      {shown.length === 0 && (
        <p class="empty">{find ? 'No area has that name.' : 'This world has no area yet.'}</p>
      )}
    </>
  );
}
