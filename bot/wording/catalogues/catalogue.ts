/**
 * Each English phrase, with `{0}`, `{1}`… for its gaps, and what to say instead. A phrase about a
 * count has one translation for each plural form of the language.
 */
export type Catalogue = Partial<
  Record<string, string | Partial<Record<Intl.LDMLPluralRule, string>>>
>;
