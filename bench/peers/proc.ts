import { readdirSync, readFileSync } from 'node:fs';

/** The unit of the times in /proc, which Linux fixes for user space. */
const TICKS_PER_SECOND = 100;
const SAMPLE_MS = 200;

/** Empty if the process has ended in the meantime. */
function procFile(pid: number, name: string) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

function statOf(pid: number) {
  const text = procFile(pid, 'stat');
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  const seconds = (at: number) =>
    (Number(fields[at] ?? 0) + Number(fields[at + 1] ?? 0)) / TICKS_PER_SECOND;
  return { pid, parent: Number(fields[1]), own: seconds(11), reaped: seconds(13) };
}

const rssMibOf = (pid: number) =>
  Number(/^VmRSS:\s*(\d+)/m.exec(procFile(pid, 'status'))?.[1] ?? 0) / 1024;

/** The CPU time and RSS of a process tree. CPU time includes children that have exited. */
export function treeUsage(root: number) {
  const all = readdirSync('/proc').map(Number).filter(Boolean).map(statOf);
  const tree = new Set(all.filter(({ pid }) => pid === root));
  for (const { pid } of tree) for (const one of all) if (one.parent === pid) tree.add(one);
  return {
    cpuSeconds: [...tree].reduce((sum, { own, reaped }) => sum + own + reaped, 0),
    rssMib: [...tree].reduce((sum, { pid }) => sum + rssMibOf(pid), 0),
  };
}

/** The total CPU time of this process's children that have exited. */
export const endedChildrenCpuSeconds = () => statOf(process.pid).reaped;

/** The peak RSS of a process tree in MiB, sampled until `during` completes. */
export async function peakRssMib(root: number, during: Promise<unknown>) {
  let peak = 0;
  const sample = () => (peak = Math.max(peak, treeUsage(root).rssMib));
  const timer = setInterval(sample, SAMPLE_MS);
  await during.finally(() => clearInterval(timer));
  return sample();
}
