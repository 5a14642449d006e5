import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../test/support/wait.js';
import { readOptions } from './options.js';
import { details, scoreOf, summary, unitOf, type Entry } from './report.js';
import { startSite } from './site/site.js';
import { changedetection } from './tools/changedetection.js';
import { pagebell } from './tools/pagebell.js';
import { installPeers } from './tools/python.js';
import type { Run, Tool } from './tools/tool.js';
import { urlwatch, urlwatchParsing } from './tools/urlwatch.js';
import { webchanges } from './tools/webchanges.js';
import type { Workload } from './workloads.js';

const TOOLS: Record<string, Tool> = {
  pagebell,
  changedetection,
  urlwatch,
  'urlwatch-css': urlwatchParsing,
  webchanges,
};

const { corpus, runs, seconds, tools, workloads, profile } = readOptions(Object.keys(TOOLS));
const scratch = scratchFolder();
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

function validateRun(workload: Workload, run: Run) {
  if (run.checks === 0) throw new Error('It made no checks');
  // The share is never 100%, because some checks are in flight when the tool is stopped.
  if (workload.name === 'changing' && run.changed < 0.75)
    throw new Error(`It found a change at only ${(100 * run.changed).toFixed(0)}% of its checks`);
}

async function compare(workload: Workload) {
  const site = await startSite(workload, corpus);
  const entries: Entry[] = [];
  for (const name of tools) {
    console.error(`${workload.name}, ${name}: storing baselines`);
    const folder = join(scratch, workload.name, name);
    mkdirSync(folder, { recursive: true });
    const prepared = await TOOLS[name]!({ workload, site, folder, seconds, profile });
    entries.push({ ...prepared, name, runs: [] });
  }
  for (let number = 1; number <= runs; number++) {
    for (const entry of entries) {
      process.stderr.write(`${workload.name}, ${entry.name}, run ${number}: `);
      const run = await entry.run();
      validateRun(workload, run);
      entry.runs.push(run);
      console.error(
        `${scoreOf(workload, run).toFixed(1)} ${unitOf(workload)} (${run.checks} checks)`,
      );
    }
  }
  for (const entry of entries) await entry.close?.();
  await site.stop();
  return entries;
}

if (tools.some((name) => name !== 'pagebell')) await installPeers();
const results = new Map<Workload, Entry[]>();
for (const workload of workloads) {
  results.set(workload, await compare(workload));
  console.log(`\n${details(workload, results.get(workload)!)}`);
}
console.log(summary(results));
