import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { WORKLOADS } from './workloads.js';

function parse(toolNames: string[]) {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      corpus: { type: 'string' },
      runs: { type: 'string', default: '3' },
      seconds: { type: 'string', default: '5' },
      tools: { type: 'string', default: toolNames.join() },
      profile: { type: 'string' },
    },
  });
  const [runs, seconds] = [Number(values.runs), Number(values.seconds)];
  const tools = [...new Set(values.tools.split(','))];
  const unknown =
    tools.find((name) => !toolNames.includes(name)) ??
    positionals.find((name) => !WORKLOADS.some((workload) => workload.name === name));
  if (unknown !== undefined) throw new Error(`Unknown: "${unknown}"`);
  if (!(Number.isInteger(runs) && runs >= 1 && runs <= 25)) throw new Error('--runs is 1 to 25');
  if (!(seconds >= 1 && seconds <= 600)) throw new Error('--seconds is 1 to 600');
  return {
    runs,
    seconds,
    tools,
    workloads: WORKLOADS.filter(
      ({ name }) => positionals.length === 0 || positionals.includes(name),
    ),
    corpus: values.corpus && resolve(values.corpus),
    profile: values.profile && resolve(values.profile),
  };
}

export function readOptions(toolNames: string[]) {
  try {
    return parse(toolNames);
  } catch (error) {
    console.error(
      `${(error as Error).message}\nUsage: -- [--corpus DIR] [--runs 3] [--seconds 5] ` +
        `[--tools ${toolNames}] [--profile DIR] [${WORKLOADS.map(({ name }) => name).join('|')}]...`,
    );
    process.exit(2);
  }
}
