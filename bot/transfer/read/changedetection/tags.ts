import type { Tag, Watch } from './schema.js';

/** `*` and `?` as in a shell. It goes back only to the last star, so no pattern takes long. */
function fitsWildcards(text: string, pattern: string): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === '*') [star, resume] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++resume, star + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(next));
}

function claims({ url_match_pattern }: Tag, url: string): boolean {
  const pattern = url_match_pattern.toLowerCase();
  if (/[*?]/.test(pattern)) return fitsWildcards(url.toLowerCase(), pattern);
  return pattern !== '' && url.toLowerCase().includes(pattern);
}

/** The tags that a watch names, and those that name its address. */
export const tagsOf = (watch: Watch, tags: Map<string, Tag>): Tag[] =>
  [...tags]
    .filter(([id, tag]) => watch.tags.includes(id) || claims(tag, watch.url))
    .map(([, tag]) => tag);

const LISTS = [
  'include_filters',
  'subtractive_selectors',
  'ignore_text',
  'trigger_text',
  'text_should_not_be_present',
  'extract_text',
  'extract_lines_containing',
  'notification_urls',
] as const;

export function withTagRules(watch: Watch, tags: Tag[]): Watch {
  const all = [watch, ...tags];
  const merged = { ...watch, notification_muted: all.some((one) => one.notification_muted) };
  for (const key of LISTS) merged[key] = [...new Set(all.flatMap((one) => one[key]))];
  return merged;
}
