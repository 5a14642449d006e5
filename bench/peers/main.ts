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
import type { Work } from './works.js';

const TOOLS: Record<string, Tool> = {
  pagebell,
  changedetection,
  urlwatch,
  'urlwatch-css': urlwatchParsing,
  webchanges,
};

const { corpus, runs, seconds, tools, works, profile } = readOptions(Object.keys(TOOLS));
const scratch = scratchFolder();
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

function vet(work: Work, run: Run) {
  if (run.checks === 0) throw new Error('It made no checks');
  // Checks that are in flight when a tool is stopped keep the share below the whole.
  if (work.name === 'changing' && run.changed < 0.75)
    throw new Error(`It found a change at only ${(100 * run.changed).toFixed(0)}% of its checks`);
}

async function compare(work: Work) {
  const site = await startSite(work, corpus);
  const entries: Entry[] = [];
  for (const name of tools) {
    console.error(`${work.name}, ${name}: storing baselines`);
    const folder = join(scratch, work.name, name);
    mkdirSync(folder, { recursive: true });
    const prepared = await TOOLS[name]!({ work, site, folder, seconds, profile });
    entries.push({ ...prepared, name, runs: [] });
  }
  for (let number = 1; number <= runs; number++) {
    for (const entry of entries) {
      process.stderr.write(`${work.name}, ${entry.name}, run ${number}: `);
      const run = await entry.run();
      vet(work, run);
      entry.runs.push(run);
      console.error(`${scoreOf(work, run).toFixed(1)} ${unitOf(work)} (${run.checks} checks)`);
    }
  }
  for (const entry of entries) await entry.close?.();
  await site.stop();
  return entries;
}

if (tools.some((name) => name !== 'pagebell')) await installPeers();
const results = new Map<Work, Entry[]>();
for (const work of works) {
  results.set(work, await compare(work));
  console.log(`\n${details(work, results.get(work)!)}`);
}
console.log(summary(results));
