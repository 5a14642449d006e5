export interface Workload {
  name: 'noisy' | 'identical' | 'changing' | 'live' | 'tls' | 'slow';
  /** How long the site takes to answer. With a delay, the score is per second and not per CPU. */
  delayMs: number;
  hosts: number;
  /** The target ratio of Pagebell's score to the best peer's, if there is one. */
  target?: number;
}

export const WORKLOADS: Workload[] = [
  { name: 'noisy', delayMs: 0, hosts: 100, target: 3 },
  { name: 'identical', delayMs: 0, hosts: 100, target: 20 },
  { name: 'changing', delayMs: 0, hosts: 100, target: 1.5 },
  { name: 'live', delayMs: 0, hosts: 100 },
  { name: 'tls', delayMs: 0, hosts: 100 },
  { name: 'slow', delayMs: 300, hosts: 1000, target: 10 },
];
