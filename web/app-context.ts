/** What every screen needs: the words, a way to load, and a way to act and say how it went. */

import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { ChangedWatch, Patch } from '../bot/api/schemas.js';
import type { WebAppWords } from '../bot/wording/web-app.js';
import { ApiError, call } from './api.js';

export interface Notice {
  text: string;
  isError?: boolean;
  /** The body for the API's undo. */
  undo?: object;
}

export interface App {
  words: WebAppWords;
  /** Counts up after each action, and all that is shown is then loaded again. */
  version: number;
  /** Shows the notice that the action gives, or its error. True if it has worked. */
  act: (action: () => Promise<Notice | undefined>) => Promise<boolean>;
}

export const AppContext = createContext<App | undefined>(undefined);

export function useApp(): App {
  const app = useContext(AppContext);
  if (!app) throw new Error('There is no AppContext');
  return app;
}

export const errorText = (error: unknown, { offline }: WebAppWords): string =>
  error instanceof ApiError && error.status > 0 ? error.message : offline;

const [POLL_MS, MAX_POLL_MS] = [500, 15_000];

interface Loaded<T> {
  data?: T;
  error?: unknown;
}

/** Polls with a growing delay while `isPending`. A new `key` also reloads. */
export function useLoaded<T>(
  path: string,
  { isPending, key }: { isPending?: (data: T) => boolean; key?: unknown } = {},
): Loaded<T> {
  const { version } = useApp();
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  useEffect(() => {
    let [isCurrent, timer] = [true, 0];
    const load = (waitMs: number): void =>
      void call<T>('GET', `v1/${path}`).then(
        (data) => {
          if (!isCurrent) return;
          setLoaded({ data });
          if (isPending?.(data))
            timer = window.setTimeout(() => load(Math.min(waitMs * 1.2, MAX_POLL_MS)), waitMs);
        },
        // What was loaded stays on the screen, unless it is gone.
        (error: unknown) =>
          isCurrent &&
          setLoaded(({ data }) =>
            error instanceof ApiError && error.status === 404 ? { error } : { data, error },
          ),
      );
    load(POLL_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [path, version, key]);
  return loaded;
}

/** The notice has what the chat would have answered, such as that a new address has dropped a login. */
export async function changeWatch(
  number: number,
  patch: Patch,
  words: WebAppWords,
): Promise<Notice> {
  const { notes } = await call<ChangedWatch>('PATCH', `v1/watches/${number}`, patch);
  return { text: notes.join('\n') || words.saved };
}
