import type { Sender } from './context';
import { count, failure, info, link, type Reply } from './reply';

const LINES_PER_PAGE = 15;

/** Cuts a long reply to one page for a player, or for anyone who asked for a page. The first line heads each. */
export function paged(full: Reply, sender: Sender): Reply {
  const [title, ...body] = full.lines;
  const pages = Math.max(1, Math.ceil(body.length / LINES_PER_PAGE));
  if (!title || (full.page === undefined && (pages === 1 || !sender.player))) return full;
  const page = full.page ?? 1;
  if (page < 1 || page > pages) {
    return { ok: false, lines: [failure`There is no page ${page}. The list has ${count(pages, 'page')}.`] };
  }
  sender.longReply = full;
  const turn = (label: string, to: number): ReturnType<typeof info> =>
    to >= 1 && to <= pages && sender.player ? info` ${link(label, `/p page ${to}`)}` : [];
  const footer = info`Page ${page} of ${pages}${turn('[previous]', page - 1)}${turn('[next]', page + 1)}`;
  return {
    ...full,
    lines: [title, ...body.slice((page - 1) * LINES_PER_PAGE, page * LINES_PER_PAGE), footer],
  };
}
