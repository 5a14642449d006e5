/** Pages for /visual, each with things that move by themselves and one small thing that really changes. */

const CAROUSEL = `<div id=slide style="width:600px;height:90px"></div>
<script>let at = 0; const show = () => (slide.style.background = ['#c33', '#3a5', '#36c', '#da2'][at++ % 4]); show(); setInterval(show, 2000)</script>`;
const CSS_CAROUSEL = `<style>@keyframes slide { to { transform: translateX(-600px) } } @keyframes spin { to { rotate: 1turn } }</style>
<div style="width:600px;overflow:hidden"><div style="width:1200px;height:60px;background:linear-gradient(90deg,#c33,#36c,#3a5);animation:slide 3s linear infinite"></div></div>
<div style="width:24px;height:24px;border:3px dashed;animation:spin 1s linear infinite"></div>`;
const CARET = '<p><input autofocus value="Find a seat"></p>';
const lateFont = (url: string) =>
  `<style>@font-face { font-family: late; src: url(${url}); font-display: swap } h1 { font-family: late, monospace }</style>`;

const canvas = (script: string) =>
  `<canvas id=c width=600 height=220></canvas><script>const g = c.getContext('2d'); ${script}</script>`;

/** Each takes a number, and another number changes one seat, one digit or one bar. */
export const SUBJECTS = {
  seat: (free: number) =>
    canvas(
      `for (let n = 0; n < 240; n++) { g.fillStyle = n === ${(free * 37) % 240} ? '#9fd8a8' : '#c8c8c8'; g.fillRect(10 + (n % 30) * 19, 20 + Math.floor(n / 30) * 22, 12, 12) }`,
    ),
  digit: (last: number) =>
    canvas(
      `g.font = '14px sans-serif'; g.fillText('Soup of the day … €4.${(last + 5) % 10}0', 20, 40); g.fillText('Pie … €7.50', 20, 70)`,
    ),
  bar: (step: number) =>
    canvas(
      `g.fillStyle = '#36c'; [80, 120, ${60 + 4 * step}, 150].forEach((height, n) => g.fillRect(30 + n * 50, 200 - height, 30, height))`,
    ),
};

export const MOVING = { carousel: CAROUSEL, animation: CSS_CAROUSEL, caret: CARET };

export const visualPage = (subject: string, moving: string[], fontUrl?: string) =>
  `<!doctype html><title>Hall</title>${fontUrl ? lateFont(fontUrl) : ''}<h1>Tonight in the main hall</h1>${moving.join('')}<p>Choose below.</p>${subject}`;
