import { read } from '../../../crawler/read/read.js';

const PROBE = 'The probe stands in the main text.';
const TRIES = 100;

/**
 * An offset at which a new paragraph is content: before the longest one that will do. Pagebell's
 * reader has the last word, since a change in what it takes for furniture would cost it nothing.
 */
export async function placeInMainText(page: Buffer): Promise<number> {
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
