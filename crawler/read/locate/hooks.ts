import type { Element } from 'domhandler';

/** Names that a build tool or a database made up, which the next release will not have. */
const GENERATED =
  /\d{3}|^[_\d:-]|^(css|sc|jsx|svelte|emotion|astro|ng|ember|radix|headlessui|react|mui|yui|jss)[-_\d]|[a-z]\d+[a-z]|__(?=.*[A-Z\d])[\w-]{5,8}$|[a-z][A-Z]{2}|^([a-z]{1,2}[A-Z]){2}|^[a-z]\d+$/;

/** Classes that say how it looks or what state it is in, and so change with the very news. */
const FICKLE = new RegExp(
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

const isSturdy = (name: string): boolean =>
  /^[a-z][\w-]{1,60}$/i.test(name) && !GENERATED.test(name);

export const tagOf = ({ name }: Element): string => (/^[a-z][a-z\d-]*$/.test(name) ? name : '*');

function sturdyClasses({ attribs }: Element): string[] {
  return (attribs.class ?? '')
    .split(/\s+/)
    .filter((name) => isSturdy(name) && !FICKLE.test(name))
    .slice(0, 4);
}

/** Ways to name an element by itself, the sturdiest first. None of them need be unique. */
export function hooksOf(element: Element): string[] {
  const { id = '' } = element.attribs;
  const labels = LABELS.flatMap((name) => {
    const value = element.attribs[name] ?? '';
    // A label with a number in it tends to be a copy of the value that is being watched.
    const isPlain = /^[\p{L} _.:-]{2,50}$/u.test(value) && !GENERATED.test(value);
    return isPlain ? [`[${name}="${value}"]`] : [];
  });
  const classes = sturdyClasses(element).map((name) => `.${name}`);
  return [
    ...(isSturdy(id) ? [`#${id}`] : []),
    ...labels,
    ...classes,
    ...classes.map((one) => tagOf(element) + one),
  ];
}
