import { seeded, type Random } from '../../../test/support/random.js';

const WORDS = `account agreement bridge carrier council customer delivery district engine evening
  factory garden harbour invoice journey kitchen library licence market meeting notice office orchard
  partner payment permit product railway refund region report river school season service station
  subscriber supplier teacher theatre ticket village warranty weather window winter accepts builds
  carries changes closes covers explains follows keeps limits offers opens renews replaces reviews
  about after against before beside during through under without early further local public written`.split(
  /\s+/,
);

const times = (count: number, make: (index: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const words = (random: Random, count: number) => times(count, () => random.pick(WORDS), ' ');
const token = (random: Random) => random().toString(36).slice(2, 10);

export const sentence = (random: Random) => `The ${words(random, 9 + Math.floor(random() * 8))}.`;

/** About 50 to 350 kB. Its versions differ in build hashes, nonces and state, and only `additions` changes its text. */
export function ownPage(number: number, version = 0, additions = 0): Buffer {
  const [random, noise] = [seeded(number + 1), seeded(1000 * (number + 1) + version)];
  const size = 1 + (number % 7);
  const link = () => `<a class="link" href="/${token(random)}">${words(random, 2)}</a>`;
  const links = (count: number) =>
    `<ul>${times(count, () => `<li class="item item-${token(random)}">${link()}</li>`)}</ul>`;
  const rule = () => `.c-${token(random)}{display:flex;margin:0 auto;color:#333;padding:4px 8px}`;
  const code = () =>
    `function f${token(random)}(a,b){for(var i=0;i<a.length;i++)b.push("${words(random, 2)}");return b}`;
  const paragraph = () => `<p>${times(4, () => sentence(random), ' ')} ${link()}</p>`;
  const section = () =>
    `<section><div class="row"><h2>${words(random, 4)}</h2>${times(4, paragraph)}</div></section>`;
  // Real pages also differ outside their scripts, at a little over half of their checks.
  const build = number % 5 < 3 ? token(noise) : 'stable';
  const title = words(random, 5);
  const added = times(additions, (index) => `<p>${sentence(seeded(index + 1))}</p>`);
  return Buffer.from(`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${title}</title>
<meta name="csrf-token" content="${token(noise)}">
<link rel="stylesheet" href="/assets/${token(noise)}.css">
<style>${times(120 * size, rule)}</style>
<script nonce="${token(noise)}">${times(250 * size, code)}</script></head>
<body data-build="${build}"><header><svg viewBox="0 0 24 24"><path d="M3 12h18M3 6h18"/></svg>
<nav>${links(25 * size)}</nav></header>
<main><article><h1>${title}</h1>${added}${times(2 + size, section)}</article></main>
<aside>${links(10)}</aside><footer>${links(30)}</footer><!-- served by ${token(noise)} -->
<script>window.state = {"session":"${token(noise)}"}</script></body></html>`);
}
