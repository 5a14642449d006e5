import type { Site } from '../site/site.js';
import type { Work } from '../works.js';

export interface Trial {
  work: Work;
  site: Site;
  /** Empty, and the tool's own. */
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
  /** The share of what is scored, CPU or time, that went on start-up and was left out. */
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

/** Adds the watches and stores their baselines. Nothing of the tool runs between its runs. */
export type Tool = (trial: Trial) => Promise<Prepared>;

export const listed = (settings: Record<string, string>) =>
  Object.entries(settings)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
