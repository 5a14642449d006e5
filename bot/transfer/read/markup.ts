import { Parser, type Handler } from 'htmlparser2';
import { LIMITS } from '../../../common/domain/limits.js';
import { UnreadableError } from './contents.js';

/** Does not match `<https://example.com>`, which is a link in a list. */
export const looksLikeMarkup = (text: string): boolean => /^\s*<([?!]|[a-z]+[\s>])/i.test(text);

/** Streams tags in lower case. Entities that a file defines for itself are never expanded. */
export function walkMarkup(
  text: string,
  language: 'xml' | 'html',
  handler: Partial<Pick<Handler, 'onopentag' | 'ontext' | 'onclosetag'>>,
): void {
  let depth = 0;
  const guarded: Partial<Handler> = {
    ...handler,
    onopentagname() {
      // The parser's work for each tag grows with the depth.
      if (++depth > LIMITS.nestingDepth) throw new UnreadableError('too-heavy');
    },
    onclosetag(name, isImplied) {
      depth--;
      handler.onclosetag?.(name, isImplied);
    },
  };
  const xmlMode = language === 'xml';
  new Parser(guarded, { xmlMode, lowerCaseTags: true, lowerCaseAttributeNames: true }).end(text);
}
