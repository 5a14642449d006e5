import { SECOND } from '../common/domain/time/duration.js';
import { withTimeout } from '../common/infra/runtime/deadline.js';
import { serveHttp, type Answer } from '../common/infra/runtime/http-server.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import type { Store } from '../common/infra/store/store.js';
import { startMetrics } from './metrics.js';

interface HealthDependencies extends Omit<Dependencies, 'store'> {
  /** Missing in a crawler. */
  store?: () => Promise<Store>;
  isRunning: () => boolean;
}

const verdict = (problems: string[]): Answer =>
  problems.length === 0 ? { status: 200 } : { status: 503, body: `${problems.join('\n')}\n` };

/**
 * `/healthz` fails when work has stalled. `/readyz` also fails while the store or the broker is
 * unavailable.
 */
export async function serveHealth(
  port: number,
  healthDeps: HealthDependencies,
): Promise<Stoppable> {
  const { bus, progress, store, isRunning } = healthDeps;
  const metrics = startMetrics(healthDeps, store);
  const stalled = (): string[] => progress.stalled().map((what) => `no progress: ${what}`);

  async function unready(): Promise<string[]> {
    const asked = Promise.resolve(store?.().then(({ meta }) => meta.get('format')));
    const hasStore = await withTimeout(3 * SECOND, asked).then(
      () => true,
      () => false,
    );
    const alarm = bus.alarm();
    return [
      isRunning() ? [] : 'starting or stopping',
      hasStore ? [] : 'the store does not answer',
      bus.isConnected() ? [] : 'no connection to the broker',
      alarm === undefined ? [] : `the broker has an alarm: ${alarm}`,
      stalled(),
    ].flat();
  }

  // A disconnected consumer has no message in progress, so the connection is tracked as a job that
  // can stall.
  let reconnected: (() => void) | undefined;
  function noteConnection(): Promise<number> {
    if (bus.isConnected()) reconnected?.();
    reconnected = bus.isConnected()
      ? undefined
      : (reconnected ?? progress.expect('connecting to the broker'));
    return Promise.resolve(SECOND);
  }

  const server = await serveHttp('HTTP_PORT', port, async ({ url = '' }) => {
    const [path] = url.split('?');
    if (path === '/healthz') return verdict(stalled());
    if (path === '/readyz') return verdict(await unready());
    return path === '/metrics'
      ? { status: 200, type: metrics.contentType, body: await metrics.metrics() }
      : { status: 404 };
  });
  return stopTogether(server, startLoop('connection', healthDeps, noteConnection));
}
