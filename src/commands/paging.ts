import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Sender } from './context';
import { count, failure, info, type Line, link, type Listing, type Reply } from './reply';

const LINES_PER_PAGE = 15;
const LINES_PER_TURN = 1000;

export function allLines({ lines, items = [] }: Listing): Line[] {
  return [...lines, ...items.map((format) => format())];
}

/** Cuts a long reply to one page for a player, or for anyone who asked for a page. The first line heads each. */
export async function paged(full: Listing, sender: Sender): Promise<Reply> {
  const { items = [], ...rest } = full;
  const [title, ...others] = full.lines;
  const body = others.map((line) => () => line).concat(items);
  const pages = Math.max(1, Math.ceil(body.length / LINES_PER_PAGE));
  if (!title || (full.page === undefined && (pages === 1 || !sender.player))) {
    const lines = [...full.lines];
    for (const format of items) if (lines.push(format()) % LINES_PER_TURN === 0) await nextTurn();
    return { ...rest, lines };
  }
  const page = full.page ?? 1;
  if (page < 1 || page > pages) {
    return { ok: false, lines: [failure`There is no page ${page}. The list has ${count(pages, 'page')}.`] };
  }
  sender.longReply = full;
  const turn = (label: string, to: number): ReturnType<typeof info> =>
    to >= 1 && to <= pages && sender.player ? info` ${link(label, `/p page ${to}`)}` : [];
  const footer = info`Page ${page} of ${pages}${turn('[previous]', page - 1)}${turn('[next]', page + 1)}`;
  const shown = body.slice((page - 1) * LINES_PER_PAGE, page * LINES_PER_PAGE);
  return { ...rest, lines: [title, ...shown.map((format) => format()), footer] };
}
