/**
 * Maps each English phrase, with `{0}`, `{1}`… as placeholders, to its translation. A phrase with a
 * count has one translation for each plural form of the language.
 */
export type Catalogue = Partial<
  Record<string, string | Partial<Record<Intl.LDMLPluralRule, string>>>
>;
