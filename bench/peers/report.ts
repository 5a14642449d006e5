import type { Prepared, Run } from './tools/tool.js';
import type { Workload } from './workloads.js';

export interface Entry extends Prepared {
  name: string;
  runs: Run[];
}

function median(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

const row = (cells: (string | number)[]) => `| ${cells.join(' | ')} |`;
const table = (heads: string[], rows: (string | number)[][]) =>
  [heads, heads.map(() => '---'), ...rows].map(row).join('\n');
const percent = (share: number) => `${(100 * share).toFixed(0)}%`;

export const unitOf = (workload: Workload) =>
  `checks per ${workload.delayMs ? 'second' : 'CPU-second'}`;
export const scoreOf = (workload: Workload, run: Run) =>
  run.checks / (workload.delayMs ? run.seconds : run.cpuSeconds);
const medianScore = (workload: Workload, { runs }: Entry) =>
  median(runs.map((run) => scoreOf(workload, run)));

export function details(workload: Workload, entries: Entry[]) {
  const heads = [
    'Tool',
    unitOf(workload),
    'Runs',
    'Peak RSS, MiB',
    'Cores',
    'Changed',
    'Start-up, left out',
  ];
  const rows = entries.map((entry) => {
    const { name, runs } = entry;
    return [
      name,
      medianScore(workload, entry).toFixed(1),
      runs.map((run) => scoreOf(workload, run).toFixed(0)).join(', '),
      median(runs.map((run) => run.rssMib)).toFixed(0),
      median(runs.map((run) => run.cpuSeconds / run.seconds)).toFixed(2),
      percent(median(runs.map((run) => run.changed))),
      runs[0]!.startUp ? percent(median(runs.map((run) => run.startUp!))) : '',
    ];
  });
  const notes = entries.flatMap(({ name, watches, setup, runs }) => [
    `- ${name}, ${watches} watches on ${Math.min(watches, workload.hosts)} hosts: ${setup}`,
    ...runs.flatMap(({ remark }, index) => (remark ? [`  - run ${index + 1}: ${remark}`] : [])),
  ]);
  return `### ${workload.name}\n\n${table(heads, rows)}\n\n${notes.join('\n')}\n`;
}

/** Empty unless Pagebell and a peer both ran. */
export function summary(results: Map<Workload, Entry[]>) {
  const rows = [...results].flatMap(([workload, entries]) => {
    const scores = entries.map((entry) => ({
      name: entry.name,
      score: medianScore(workload, entry),
    }));
    const ours = scores.find(({ name }) => name === 'pagebell');
    const [best] = scores.filter((one) => one !== ours).sort((a, b) => b.score - a.score);
    if (!ours || !best) return [];
    const { target } = workload;
    const ratio = ours.score / best.score;
    return [
      [
        `${workload.name}, ${unitOf(workload)}`,
        ours.score.toFixed(1),
        `${best.score.toFixed(1)} (${best.name})`,
        `${ratio.toFixed(2)}×`,
        target ? `${target}×, ${ratio >= target ? 'met' : 'missed'}` : '',
      ],
    ];
  });
  if (rows.length === 0) return '';
  return `### Medians\n\n${table(['Work', 'Pagebell', 'Best peer', 'Ratio', 'Target'], rows)}`;
}
