import type { Document } from 'domhandler';
import { parse } from 'parse5';
import { adapter, type Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { failed } from '../../../common/check/failure.js';
import { LIMITS } from '../../../common/limits.js';
import { FailureError } from '../../fetch/transport-failure.js';

/** `html` and `body` are not the page's own nesting. */
const IMPLIED_DEPTH = 2;

/** Builds the tree that a browser with scripts off would build. */
export function parseHtml(html: string): Document {
  let depth = -IMPLIED_DEPTH;
  const treeAdapter: typeof adapter = {
    ...adapter,
    // Checked while parsing, whose cost grows with the square of the depth.
    onItemPush() {
      if (++depth > LIMITS.nestingDepth) throw new FailureError(failed('too-deep'));
    },
    onItemPop() {
      depth--;
    },
  };
  return parse<Htmlparser2TreeAdapterMap>(html, { treeAdapter, scriptingEnabled: false });
}
