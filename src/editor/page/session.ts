import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { Edit, Pulse, Routes } from '../messages';
import { ask } from './api';
import type { Params } from './route';

export interface Session extends Pulse {
  /** Those of the page's address. */
  readonly params: Params;
  /** Sends a request that changes something, and then has every view look again. False if it was refused. */
  act(request: () => Promise<unknown>, success?: string, then?: () => void): Promise<boolean>;
  /** `then` runs just as the views learn of the edit, so that none asks about a name that is gone. */
  stage(edit: Edit, then?: () => void): Promise<boolean>;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}

export interface Answer<T> {
  readonly data?: T;
  readonly error?: string;
  /** A newer answer is on its way. */
  readonly isStale: boolean;
}

/**
 * A route's answer, kept up to date with the request and the rules. The last answer stays while the next is on its
 * way, and only one is asked for at a time, so typing or panning cannot flood the server.
 */
export function useAnswer<Name extends keyof Routes>(
  route: Name,
  request: Routes[Name][0] | undefined,
): Answer<Routes[Name][1]> {
  const { revision } = useSession();
  const [answer, setAnswer] = useState<{ data?: Routes[Name][1]; error?: string; key?: string }>({});
  const key = JSON.stringify([route, request, revision]);
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    if (!request) return setAnswer({ key });
    let isWanted = true;
    queue.current = queue.current.then(async () => {
      if (!isWanted) return;
      const next = await ask(route, request).then(
        (data) => ({ data }),
        (error: Error) => ({ error: error.message }),
      );
      if (isWanted) setAnswer({ ...next, key });
    });
    return () => void (isWanted = false);
  }, [key]);
  return { data: answer.data, error: answer.error, isStale: answer.key !== key };
}
