import { setMaxListeners } from 'node:events';

export interface Stoppable {
  /** Takes no new work, and resolves when the work in progress is done. */
  stop(): Promise<void>;
}

export function stopTogether(...parts: Stoppable[]): Stoppable {
  return {
    async stop() {
      await Promise.all(parts.map((part) => part.stop()));
    },
  };
}

/** An abort controller that any number of waiting tasks may listen to. */
export function sharedAbortController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
