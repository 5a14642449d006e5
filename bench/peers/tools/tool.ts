import type { Site } from '../site/site.js';
import type { Workload } from '../workloads.js';

export interface Trial {
  workload: Workload;
  site: Site;
  /** An empty folder for this tool. */
  folder: string;
  seconds: number;
  profile?: string;
}

export interface Run {
  checks: number;
  seconds: number;
  cpuSeconds: number;
  rssMib: number;
  /** Changes that the tool found, as a share of its checks. */
  changed: number;
  /** The share of the scored CPU or wall time that was start-up, and was excluded. */
  startUp?: number;
  remark?: string;
}

export interface Prepared {
  watches: number;
  /** How it differs from the tool's defaults. */
  setup: string;
  run(): Promise<Run>;
  close?(): void | Promise<void>;
}

/** Adds the watches and stores their baselines. The tool must be idle between its runs. */
export type Tool = (trial: Trial) => Promise<Prepared>;

export const listed = (settings: Record<string, string>) =>
  Object.entries(settings)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
