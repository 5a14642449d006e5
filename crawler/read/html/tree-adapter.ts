import { Element, type Document } from 'domhandler';
import type { ParserOptions } from 'parse5';
import { adapter, type Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { LIMITS } from '../../../common/domain/limits.js';
import { FailureError } from '../../../common/domain/reading/failure.js';

/** `html` and `body` are not the page's own nesting. */
const IMPLIED_DEPTH = 2;

/** Inherits no names, like `Object.create(null)`, but V8 does not keep it as a hash table. */
class Attributes {
  [name: string]: string;
}
Object.setPrototypeOf(Attributes.prototype, null);
Reflect.deleteProperty(Attributes.prototype, 'constructor');

/**
 * The parser builds strings a character at a time, and V8 keeps such a string as a chain of 32
 * bytes a character until something reads it.
 */
function flatten(text: string): string {
  text.charCodeAt(0);
  return text;
}

/** Of the page in hand: a parse runs to its end before another begins. */
let depth = 0;
const templates = new WeakMap<object, Document>();

const treeAdapter: typeof adapter = {
  ...adapter,
  createElement(name, namespace, attributes) {
    const attribs = new Attributes();
    for (const one of attributes) attribs[one.name] = flatten(one.value);
    const element = new Element(name, attribs, []);
    element.namespace = namespace;
    // So that all elements have one shape.
    element.displayFlags = undefined;
    return element;
  },
  adoptAttributes({ attribs }, attributes) {
    for (const { name, value } of attributes) attribs[name] ??= value;
  },
  insertText: (parent, text) => adapter.insertText(parent, flatten(text)),
  // In a browser, a template's content is no part of the tree, and no selector reaches it.
  setTemplateContent: (template, content) => void templates.set(template, content),
  getTemplateContent: (template) => templates.get(template) ?? adapter.createDocumentFragment(),
  // Checked while parsing, whose cost grows with the square of the depth.
  onItemPush() {
    if (++depth > LIMITS.nestingDepth) throw new FailureError('too-deep');
  },
  onItemPop() {
    depth--;
  },
};

/** For the tree that a browser with scripts off would build. */
export function parserOptions(): ParserOptions<Htmlparser2TreeAdapterMap> {
  depth = -IMPLIED_DEPTH;
  return { treeAdapter, scriptingEnabled: false };
}
