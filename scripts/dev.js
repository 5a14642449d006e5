// `npm run dev`: builds on every save, since worker threads load built files, and restarts.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';
import { createInterface } from 'node:readline';
import { fileURLToPath, URL } from 'node:url';

const tsc = fileURLToPath(
  new URL('bin/tsc', import.meta.resolve('@typescript/native/package.json')),
);
// The terminal chat reads the keyboard, so the compiler gets no input.
const compiler = spawn(process.execPath, [tsc, '--watch', '--noCheck', '--preserveWatchOutput'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
let program;

async function stop() {
  const old = program;
  program = undefined;
  if (old?.kill()) await once(old, 'exit');
}

function start() {
  spawnSync('npm run --silent build:web', { shell: true, stdio: ['ignore', 'inherit', 'inherit'] });
  const args = ['dist/cli/main.js', ...process.argv.slice(2)];
  const started = (program = spawn(process.execPath, args, { stdio: 'inherit' }));
  started.on('exit', (status) => {
    if (program !== started) return;
    if (status === 0) compiler.kill();
    else process.stderr.write('Pagebell ended. Save a source to start it again.\n');
  });
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => compiler.kill());

for await (const line of createInterface(compiler.stdout)) {
  if (line.includes('Found 0 errors')) {
    await stop();
    start();
  } else if (line) {
    process.stderr.write(`${line}\n`);
  }
}
await stop();
