import { LIMITS } from '../../common/domain/limits.js';
import type { Choice, Search } from '../../common/domain/reading/element-signature.js';
import { clip } from '../../common/domain/text.js';
import { bold, code, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

const ICONS = { table: '📊 ', list: '📋 ', section: '' };

export function pickingWords(locale: Locale) {
  const { t, counted } = locale;
  const kindOf = ({ kind, rows = 0 }: Choice): string | undefined =>
    kind === 'table'
      ? counted(rows, 'Table of {0} row', 'Table of {0} rows')
      : kind === 'list'
        ? counted(rows, 'List of {0}', 'List of {0}')
        : undefined;

  const picking = {
    ask: (name: Rich): Rich =>
      t`Send a few words that you see on ${name}, and I will watch the part that shows them.`,
    badText: t`Send 1 to ${LIMITS.selectorChars} characters of the page’s text, as in ${code('/find No appointments')}.`,
    choose: (name: Rich, { type, text = '' }: Search): Rich =>
      type === 'text'
        ? t`${typed(text)} appears in several places on ${name}. Which should I watch?`
        : t`Which part of ${name} should I watch?`,
    none: (name: Rich, { type, text = '' }: Search): Rich =>
      ({
        text: t`I do not see ${typed(text)} on ${name}, so nothing was changed. Try fewer words, just as the page has them.`,
        fragment: t`I do not see ${typed(text)} on ${name}, so I watch its main content instead.`,
        parts: t`${name} has no separate parts. /find picks a line by its text.`,
        outline: [],
        wider: t`There is nothing wider on ${name} than what I watch now.`,
        narrower: t`There is nothing narrower on ${name} than what I watch now.`,
      })[type],
    row(at: number, one: Choice): Rich {
      const title = kindOf(one) && [kindOf(one), one.heading].filter(Boolean).join(' · ');
      return title ? rich`${at}. ${bold(title)}: ${one.preview}` : rich`${at}. ${one.preview}`;
    },
    label: (at: number, { kind, heading, preview }: Choice): string =>
      `${at}. ${kind ? ICONS[kind] : ''}${clip(heading || preview, 32)}`,
    picture: t`📷 The same parts on the page. Tap a number.`,
    maybeMoved: t`The page may have been redesigned. Is it one of these?`,
    repaired: (name: Rich): Rich =>
      t`🔧 ${name} has a new layout. I found your part again, and am still watching it.`,
  };

  return { picking };
}
