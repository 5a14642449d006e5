import { readFile } from 'node:fs/promises';

export const MONGODB_NEEDS = 'MongoDB needs a 64-bit processor with AVX, or ARMv8.2-A or later';

/** Linux does not print the version of an ARM processor, but these features came with 8.2. */
const ARM_8_2 = ['dcpop', 'fphp', 'asimddp'];

export interface Machine {
  arch: string;
  /** The text of /proc/cpuinfo, or nothing on a system that lacks it. */
  cpuinfo: string;
}

export const thisMachine = async (): Promise<Machine> => ({
  arch: process.arch,
  cpuinfo: await readFile('/proc/cpuinfo', 'utf8').catch(() => ''),
});

function canRunMongo({ arch, cpuinfo }: Machine): boolean {
  if (arch === 'arm' || arch === 'ia32') return false;
  const features = /^(?:flags|Features)\s*:(.*)$/m.exec(cpuinfo)?.[1]?.split(/\s+/);
  if (!features) return true;
  if (arch === 'arm64') return ARM_8_2.some((feature) => features.includes(feature));
  return arch !== 'x64' || features.includes('avx');
}

/** Says so if MongoDB cannot run on this machine, and what to use instead. */
export function processorAdvice(machine: Machine): string | undefined {
  return canRunMongo(machine)
    ? undefined
    : `${MONGODB_NEEDS}, so the one in docker-compose.yml cannot start here. On such a machine, a Raspberry Pi 4 for example, run Pagebell as one process: pagebell, with no MONGODB_URL or AMQP_URL.`;
}
