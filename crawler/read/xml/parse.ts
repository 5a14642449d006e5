import { DomHandler, type Document } from 'domhandler';
import { Parser } from 'htmlparser2';
import { LIMITS } from '../../../common/domain/limits.js';
import { FailureError } from '../../../common/domain/reading/failure.js';
import { expandEntities } from './entities.js';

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
