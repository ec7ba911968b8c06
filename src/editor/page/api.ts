import type { Routes } from '../messages';

const TOKEN_KEY = 'zonewarden-session';

export class ApiError extends Error {
  constructor(
    /** 0 when the server cannot be reached. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

async function post<T>(route: string, token: string | null, request: object): Promise<T> {
  const response = await fetch(`api/${route}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${token ?? ''}` },
    body: JSON.stringify(request),
  }).catch(() => {
    throw new ApiError(0, 'Zonewarden cannot be reached.');
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw new ApiError(response.status, (answer as { error: string }).error);
  return answer as T;
}

export function ask<Name extends keyof Routes>(
  route: Name,
  request: Routes[Name][0],
): Promise<Routes[Name][1]> {
  return post(route, sessionStorage.getItem(TOKEN_KEY), request);
}

/** Trades the link for a session, which this tab alone keeps. A cookie would go to every port of the host. */
export async function openSession(): Promise<void> {
  const link = location.hash.slice(1);
  if (!link) return;
  history.replaceState(null, '', location.pathname);
  sessionStorage.setItem(TOKEN_KEY, await post<string>('open', link, {}));
}

export async function closeSession(): Promise<void> {
  await post('close', sessionStorage.getItem(TOKEN_KEY), {});
  sessionStorage.removeItem(TOKEN_KEY);
}
