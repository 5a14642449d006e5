import type { Language } from '../../common/models/chat.js';
import { own, plainText, spansOf, type Part, type Rich } from '../render/rich.js';
import type { Catalogue } from './catalogues/catalogue.js';
import { es } from './catalogues/es.js';
import { ru } from './catalogues/ru.js';

const CATALOGUES: Record<Language, Catalogue> = { en: {}, ru, es };

export interface Translator {
  /** A phrase in English, which is also its key in the catalogues. */
  t: (english: TemplateStringsArray, ...gaps: Part[]) => Rich;
  /** The same as plain text, for a button or a picture. */
  s: (english: TemplateStringsArray, ...gaps: Part[]) => string;
  /** Picks the plural form, and replaces `{0}` with the count. */
  counted: (count: number, one: string, many: string) => string;
}

export function translatorFor(language: Language): Translator {
  const catalogue = CATALOGUES[language];
  const plurals = new Intl.PluralRules(language);

  const filled = (phrase: string, gaps: Part[]): Rich =>
    phrase
      .split(/\{(\d+)\}/)
      .flatMap((piece, at) => {
        const gap = at % 2 === 0 ? own(piece) : (gaps[Number(piece)] ?? '');
        return spansOf(typeof gap === 'number' ? gap.toLocaleString(language) : gap);
      })
      .filter(({ text }) => text !== '');

  const t: Translator['t'] = (english, ...gaps) => {
    const key = english.reduce((before, piece, at) => `${before}{${at - 1}}${piece}`);
    const phrase = catalogue[key];
    return filled(typeof phrase === 'string' ? phrase : key, gaps);
  };
  return {
    t,
    s: (english, ...gaps) => plainText(t(english, ...gaps)),
    counted(count, one, many) {
      const forms = catalogue[many];
      const phrase = typeof forms === 'object' ? forms[plurals.select(count)] : undefined;
      return plainText(filled(phrase ?? (count === 1 ? one : many), [count]));
    },
  };
}
