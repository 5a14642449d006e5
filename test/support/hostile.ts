import { deflateRawSync, deflateSync, constants } from 'node:zlib';
import { pdf } from './pdf.js';

const MIB = 1024 * 1024;

/** A zlib stream of this many MiB of spaces, made without ever holding them. */
function spaces(mebibytes: number) {
  const block = deflateRawSync(Buffer.alloc(MIB, ' '), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([
    Buffer.from([0x78, 0x9c]),
    ...Array(mebibytes).fill(block),
    Buffer.from([3, 0]),
  ]);
}

const billionLaughs = () => {
  const levels = Array.from(
    { length: 12 },
    (_, n) => `<!ENTITY l${n + 1} "${`&l${n};`.repeat(10)}">`,
  );
  return `<?xml version="1.0"?><!DOCTYPE rss [<!ENTITY l0 "lol">${levels.join('')}]><rss><channel><item><title>&l12;</title></item></channel></rss>`;
};

interface Hostile {
  body: () => string | Buffer;
  selector?: string;
  /** The expected failure code. If the page exceeds two limits, either may be hit first. */
  refusal: RegExp;
}

const OVER_BUDGET = /^too-(slow|heavy)-to-read$/;
const asHex = (bytes: Buffer) => Buffer.from(`${bytes.toString('hex')}>`);

export const HOSTILE: Record<string, Hostile> = {
  'deep HTML': { body: () => '<div>'.repeat(2_000_000), refusal: /^too-deep$/ },
  'deep XML': {
    body: () => `<?xml version="1.0"?>${'<a>'.repeat(2_000_000)}`,
    refusal: /^too-deep$/,
  },
  'deep JSON': { body: () => '['.repeat(5_000_000) + ']'.repeat(5_000_000), refusal: /^too-deep$/ },
  'JSON whose paths outgrow it': {
    body: () => `{"${'k'.repeat(MIB)}":[${'0,'.repeat(100_000)}0]}`,
    refusal: /^text-too-long$/,
  },
  'a giant attribute': {
    body: () => `<p title="${'a'.repeat(6 * MIB)}">x</p>`,
    selector: 'p @title',
    refusal: /^text-too-long$/,
  },
  'a million attributes': {
    body: () => `<p ${Array.from({ length: 1_000_000 }, (_, n) => `a${n}`).join(' ')}>x`,
    selector: 'p',
    refusal: OVER_BUDGET,
  },
  'XML entities': { body: billionLaughs, refusal: /^unpacks-too-large$/ },
  'a PDF bomb': {
    body: () => pdf([[]], { stream: [deflateSync(spaces(4096)), '/FlateDecode /FlateDecode'] }),
    refusal: /^unpacks-too-large$/,
  },
  'a PDF bomb in disguise': {
    body: () => pdf([[]], { stream: [asHex(spaces(4096)), '/ASCIIHexDecode /FlateDecode'] }),
    refusal: OVER_BUDGET,
  },
  'a pathological XPath': {
    body: () => '<p>x</p>'.repeat(3000),
    selector: '//p[//p[//p[//q]]]',
    refusal: OVER_BUDGET,
  },
  'a pathological pattern': {
    body: () => `["${'a'.repeat(60)}!"]`,
    selector: '$[?match(@, "(a+)+")]',
    refusal: OVER_BUDGET,
  },
};
