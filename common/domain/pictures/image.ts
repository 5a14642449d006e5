/** Decodes, draws and encodes pictures. Call it only in a worker thread, since it blocks. */

import { Resvg } from '@resvg/resvg-js';
import { imageSize } from 'image-size';
import jpeg from 'jpeg-js';

export interface Size {
  width: number;
  height: number;
}

/** A small file can unpack to a huge picture. */
const MAX_PIXELS = 40_000_000;
const COPY_SIDE = 1200;

export const sizeOf = (base64: string): Size => imageSize(Buffer.from(base64, 'base64'));

export const imageTag = (base64: string, { width, height }: Size, type = 'jpeg'): string =>
  `<image width="${width}" height="${height}" href="data:image/${type};base64,${base64}"/>`;

/** The pixels of an SVG drawing on white, four bytes each. */
export function draw(content: string, { width, height }: Size): Buffer {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${content}</svg>`;
  return new Resvg(svg, { background: '#fff', font: { loadSystemFonts: false } }).render().pixels;
}

export const drawJpeg = (content: string, size: Size): string =>
  jpeg.encode({ ...size, data: draw(content, size) }, 85).data.toString('base64');

/** Undefined for a file that is no image, or too large. */
export function smallCopyOf(file: Buffer): string | undefined {
  try {
    const { width, height, type } = imageSize(file);
    if (width * height > MAX_PIXELS) return undefined;
    const scale = Math.min(COPY_SIDE / Math.max(width, height), 1);
    const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
    return drawJpeg(imageTag(file.toString('base64'), size, type === 'jpg' ? 'jpeg' : type), size);
  } catch {
    return undefined;
  }
}
