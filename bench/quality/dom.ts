import { load, type CheerioAPI } from 'cheerio';
import type { Element } from 'domhandler';
import { decode } from '../../common/domain/reading/encoding.js';
import type { Task } from '../../common/domain/reading/request.js';
import type { Page } from '../../crawler/read/page.js';
import { read } from '../../crawler/read/read.js';

/** The benchmarks' own view of a page, independent of the product's extractor. */

const UNSEEN =
  'head, script, style, noscript, template, svg, iframe, video, object, select, textarea, [hidden], dialog, [style*="display:none" i], [style*="display: none" i], [style*="visibility:hidden" i], [style*="visibility: hidden" i]';

export const parse = (page: Page) => load(decode(page), { scriptingEnabled: false });

export const squeezed = (text: string) => text.replace(/\s+/g, ' ').trim();

export const shown = ($: CheerioAPI, selector: string) =>
  $<Element, string>(selector)
    .get()
    .filter(
      (element) =>
        $(element).closest(UNSEEN).length === 0 && $(element).find('script, style').length === 0,
    );

export const wordsIn = ($: CheerioAPI, element: Element) =>
  [element, ...$(element).find('*')]
    .filter((one) => $(one).closest(UNSEEN).length === 0)
    .flatMap((one) =>
      one.children.filter((node) => node.type === 'text' && /[\p{L}\d]/u.test(node.data)),
    ) as { data: string }[];

export async function readHtml(html: string, ...tasks: Task[]) {
  return read(
    { url: 'https://site.test/', contentType: 'text/html; charset=utf-8', body: Buffer.from(html) },
    tasks,
  );
}
