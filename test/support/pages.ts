import { read } from '../../crawler/read/read.js';

interface Options {
  contentType?: string;
  url?: string;
  askedUrl?: string;
  encoding?: string;
  [selection: string]: unknown;
}

export async function resultOf(
  body: string | Buffer,
  selector: string | null = null,
  options: Options = {},
) {
  const { contentType, url, askedUrl, encoding, ...selection } = {
    contentType: 'text/html',
    url: 'https://site.test/a/page',
    ...options,
  };
  const page = { url, askedUrl, contentType, encoding, body: Buffer.from(body) };
  return (await read(page, [{ selector, ...selection }]))[0]!;
}

export async function readingOf(...args: Parameters<typeof resultOf>) {
  const result = await resultOf(...args);
  if (result.type === 'failure') throw new Error(`Not read: ${result.failure.code}`);
  return result.reading;
}

/** The text that is read, or the code of the failure in angle brackets. */
export async function textOf(...args: Parameters<typeof resultOf>) {
  const result = await resultOf(...args);
  return result.type === 'reading' ? result.reading.text : `<${result.failure.code}>`;
}
