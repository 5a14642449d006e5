import { read } from '../../../crawler/read/read.js';

const PROBE = 'The probe stands in the main text.';
const TRIES = 100;

/**
 * An offset where an inserted paragraph counts as content, trying the longest paragraphs first.
 * Pagebell's reader confirms it, because a change inside boilerplate would give Pagebell less work
 * than its peers.
 */
export async function offsetInMainText(page: Buffer): Promise<number> {
  const markup = page.toString('latin1');
  const longest = [
    ...markup.matchAll(
      /<(?:p|div|td|li|br)\b[^>]*>(?:<(?:span|font|b|i|em|strong)\b[^>]*>)*([^<]*)/gi,
    ),
  ]
    .map((match) => ({ at: match.index, length: match[1]!.trim().length }))
    .sort((a, b) => b.length - a.length);
  for (const { at } of longest.slice(0, TRIES)) {
    const body = Buffer.from(`${markup.slice(0, at)}<p>${PROBE}</p>${markup.slice(at)}`, 'latin1');
    const [result] = await read({ url: 'https://site.test/', contentType: 'text/html', body }, [
      { selector: null },
    ]);
    if (result?.type === 'reading' && result.reading.text.includes(PROBE)) return at;
  }
  throw new Error(`Found no main text in the page that begins ${markup.slice(0, 200)}`);
}
