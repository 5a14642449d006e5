import zlib from 'node:zlib';

export const TEXT = 'The office opens at nine';
const BODY = `<p>${TEXT}</p>`;
const TYPE = 'Content-Type: text/html';
const LENGTH = `Content-Length: ${BODY.length}`;
const CHUNKED = 'Transfer-Encoding: chunked';
const SIZE = BODY.length.toString(16);
const CHUNKS = `${SIZE}\r\n${BODY}\r\n0\r\n\r\n`;

const ok = (headers: string[], body = BODY, status = 'HTTP/1.1 200 OK') =>
  [status, TYPE, ...headers, '', body].join('\r\n');
const encoded = (coding: string, bytes: Buffer, after = '') => {
  const body = bytes.toString('latin1') + after;
  return ok([`Content-Encoding: ${coding}`, `Content-Length: ${body.length}`], body);
};
const gzip = zlib.gzipSync(BODY);

/** Responses that break a rule and that Chromium reads, as Latin-1. */
export const SLOPPY: Record<string, string> = {
  'two equal lengths': ok([LENGTH, LENGTH]),
  'a list of equal lengths': ok([`${LENGTH}, ${BODY.length}`]),
  'a length that is no number': ok(['Content-Length: many']),
  'a negative length': ok(['Content-Length: -1']),
  'a length beside chunks': ok(['Content-Length: 3', CHUNKED], CHUNKS),
  'bytes past the length': ok([LENGTH], `${BODY}<p>More</p>`),
  'LF-only line ends': ok([LENGTH]).replaceAll('\r\n', '\n'),
  'a folded header': ok(['X-Note: one', '\ttwo', LENGTH]),
  'a space in a header name': ok(['X Powered By: PHP', LENGTH]),
  'a space before the colon': ok([`Content-Length : ${BODY.length}`]),
  'a line with no colon': ok(['Warning from line 3', LENGTH]),
  'a header with no name': ok([': nothing', LENGTH]),
  'a header name that is not ASCII': ok(['X-Gr\xf6\xdfe: 1', LENGTH]),
  'a control character in a value': ok(['X-Note: a\x01b\x7f', LENGTH]),
  'a header of 100 KB': ok([`X-Policy: ${'a'.repeat(100_000)}`, LENGTH]),
  'no reason phrase': ok([LENGTH], BODY, 'HTTP/1.1 200'),
  'two spaces in the status line': ok([LENGTH], BODY, 'HTTP/1.1  200  OK'),
  'a status line in lower case': ok([LENGTH], BODY, 'http/1.1 200 ok'),
  'an unknown version': ok([LENGTH], BODY, 'HTTP/1.2 200 OK'),
  'a space before the status line': ` ${ok([LENGTH])}`,
  'a "100 Continue" that nobody asked for': `HTTP/1.1 100 Continue\r\n\r\n${ok([LENGTH])}`,
  'chunked, said twice': ok([CHUNKED, CHUNKED], CHUNKS),
  'an identity transfer coding beside a length': ok(['Transfer-Encoding: identity', LENGTH]),
  'LF-only chunks': ok([CHUNKED], CHUNKS.replaceAll('\r\n', '\n')),
  'spaces after a chunk size': ok([CHUNKED], CHUNKS.replace(SIZE, `${SIZE}  `)),
  'bytes after the last chunk': ok([CHUNKED], `${CHUNKS}junk`),
  'bytes after the gzip stream': encoded('gzip', gzip, '<!-- cached in 0.2 s -->'),
  'a wrong gzip checksum': encoded('gzip', gzip.subarray(0, -8), '\x01'.repeat(8)),
  'no gzip checksum': encoded('gzip', gzip.subarray(0, -8)),
  'no deflate checksum': encoded('deflate', zlib.deflateSync(BODY).subarray(0, -4)),
  'bytes after the Brotli stream': encoded('br', zlib.brotliCompressSync(BODY), '\r\n\r\n'),
};

/** Neither takes these for the whole page. */
export const BROKEN: Record<string, string> = {
  'two different lengths': ok([LENGTH, 'Content-Length: 3']),
  'a sloppy head and a short body': ok(['X Y: 1', 'Content-Length: 500'], '<p>The office'),
  'a sloppy head and no last chunk': ok(['X Y: 1', CHUNKED], '6\r\n<p>The\r\n'),
  'a chunk size that is no number': ok([CHUNKED], `zz\r\n${BODY}\r\n0\r\n\r\n`),
  'another protocol': '220 mail ready\r\n',
};
