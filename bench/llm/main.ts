/** Scores the model in LLM_URL on labelled changes, with the prompt and the client that the bot uses. */

import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { ModelClient } from '../../bot/model/client.js';
import { promptFor } from '../../bot/model/prompt.js';
import { loadEnvironment } from '../../common/infra/settings/environment.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { quantile } from '../corpus.js';

const caseSchema = z.object({
  wish: z.string(),
  title: z.string().default(''),
  removed: z.array(z.string()).default([]),
  added: z.array(z.string()).default([]),
  isWanted: z.boolean(),
});

const { values, positionals } = parseArgs({
  options: { verbose: { type: 'boolean' } },
  allowPositionals: true,
});
const environment = loadEnvironment();
if (!environment.LLM_URL) {
  console.error('Usage: LLM_URL=… LLM_MODEL=… npm run bench:llm -- [--verbose] [changes.jsonl]');
  process.exit(1);
}
const settings = parseSettings(environment);
const client = new ModelClient(environment.LLM_URL, settings);
const cases = readFileSync(positionals[0] ?? new URL('changes.jsonl', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line.trim())
  .map((line) => caseSchema.parse(JSON.parse(line)));

const results = [];
for (const { wish, title, removed, added, isWanted } of cases) {
  const diff = [{ above: null, removed, added }];
  const prompt = promptFor({ title, diff, wishes: [wish], wantsSummary: false, language: 'en' });
  const startedAt = performance.now();
  const { answer, tokens = 0 } =
    (await (prompt &&
      client
        .ask(prompt, AbortSignal.timeout(settings.LLM_TIMEOUT))
        .catch((error) => console.error(String(error))))) ?? {};
  const isHeld = answer?.verdict === 'unrelated';
  results.push({ isWanted, isHeld, hasFailed: !answer, tokens, ms: performance.now() - startedAt });
  if (values.verbose && isHeld === isWanted)
    console.log(
      `${isHeld ? 'MISSED' : 'needless'}: ${wish} | ${added.join(' ')} | ${JSON.stringify(answer)}`,
    );
}
await client.close();

const [wanted, unwanted] = [true, false].map((label) =>
  results.filter((one) => one.isWanted === label),
);
const median = (key: string) =>
  Math.round(
    quantile(
      results.map((one) => one[key]),
      0.5,
    ),
  );
const missed = wanted.filter(({ isHeld }) => isHeld).length;
const failed = results.filter(({ hasFailed }) => hasFailed).length;
console.log(`Wanted changes that it would hold back: ${missed} of ${wanted.length}`);
console.log(
  `Other changes that it would hold back: ${unwanted.filter(({ isHeld }) => isHeld).length} of ${unwanted.length}`,
);
console.log(`No usable answer, so the alert would go out: ${failed} of ${results.length}`);
console.log(`Median for a change: ${median('tokens')} tokens, ${median('ms')} ms`);
if (missed > 0) console.log('With this model, users would miss changes that they asked for.');
process.exitCode = missed > 0 || failed === results.length ? 1 : 0;
