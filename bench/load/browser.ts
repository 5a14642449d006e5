import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Resvg } from '@resvg/resvg-js';
import { PROSE } from '../../test/support/markup.js';
import { Program } from '../../test/support/program.js';
import { Site } from '../../test/support/site.js';
import { endedChildrenCpuSeconds, peakRssMib } from '../peers/proc.js';

const [FEW, MANY] = [2, 12];

function pagesOn(site: Site) {
  const noise =
    '<filter id="n"><feTurbulence baseFrequency="0.05"/></filter><rect width="100%" height="100%" filter="url(#n)"/>';
  const photo = new Resvg(
    `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="400">${noise}</svg>`,
  )
    .render()
    .asPng();
  const font = readFileSync(
    createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSerif.ttf'),
  );
  const file = (type: string, body: Buffer) =>
    site.page((_, response) => response.setHeader('content-type', type).end(body)).url;
  const pictures = Array.from(
    { length: 20 },
    () => `<img width=320 height=200 src="${file('image/png', photo)}">`,
  );
  const style = `<style>@font-face { font-family: f; src: url(${file('font/ttf', font)}) } body { font-family: f }</style>`;
  return {
    'one screen of text': site.page(`<title>Text</title>${PROSE}`).url,
    'four screens, 20 pictures and a font': site.page(
      `<title>Rich</title>${style}${pictures.join('')}${PROSE}<div style="height: 2000px"></div>`,
    ).url,
  };
}

/**
 * The cost of a check is the difference between a run of many and a run of few, so start-up is left
 * out. `BENCH_MAIN` names the `main.js` of another build, to measure beside this one.
 */
export async function browser() {
  const site = await Site.start();
  const { BENCH_MAIN } = process.env;
  const rows = [];
  for (const [name, url] of Object.entries(pagesOn(site))) {
    for (const main of BENCH_MAIN ? [BENCH_MAIN, undefined] : [undefined]) {
      const runs = [];
      for (const count of [FEW, MANY]) {
        const before = endedChildrenCpuSeconds();
        const program = new Program(
          ['check', '--browser', ...Array(count).fill(url)],
          {},
          { main },
        );
        const mib = await peakRssMib(program.child.pid!, program.ended);
        if ((await program.ended) !== 0) throw new Error(program.stderr);
        runs.push({ mib, seconds: endedChildrenCpuSeconds() - before });
      }
      const seconds = (runs[1]!.seconds - runs[0]!.seconds) / (MANY - FEW);
      rows.push(
        `${name}${main ? ', the other build' : ''}: ${seconds.toFixed(2)} s of CPU a check, a peak of ${runs[1]!.mib.toFixed(0)} MiB`,
      );
    }
  }
  site.stop();
  return rows;
}
