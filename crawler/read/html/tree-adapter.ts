import { Element, type Document } from 'domhandler';
import type { ParserOptions } from 'parse5';
import { adapter, type Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { LIMITS } from '../../../common/domain/limits.js';
import { FailureError } from '../../../common/domain/reading/failure.js';

/** `html` and `body` do not count towards the nesting limit. */
const IMPLIED_DEPTH = 2;

/** Has no inherited keys, like `Object.create(null)`, but avoids V8's slow dictionary mode. */
class AttributeMap {
  [name: string]: string;
}
Object.setPrototypeOf(AttributeMap.prototype, null);
Reflect.deleteProperty(AttributeMap.prototype, 'constructor');

/**
 * parse5 appends one character at a time, and V8 stores the result as a rope of 32 bytes per
 * character. Reading a character flattens it.
 */
function flatten(text: string): string {
  text.charCodeAt(0);
  return text;
}

/** The current nesting depth. It can be global because parsing is synchronous. */
let depth = 0;
const templates = new WeakMap<object, Document>();

const treeAdapter: typeof adapter = {
  ...adapter,
  createElement(name, namespace, attributes) {
    const attribs = new AttributeMap();
    for (const one of attributes) attribs[one.name] = flatten(one.value);
    const element = new Element(name, attribs, []);
    element.namespace = namespace;
    // Set here so that all elements share one V8 hidden class.
    element.displayFlags = undefined;
    element.names = undefined;
    return element;
  },
  adoptAttributes({ attribs }, attributes) {
    for (const { name, value } of attributes) attribs[name] ??= value;
  },
  insertText: (parent, text) => adapter.insertText(parent, flatten(text)),
  // In a browser, a template's content is no part of the tree, and no selector reaches it.
  setTemplateContent: (template, content) => void templates.set(template, content),
  getTemplateContent: (template) => templates.get(template) ?? adapter.createDocumentFragment(),
  // Checked during parsing, because parsing time is quadratic in the depth.
  onItemPush() {
    if (++depth > LIMITS.nestingDepth) throw new FailureError('too-deep');
  },
  onItemPop() {
    depth--;
  },
};

/** Options that build the same tree as a browser with scripts disabled. */
export function parserOptions(): ParserOptions<Htmlparser2TreeAdapterMap> {
  depth = -IMPLIED_DEPTH;
  return { treeAdapter, scriptingEnabled: false };
}
