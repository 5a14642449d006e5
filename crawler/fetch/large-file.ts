import { withoutTokens } from '../../common/domain/reading/address-tokens.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { tidyLine } from '../../common/domain/text.js';
import { header, type Headers } from './headers.js';

/**
 * The lines by which a file past the size limit is watched. The host is left out, since downloads
 * move between mirrors. Throws if the headers give nothing to go by.
 */
export function describeLargeFile(url: URL, headers: Headers): string {
  const modified = header(headers, 'last-modified');
  const facts = Object.entries({
    Name: /filename\*?=(?:utf-8'')?"?([^";]+)/i.exec(
      header(headers, 'content-disposition') ?? '',
    )?.[1],
    Size: header(headers, 'content-length')?.concat(' bytes'),
    // A script that serves the file may give the time of the request.
    'Last-Modified': modified === header(headers, 'date') ? undefined : modified,
    ETag: header(headers, 'etag')?.replace(/^W\//, ''),
  }).flatMap(([name, value]) => (value ? `${name}: ${tidyLine(value.slice(0, 200))}` : []));
  if (facts.length === 0) throw new FailureError('too-large');
  return [`Address: ${withoutTokens(url.pathname + url.search)}`, ...facts].join('\n');
}
