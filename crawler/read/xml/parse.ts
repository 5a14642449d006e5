import { DomHandler, type Document } from 'domhandler';
import { Parser } from 'htmlparser2';
import { LIMITS } from '../../../common/domain/limits.js';
import { FailureError } from '../../../common/domain/reading/failure.js';

class ShallowHandler extends DomHandler {
  override onopentag(name: string, attributes: Record<string, string>): void {
    if (this.tagStack.length > LIMITS.nestingDepth) throw new FailureError('too-deep');
    super.onopentag(name, attributes);
  }
}

/** Forgiving, since real feeds are often not well-formed. */
export function parseXml(xml: string): Document {
  const handler = new ShallowHandler(null, { xmlMode: true });
  new Parser(handler, { xmlMode: true }).end(expandEntities(xml));
  return handler.root;
}

/** Matches only internal entities. External ones (a file or a URL) are never fetched. */
const DECLARATION = /<!ENTITY\s+([\w.-]{1,100})\s+(?:"([^"]*)"|'([^']*)')/g;
const REFERENCE = /&([\w.-]{1,100});/g;
const MAX_DEPTH = 40;

/** Expands the entities that a document declares, and drops their declarations. */
function expandEntities(xml: string): string {
  const start = xml.indexOf('<!ENTITY');
  const end = start < 0 ? -1 : start + xml.slice(start).search(/\]\s*>/);
  const doctype = start < 0 ? -1 : xml.lastIndexOf('<!DOCTYPE', start);
  // A declaration after the first element is ordinary text.
  if (doctype < 0 || end < start || /<\w/.test(xml.slice(0, doctype))) return xml;

  const declared = new Map<string, string>();
  for (const [, name = '', double, single] of xml.slice(start, end).matchAll(DECLARATION)) {
    if (!declared.has(name)) declared.set(name, double ?? single ?? '');
  }

  const expanded = new Map<string, string>();
  let room = LIMITS.bodyBytes;
  const expand = (text: string, depth: number): string =>
    text.replace(REFERENCE, (reference, name: string) => {
      const value = declared.get(name);
      if (value === undefined) return reference;
      if (depth > MAX_DEPTH) throw new FailureError('unpacks-too-large');
      const whole = expanded.get(name) ?? expand(value, depth + 1);
      expanded.set(name, whole);
      if ((room -= whole.length) < 0) throw new FailureError('unpacks-too-large');
      return whole;
    });
  return expand(xml.slice(xml.indexOf('>', end) + 1), 0);
}
