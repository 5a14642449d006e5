/** What tags and class names say about a part of a list. */

import type { Element } from 'domhandler';
import { anyOf, MAIN_LIST, namesOf } from '../content/hints.js';

const ROLES = {
  title: anyOf(
    'title|headline|heading|name|subject|titel|titre|titulo|titolo|ttl|titleline|topictitle',
  ),
  /** A link that leads away from its item, to a person, a category or an action. */
  secondary: anyOf(
    'authors?|byline|user|username|avatar|poster|category|categories|cat|tags?|comments?|replies|cart|wishlist|' +
      'compare|share|vendor|brand|reviews?|rating|swatch(es)?|last ?post(er)?|kicker|badge|login|vote',
  ),
  notList: anyOf(
    'nav|navbar|navigation|subnav|menu|submenu|megamenu|dropdown|filters?|facets?|refinements?|pagination|pager|paging|' +
      'breadcrumbs?|tags|tagcloud|toc|table of contents|sidebar|side bar|footer|share|social|datepicker|' +
      'swatch(es)?|faqs?|testimonials?|references|footnotes|related|tablist',
  ),
  result: anyOf('result|hit|job|vacancy|listing|offer|classified|ergebnis|resultado'),
  results: anyOf(
    'results|hits|jobs|vacancies|listings|offers|classifieds|products|treffer|ergebnisse|resultados|resultats|' +
      '(result|job|product|news|topic|thread|document|event) (list|grid|table)',
  ),
  mainList: MAIN_LIST,
  entry: anyOf('item|card|entry|row|product|teaser|post'),
  oldPrice: anyOf(
    'old|was|rrp|msrp|uvp|original|compare|before|previous|strike\\w*|crossed|through|oldprice',
  ),
  unseen: anyOf('sr only|visually ?hidden|screen reader\\w*|btn|button|rating|stars|swatch(es)?'),
};
export type Role = keyof typeof ROLES;

/** A state or a position, which differs between the items of one list. */
const STATE_CLASS =
  /^(odd|even|alt|first|last|active|selected|current|new|sticky|featured|clearfix|is-.*|has-.*)$/;
/** A hash that a build tool made, and that the next release changes. */
const GENERATED = /\d|^(css|sc|jsx|svelte)-|[A-Z][a-z]?[A-Z]|__[a-zA-Z]{5}$(?<=[A-Z].{0,4})/;

const firstClass = (classes: string): string =>
  classes
    .trim()
    .split(/\s+/, 5)
    .find((one) => !STATE_CLASS.test(one)) ?? '';

/** Remembers its answers for one page, whose elements share a few class names. */
export class Names {
  private readonly kinds = new Map<string, string>();
  private readonly roles = new Map<string, Map<Role, boolean>>();

  /** Alike for the items of one list: the tag and the first class, without numbers or modifiers. */
  kindOf({ name, attribs }: Element): string {
    const classes = attribs.class;
    if (!classes) return name;
    let kind = this.kinds.get(classes);
    if (kind === undefined) {
      kind = firstClass(classes).replace(/\d+|--.*|[-_]?(odd|even)$/gi, '');
      this.kinds.set(classes, kind);
    }
    return kind ? `${name}.${kind}` : name;
  }

  says(element: Element, role: Role): boolean {
    const names = namesOf(element);
    if (names.length < 4) return false;
    let known = this.roles.get(names);
    if (!known) this.roles.set(names, (known = new Map<Role, boolean>()));
    let answer = known.get(role);
    if (answer === undefined) known.set(role, (answer = ROLES[role].test(names)));
    return answer;
  }
}

/** Its tag, with its id or first class unless that looks generated. */
export function stableName({ name, attribs }: Element): string {
  if (attribs.id && !GENERATED.test(attribs.id)) return `${name}#${attribs.id.slice(0, 40)}`;
  const first = firstClass(attribs.class ?? '');
  return first && !GENERATED.test(first) ? `${name}.${first.slice(0, 40)}` : name;
}
