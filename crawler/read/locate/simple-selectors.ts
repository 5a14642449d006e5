import type { Element } from 'domhandler';

/** Generated names such as `css-1x2y3z`, which are likely to change with the next release. */
const GENERATED =
  /\d{3}|^[_\d:-]|^(css|sc|jsx|svelte|emotion|astro|ng|ember|radix|headlessui|react|mui|yui|jss)[-_\d]|[a-z]\d+[a-z]|__(?=.*[A-Z\d])[\w-]{5,8}$|[a-z][A-Z]{2}|^([a-z]{1,2}[A-Z]){2}|^[a-z]\d+$/;

/**
 * Classes for styling or state, such as `sold-out`. They tend to change along with the watched
 * value.
 */
const STATE_OR_STYLE = new RegExp(
  '^(-?[mp][trblxyse]?|w|h|min|max|gap|col|row|grid|flex|text|font|bg|border|rounded|shadow|items|justify|align|order|z|top|left|right|bottom|space|leading|tracking|overflow|d|is|has|js|u|fa)(-|$)|' +
    '(^|[-_])(active|current|selected|open|closed|disabled|enabled|hidden|visible|show|available|unavailable|sold|soldout|out|in|instock|outofstock|new|sale|success|danger|warning|error|ok|up|down|on|off|red|green|first|last|odd|even|loaded|clearfix|block|inline|relative|absolute)($|[-_])',
  'i',
);

const LABELS = [
  'itemprop',
  'data-testid',
  'data-test',
  'data-qa',
  'name',
  'aria-labelledby',
  'aria-label',
  'role',
];

const isStable = (name: string): boolean =>
  /^[a-z][\w-]{1,60}$/i.test(name) && !GENERATED.test(name);

export const tagOf = ({ name }: Element): string => (/^[a-z][a-z\d-]*$/.test(name) ? name : '*');

function stableClasses({ attribs }: Element): string[] {
  return (attribs.class ?? '')
    .split(/\s+/)
    .filter((name) => isStable(name) && !STATE_OR_STYLE.test(name))
    .slice(0, 4);
}

/**
 * Simple selectors for an element, such as `#price` or `.total`, most stable first. They may match
 * other elements too.
 */
export function simpleSelectorsOf(element: Element): string[] {
  const { id = '' } = element.attribs;
  const labels = LABELS.flatMap((name) => {
    const value = element.attribs[name] ?? '';
    // A label with a number in it tends to be a copy of the value that is being watched.
    const isPlain = /^[\p{L} _.:-]{2,50}$/u.test(value) && !GENERATED.test(value);
    return isPlain ? [`[${name}="${value}"]`] : [];
  });
  const classes = stableClasses(element).map((name) => `.${name}`);
  return [
    ...(isStable(id) ? [`#${id}`] : []),
    ...labels,
    ...classes,
    ...classes.map((one) => tagOf(element) + one),
  ];
}
