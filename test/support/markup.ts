import fc from 'fast-check';

const TAGS =
  'a b p div span h1 li ul table tr td caption colgroup select option nav main footer pre textarea title script ' +
  'style svg math mi foreignObject desc template noscript iframe xmp noframes br input button form head body html ' +
  'font frameset plaintext meta link base my-tag DIV Script é';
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

const tag = fc.constantFrom(...TAGS.split(' '));
const opening = fc
  .tuple(tag, fc.array(fc.constantFrom(...ATTRIBUTES), { maxLength: 2 }))
  .map(([name, attributes]) => `<${name}${attributes.join('')}>`);

/** Markup made of all that a tokenizer can trip on. */
export const markupSoup = fc
  .array(
    fc.oneof(
      opening,
      tag.map((name) => `</${name}>`),
      fc.constantFrom(...BITS),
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
