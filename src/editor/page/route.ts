// What is shown is kept in the fragment, as in #/groups?name=vip. A sign-in link's fragment never starts with a slash.
import { useLayoutEffect, useState } from 'preact/hooks';

export type View = 'groups' | 'tracks' | 'players' | 'areas' | 'history';
export type Params = Readonly<Record<string, string | undefined>>;

export interface Route {
  readonly view: string;
  readonly params: Params;
}

const MOVED = 'routechange';

export function secretIn(url: string): string | undefined {
  return /^#([^/].*)/.exec(new URL(url).hash)?.[1];
}

function currentRoute(): Route {
  const [, view = '', query] = /^#\/([^?]*)\??(.*)/.exec(location.hash) ?? [];
  return { view, params: Object.fromEntries(new URLSearchParams(query)) };
}

/** Empty parameters are left out. */
export function linkTo(view: View, params: Params = {}): string {
  const query = new URLSearchParams(
    Object.entries(params).filter((pair): pair is [string, string] => !!pair[1]),
  );
  return `#/${view}${query.size > 0 ? '?' : ''}${query.toString().replace(/%3A|%2C/g, decodeURIComponent)}`;
}

/** This view, with some parameters changed. */
export function linkHere(changes: Params): string {
  const { view, params } = currentRoute();
  return linkTo(view as View, { ...params, ...changes });
}

/** A step that Back takes back. */
export function go(link: string, state: object | null = null): void {
  if (link !== location.hash) history.pushState(state, '', link);
  dispatchEvent(new Event(MOVED));
}

/** For typing, and for what has been renamed or deleted: Back has no reason to stop there. */
export function redirect(link: string): void {
  history.replaceState(history.state, '', link);
  dispatchEvent(new Event(MOVED));
}

export function openDialog(params: Params): void {
  go(linkHere(params), { isDialog: true });
}

/** Closing is the same as Back, unless the page was opened on the dialog. */
export function closeDialog(param: string): void {
  if (!currentRoute().params[param]) return;
  if ((history.state as { isDialog?: boolean } | null)?.isDialog) history.back();
  else redirect(linkHere({ [param]: undefined }));
}

/** For the top of the page, which hands it down. */
export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    const update = (): void => void (secretIn(location.href) ?? setRoute(currentRoute()));
    for (const event of ['popstate', MOVED]) addEventListener(event, update);
    return () => ['popstate', MOVED].forEach((event) => removeEventListener(event, update));
  }, []);
  return route;
}
