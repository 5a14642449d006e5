import { execFileSync } from 'node:child_process';
import { cpSync, lstatSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const CHECKOUT = resolve(import.meta.dirname, '../..');

/** Copies what a commit of everything would hold: no build, no dependencies and no `.env`. */
export function copyWorkingTree(target: string) {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const path of execFileSync('git', args, { cwd: CHECKOUT, encoding: 'utf8' }).split('\0')) {
    const source = join(CHECKOUT, path);
    if (lstatSync(source, { throwIfNoEntry: false })?.isFile()) cpSync(source, join(target, path));
  }
  return target;
}
