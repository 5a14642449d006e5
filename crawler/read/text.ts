import { tidyLines } from '../../common/domain/text.js';
import type { Select, Source } from './source.js';
import { wholeOnly } from './whole-only.js';

/** Plain text and CSV, by lines. */
export const readText = ({ text }: Source): Select =>
  wholeOnly({ kind: 'text', title: '', text: tidyLines(text).join('\n') });
