/** A reading's text as the history keeps it. */

import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { LIMITS } from '../limits.js';
import { clip } from '../text.js';
import type { Reading } from './reading.js';

export const packVersion = ({ text }: Reading): string =>
  deflateRawSync(clip(text, LIMITS.versionChars), { level: 1 }).toString('base64');

export const unpackVersion = (packed: string): string =>
  inflateRawSync(Buffer.from(packed, 'base64')).toString();
