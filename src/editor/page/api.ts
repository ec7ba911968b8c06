import type { Routes } from '../messages';

const TOKEN_KEY = 'zonewarden-session';
const WANTED = 0;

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

/** Trades a link for a session. It is not kept in a cookie, which would go to every port of the host. */
export async function openSession(secret: string): Promise<void> {
  sessionStorage.setItem(TOKEN_KEY, await post<string>('open', secret, {}));
}

/** A view that is opened in a new tab has no session. This waits for one from another tab of the same browser. */
export async function borrowSession(): Promise<void> {
  if (sessionStorage.getItem(TOKEN_KEY)) return;
  const tabs = new BroadcastChannel(TOKEN_KEY);
  const token = await new Promise<string>((resolve) => {
    tabs.onmessage = ({ data }) => typeof data === 'string' && resolve(data);
    tabs.postMessage(WANTED);
  });
  tabs.close();
  sessionStorage.setItem(TOKEN_KEY, token);
}

/** Offers the session to tabs that wait now or ask later, until the function that it gives is called. */
export function lendSession(): () => void {
  const tabs = new BroadcastChannel(TOKEN_KEY);
  const offer = (): void => tabs.postMessage(sessionStorage.getItem(TOKEN_KEY));
  tabs.onmessage = ({ data }) => data === WANTED && offer();
  offer();
  return () => tabs.close();
}

export function forgetSession(): void {
  sessionStorage.removeItem(TOKEN_KEY);
}

export function closeSession(): Promise<void> {
  return post('close', sessionStorage.getItem(TOKEN_KEY), {});
}
