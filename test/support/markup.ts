import * as fc from 'fast-check';

const TAGS =
  'a b p div span h1 li ul table tr td caption colgroup select option nav main footer pre textarea title script ' +
  'style svg math mi foreignObject desc template noscript iframe xmp noframes br input button form head body html ' +
  'font frameset plaintext meta link base my-tag DIV Script é ' +
  'img image progress meter use frame embed object del';
const ATTRIBUTES = [
  ' class="nav"',
  " class='cookie banner'",
  ' id=x',
  ' ID="root"',
  ' hidden',
  ' style="display:none"',
  ' style=white-space:pre',
  ' href="/a?b&amp=1&copy=2"',
  ' href=#',
  ' type=hidden',
  ' type="submit" value="Go &amp; see"',
  ' type="application/ld+json"',
  ' role=main',
  ' data-x="a>b"',
  ' class=a class=b',
  '/',
  ' /',
  ' =',
  ' a = "b"c',
  ' é="ü"',
  ' nonce="1"',
  ' color=red',
  ' itemprop=price content=9.5',
  ' rel=alternate type=application/rss+xml href=/feed',
  ' title="\r\n"',
  ' encoding=text/html',
  ' data-cfemail=0160416263',
  ' disabled',
  ' checked',
  ' aria-disabled=true',
  ' aria-valuenow=3',
  ' aria-label="Sold out"',
  ' aria-controls=x',
  ' data-bs-target="#x"',
  ' data-status=free',
  ' data-seats-left=2',
  ' class="day booked"',
  ' class=is-free',
  ' bgcolor=#00ff00',
  ' title=Available',
  ' style="background:url(/b.png?cb=1)"',
  ' src="/é.png?cb=1&amp;w=2"',
  ' src=/f.pdf?1712345678',
  ' data=/f.pdf',
  ' data-src=/lazy.png',
  ' srcset="/s.png?cb=1 1x, /t.png 2x"',
  ' alt=Menu',
  ' width=1',
  ' height=600',
  ' value=3 max=9',
  ' role=tabpanel hidden',
  ' xlink:href=#icon-check',
  ' href="/Привет;jsessionid=1?utm_source=a&#38;b=1#top"',
  ' src=https://other.test/booking',
  ' srcdoc="<a href=f>In a frame &amp;amp; on</a>"',
  ' allow=encrypted-media',
  ' allowfullscreen',
];
const BITS = [
  'word',
  'Two words',
  ' ',
  '\n',
  '\r\n',
  '\r',
  '\t',
  '€39',
  'Add to cart',
  'Sold out',
  'cookies ©',
  'Привет',
  '😀',
  '\u00A0',
  '\uFEFF',
  '&amp;',
  '&lt',
  '&notit;',
  '&#10;',
  '&#x80;',
  '&#0;',
  '&',
  '<',
  '< ',
  '>',
  '</',
  '</>',
  '</ x>',
  '<?x?>',
  '<!x>',
  '"',
  "'",
  '=',
  '<!--',
  '-->',
  '--!>',
  '<!-->',
  '<!--->',
  '<!-- c -->',
  '<![CDATA[',
  ']]>',
  '<!doctype html>',
  '<!DOCTYPE x PUBLIC "a',
  '<a',
  '</script',
  '<script><!--<script>',
  '{"@type":"Product","name":"P","offers":{"price":5}}',
];

/** Whole elements, since a tag seldom meets the attribute that gives it a meaning by chance. */
const ELEMENTS = [
  '<a href="/t.pdf?v=1&amp;PHPSESSID=abc">Timetable</a>',
  '<a href="/é?q=ü&cb=12#place">é</a>',
  '<img src="/menu.jpg?cb=1" alt="Menu">',
  '<img srcset="/menu.jpg?cb=1 1x, /big.jpg 2x">',
  '<button disabled>Reserve</button>',
  '<table><tr><td class=booked>3<td bgcolor=green>4</table>',
  '<progress value=3 max=9></progress>',
  '<svg><use xlink:href="#icon-check"/></svg>',
  '<b aria-controls=tab>More</b><div id=tab hidden>Closed tab</div>',
  '<noscript>Opening hours</noscript>',
  '<iframe src="https://other.test/booking?cb=1" height=600></iframe>',
  '<iframe srcdoc="<p>Framed"></iframe>',
  '<main></main>',
];

const tag = fc.constantFrom(...TAGS.split(' '));
const opening = fc
  .tuple(tag, fc.array(fc.constantFrom(...ATTRIBUTES), { maxLength: 2 }))
  .map(([name, attributes]) => `<${name}${attributes.join('')}>`);

/** Random markup, made of the cases that a tokenizer is likely to get wrong. */
export const markupSoup = fc
  .array(
    fc.oneof(
      opening,
      tag.map((name) => `</${name}>`),
      fc.constantFrom(...BITS),
      fc.constantFrom(...ELEMENTS),
    ),
    { maxLength: 40, size: 'max' },
  )
  .map((parts) => parts.join(''));

/** Enough text that a page is not mistaken for a bot check. */
export const PROSE = `<p>${'The committee met again, and the minutes are below. '.repeat(32)}</p>`;

export const SELECTIONS = [
  { selector: null, asText: true as const },
  { selector: null },
  { selector: null, exclude: ['nav'] },
  ...[
    'body',
    'a, p',
    '#x',
    'a @href',
    'script',
    'div:contains(word)',
    'p:empty',
    '//script | //comment() | //p/text()',
  ].map((selector) => ({ selector })),
];
