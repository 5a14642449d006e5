import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { endedChildrenCpuSeconds, peakRssMib } from '../proc.js';
import type { Workload } from '../workloads.js';
import { startPeer } from './python.js';
import type { Run, Tool } from './tool.js';

/**
 * The peers' fast text conversion only strips tags, which leaves script and style source in the
 * text. This `re.sub` filter removes it first. Together they are still over four times as fast as
 * `css` with `exclude`, and over thirty times as fast as `bs4` and `pyhtml2text`.
 */
export const NOT_TEXT = String.raw`(?i)<(script|style)\b[^<]*(?:<(?!/\1)[^<]*)*</\1\s*>|<!--[\s\S]*?-->`;

interface Peer {
  name: string;
  setup: string;
  /** `isSecure` is true if the site uses HTTPS. */
  config: (isSecure: boolean) => object;
  args: string[];
  /** Enough for a pass of about five seconds. */
  jobs: Record<Workload['name'], number>;
}

const MAX_PASSES = 50;

/** A tool that checks each of its jobs once, prints a report with the diffs, and ends. */
export const runOnce =
  ({ name, setup, config, args, jobs }: Peer): Tool =>
  async ({ workload, site, folder, seconds }) => {
    const addresses = site.addresses(name, jobs[workload.name]);
    const { rootFile } = site;
    const output = join(folder, 'report.txt');
    const command = [name, '--config', 'config.yaml', '--urls', 'jobs.yaml', ...args];
    writeFileSync(join(folder, 'config.yaml'), JSON.stringify(config(rootFile !== undefined)));
    // The test root alone. Loading a full bundle for each job would cost far more than the handshake.
    const env = rootFile ? { REQUESTS_CA_BUNDLE: rootFile, SSL_CERT_FILE: rootFile } : undefined;

    async function pass(urls: string[]) {
      writeFileSync(join(folder, 'jobs.yaml'), urls.map((url) => `url: ${url}\n`).join('---\n'));
      const before = await site.counts(name);
      const [cpuBefore, startedAt] = [endedChildrenCpuSeconds(), performance.now()];
      const child = startPeer(command, folder, { env, output });
      const rssMib = await peakRssMib(child.pid, child.succeeds());
      const seconds = (performance.now() - startedAt) / 1000;
      const cpuSeconds = endedChildrenCpuSeconds() - cpuBefore;
      const checks = (await site.counts(name)).checks - before.checks;
      const report = readFileSync(output, 'utf8');
      const failure = /^ERROR: .*https?:\/\/127[^]{0,1000}/m.exec(report);
      if (failure) throw new Error(failure[0]);
      if (checks !== urls.length) throw new Error(`${checks} checks for ${urls.length} jobs`);
      const changes = report.match(/^CHANGED: .*https?:\/\/127/gm)?.length ?? 0;
      return { checks, seconds, cpuSeconds, rssMib, changes };
    }

    // The first pass compiles the Python modules. The second measures start-up, which is excluded
    // from the score, as it is for the long-running tools.
    await pass(addresses.slice(0, 1));
    const lone = await pass(addresses.slice(1, 2));
    await pass(addresses);

    async function run(): Promise<Run> {
      const passes: (typeof lone)[] = [];
      const sum = (key: keyof typeof lone) => passes.reduce((all, one) => all + one[key], 0);
      // Another pass is made only if it brings the time closer to what was asked for.
      do {
        passes.push(await pass(addresses));
      } while (passes.length < MAX_PASSES && sum('seconds') + passes[0]!.seconds / 2 < seconds);
      const lessStartUp = (key: 'seconds' | 'cpuSeconds') => sum(key) - lone[key] * passes.length;
      const scored = workload.delayMs ? 'seconds' : 'cpuSeconds';
      return {
        checks: sum('checks') - passes.length,
        seconds: lessStartUp('seconds'),
        cpuSeconds: lessStartUp('cpuSeconds'),
        rssMib: Math.max(...passes.map(({ rssMib }) => rssMib)),
        changed: sum('changes') / sum('checks'),
        startUp: 1 - lessStartUp(scored) / sum(scored),
      };
    }
    const trust = rootFile ? '; verifies certificates, against the test root alone' : '';
    return { watches: addresses.length, setup: setup + trust, run };
  };
