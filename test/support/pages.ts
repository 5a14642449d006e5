import { read } from '../../crawler/read/read.js';

interface Options {
  contentType?: string;
  url?: string;
  [selection: string]: unknown;
}

export function resultOf(
  body: string | Buffer,
  selector: string | null = null,
  options: Options = {},
) {
  const { contentType, url, ...selection } = {
    contentType: 'text/html',
    url: 'https://site.test/a/page',
    ...options,
  };
  return read({ url, contentType, body: Buffer.from(body) }, [{ selector, ...selection }])[0]!;
}

/** The text that is read, or the code of the failure in angle brackets. */
export function textOf(...args: Parameters<typeof resultOf>) {
  const result = resultOf(...args);
  return result.type === 'reading' ? result.reading.text : `<${result.failure.code}>`;
}
