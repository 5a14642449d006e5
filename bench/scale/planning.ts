import { setTimeout as sleep } from 'node:timers/promises';
import { DAY } from '../../common/domain/time/duration.js';
import { endReporter } from '../../common/infra/bus/check-ends.js';
import { crawl } from '../../common/infra/bus/topology.js';
import { hostOf } from '../../common/infra/net/web-address.js';
import { quantile } from '../corpus.js';
import { peakRssMib } from '../peers/proc.js';
import { cluster, stopwatch, watchAt } from './cluster.js';

const DUE = 3000;

/** A planner in a process of its own, whose checks are answered at once. */
async function planning(stored: number) {
  const environment = await cluster();
  const { bus } = environment.deps;
  await environment.seed(
    stored,
    (n) => [watchAt(`https://h${n % 100_000}.test/${n}`, 7 * DAY), Date.now() + DAY + n],
    false,
  );
  const planner = environment.start('planner');
  const reportEnd = endReporter(environment.deps);
  const startedAt = new Map<string, number>();
  const crawler = bus.consume(crawl, 144, async ({ checkId, request, parts }) => {
    startedAt.set(request.url, Date.now());
    const verdicts = parts.flatMap(({ targets }) =>
      targets.map(({ watchId }) => ({ scheduleId: watchId, failures: 0, lookAnswered: 0 })),
    );
    await reportEnd({
      checkId,
      host: hostOf(request.url),
      contact: 'answered',
      done: true,
      verdicts,
    });
  });
  let batch = 0;

  /**
   * Adds `count` watches on separate hosts, due over `spreadMs`, and waits until all have started.
   */
  async function run(count: number, spreadMs = 0) {
    const [name, at] = [`b${++batch}`, Date.now() + 1500];
    const [urlOf, dueAt] = [
      (n: number) => `https://${name}-${n}.test/`,
      (n: number) => at + Math.round((n * spreadMs) / count),
    ];
    await environment.seed(count, (n) => [watchAt(urlOf(n), 7 * DAY), dueAt(n)], false);
    await sleep(at - Date.now());
    const all = Array.from({ length: count }, (_, n) => n);
    const stop = stopwatch({ planner: planner.pid });
    const rssMib = await peakRssMib(
      planner.pid,
      planner.until('started them', () => all.every((n) => startedAt.has(urlOf(n)))),
    );
    return { ...stop(count), rssMib, lateMs: all.map((n) => startedAt.get(urlOf(n))! - dueAt(n)) };
  }
  const close = () => Promise.all([crawler.stop(), planner.stop()]).then(environment.close);
  return { environment, run, close };
}

export async function planner() {
  const [lines, costs] = [[] as string[], [] as number[]];
  for (const stored of [10_000, 1_000_000]) {
    const { environment, run, close } = await planning(stored);
    await run(DUE);
    const scans = async () =>
      Number(
        (await environment.db.admin().serverStatus()).metrics.queryExecutor.collectionScans.total,
      );
    const scansBefore = await scans();
    const runs = [await run(DUE), await run(DUE), await run(DUE)].sort((a, b) => a.cpuMs - b.cpuMs);
    const { text, cpuMs, rssMib } = runs[1]!;
    costs.push(cpuMs);
    lines.push(
      `${stored} stored, ${DUE} due: ${text}; ${rssMib.toFixed(0)} MiB; ${(await scans()) - scansBefore} collection scans`,
    );
    await close();
  }
  return [...lines, `a check costs ${(costs[1]! / costs[0]!).toFixed(2)}× as much with a million`];
}

export async function backlog() {
  const { environment, run, close } = await planning(10_000);
  const late = async () => {
    const { lateMs, cpuMs } = await run(1000, 10_000);
    return `start ${quantile(lateMs, 0.5)} ms late at the median and ${quantile(lateMs, 0.99)} ms at p99, for ${cpuMs.toFixed(1)} ms of CPU each`;
  };
  await run(1000);
  const alone = await late();
  const since = Date.now() - 60_000;
  await environment.seed(50_000, (n) => [watchAt(`https://busy.test/${n}`, DAY), since + n], false);
  const behind = await late();
  await close();
  return [
    `100 checks a second on other hosts ${alone}`,
    `behind 50,000 due on one host they ${behind}`,
  ];
}
