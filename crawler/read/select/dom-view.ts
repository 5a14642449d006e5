import { hasChildren, isCDATA, isComment, isTag, isText } from 'domhandler';
import type { AnyNode, Document, Element } from 'domhandler';
import { textContent } from 'domutils';

const [ELEMENT, ATTRIBUTE, TEXT, COMMENT, DOCUMENT] = [1, 2, 3, 8, 9];
const [PRECEDING, FOLLOWING] = [2, 4];

/** The subset of the DOM `Node` interface that the XPath engine needs, over a domhandler tree. */
export class DomView {
  firstChild: DomView | null = null;
  lastChild: DomView | null = null;
  nextSibling: DomView | null = null;
  previousSibling: DomView | null = null;
  readonly namespaceURI = null;
  readonly localName: string;
  private attributeViews?: DomView[];

  constructor(
    readonly nodeType: number,
    readonly nodeName: string,
    readonly nodeValue: string | null,
    readonly parentNode: DomView | null,
    /** Its position in document order. */
    readonly order: number,
    readonly element?: Element,
  ) {
    this.localName = nodeName.slice(nodeName.indexOf(':') + 1);
  }

  get isAttribute(): boolean {
    return this.nodeType === ATTRIBUTE;
  }

  get ownerElement(): DomView | null {
    return this.parentNode;
  }

  get ownerDocument(): DomView {
    return this.parentNode?.ownerDocument ?? this;
  }

  get attributes(): { length: number; item(index: number): DomView | undefined } {
    const views = (this.attributeViews ??= Object.entries(this.element?.attribs ?? {}).map(
      ([name, value], index, all) =>
        new DomView(ATTRIBUTE, name, value, this, this.order + (index + 1) / (all.length + 1)),
    ));
    return { length: views.length, item: (index) => views[index] };
  }

  getAttribute(name: string): string | null {
    return this.element?.attribs[name] ?? null;
  }

  getAttributeNS(_namespace: string | null, name: string): string | null {
    return this.getAttribute(name);
  }

  compareDocumentPosition(other: DomView): number {
    return other.order < this.order ? PRECEDING : FOLLOWING;
  }
}

export function viewOf(document: Document): DomView {
  let order = 0;
  function build(node: AnyNode, parent: DomView): DomView | undefined {
    if (isTag(node))
      return withChildren(new DomView(ELEMENT, node.name, null, parent, ++order, node), node);
    if (isText(node) || isCDATA(node))
      return new DomView(TEXT, '#text', textContent(node), parent, ++order);
    return isComment(node)
      ? new DomView(COMMENT, '#comment', node.data, parent, ++order)
      : undefined;
  }
  function withChildren(view: DomView, node: AnyNode): DomView {
    for (const child of hasChildren(node) ? node.children : []) {
      const next = build(child, view);
      if (!next) continue;
      next.previousSibling = view.lastChild;
      if (view.lastChild) view.lastChild.nextSibling = next;
      view.firstChild ??= next;
      view.lastChild = next;
    }
    return view;
  }
  return withChildren(new DomView(DOCUMENT, '#document', null, null, 0), document);
}
