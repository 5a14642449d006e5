import { clip } from '../../common/domain/text.js';

/** Messages are built as spans of plain text, and become markup only at the very end. */
export interface Span {
  text: string;
  style?: 'b' | 'i' | 's' | 'code';
  href?: string;
  /**
   * The bot's own wording, in which a /command may be tappable. Never set on text from users or
   * pages.
   */
  own?: boolean;
  /** In an inline diff, only the style tells removed words from added ones. Without it, this sign does. */
  sign?: '−' | '+';
  /** It is inside an expandable quotation. */
  isFolded?: boolean;
}
export type Rich = Span[];

export type Part = Rich | string | number;

export const spansOf = (part: Part): Rich =>
  Array.isArray(part) ? part : [{ text: String(part) }];

/** A template tag. The literal text is marked as `own`, and interpolated strings are not. */
export function rich(words: TemplateStringsArray, ...parts: Part[]): Rich {
  return words
    .flatMap((text, index): Rich => [{ text, own: true }, ...spansOf(parts[index] ?? [])])
    .filter(({ text }) => text !== '');
}

export const own = (text: string): Rich => [{ text, own: true }];
export const bold = (text: string): Rich => [{ text, style: 'b' }];
export const italic = (text: string): Rich => [{ text, style: 'i' }];
export const struck = (text: string): Rich => [{ text, style: 's' }];
export const code = (text: string): Rich => [{ text, style: 'code' }];
export const link = (text: string, href: string): Rich => [{ text, href }];

/** Joins the parts, skipping empty and falsy ones. */
export function joined(parts: (Part | false | null | undefined)[], separator: string): Rich {
  return parts
    .flatMap((part) => (part ? [spansOf(part)] : []))
    .filter((spans) => spans.length > 0)
    .flatMap((spans, index) => (index === 0 ? spans : [...own(separator), ...spans]));
}

type Parts = Parameters<typeof joined>[0];
export const lines = (...parts: Parts): Rich => joined(parts, '\n');
export const paragraphs = (...parts: Parts): Rich => joined(parts, '\n\n');

export const plainText = (spans: Rich): string => spans.map(({ text }) => text).join('');

export const folded = (spans: Rich): Rich => spans.map((span) => ({ ...span, isFolded: true }));

export const unstyled = ({ text, sign, own: isOwn, isFolded }: Span): Span => ({
  text: sign ? `[${sign}${text}]` : text,
  own: isOwn,
  isFolded,
});

/** The text for a reader who sees no styles. */
export const unstyledText = (spans: Rich): string => plainText(spans.map(unstyled));

export const lengthOf = (spans: Rich): number =>
  spans.reduce((sum, { text }) => sum + text.length, 0);

export function clipped(spans: Rich, max: number): Rich {
  if (lengthOf(spans) <= max) return spans;
  const kept: Rich = [];
  let room = max;
  for (const span of spans) {
    if (span.text.length >= room) return [...kept, { ...span, text: clip(`${span.text}…`, room) }];
    kept.push(span);
    room -= span.text.length;
  }
  return kept;
}
