import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Child } from '../child.js';

const PINNED = { 'changedetection.io': '0.60.10', urlwatch: '2.29', webchanges: '3.37.0' };

const VENV = resolve(
  process.env.BENCH_PEERS || join(import.meta.dirname, '../../../.servers/peers'),
);

function hasPinned() {
  const lib = join(VENV, 'lib');
  const installed = (existsSync(lib) ? readdirSync(lib) : [])
    .flatMap((python) => readdirSync(join(lib, python, 'site-packages')))
    .map((name) => name.replaceAll('_', '.'));
  return Object.entries(PINNED).every(([name, version]) =>
    installed.includes(`${name}-${version}.dist-info`),
  );
}

/** Installs the peers in a virtual environment. One given in `BENCH_PEERS` is never modified. */
export async function installPeers() {
  if (hasPinned()) return;
  const wanted = Object.entries(PINNED).map((pin) => pin.join('=='));
  if (process.env.BENCH_PEERS) throw new Error(`${VENV} must hold ${wanted.join(', ')}`);
  console.error(`Installing ${wanted.join(', ')} in ${VENV}`);
  mkdirSync(VENV, { recursive: true });
  const options = { cwd: VENV, env: process.env };
  await new Child(['python3', '-m', 'venv', VENV], options).succeeds();
  await new Child([join(VENV, 'bin/pip'), 'install', ...wanted], options).succeeds(900_000);
}

/** `folder` is its home too, so that it neither reads nor migrates the user's own set-up. */
export const startPeer = (
  [name, ...args]: string[],
  folder: string,
  { env, output }: { env?: Record<string, string>; output?: string } = {},
) =>
  new Child([join(VENV, 'bin', name!), ...args], {
    cwd: folder,
    env: { HOME: folder, PYTHONUTF8: '1', ...env },
    output,
  });
