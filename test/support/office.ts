import { strToU8, zipSync } from 'fflate';

const OFFICE = 'http://schemas.openxmlformats.org';
export const relationships = (all: [id: string, type: string, target: string][]) =>
  `<Relationships xmlns="${OFFICE}/package/2006/relationships">${all.map(([id, type, target]) => `<Relationship Id="${id}" Type="${OFFICE}/officeDocument/2006/relationships/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** `savedAt` stands for all that differs between two saves of the same content. */
export function archive(main: string, files: Record<string, string>, savedAt: string) {
  const all = {
    '[Content_Types].xml': `<Types xmlns="${OFFICE}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/></Types>`,
    '_rels/.rels': relationships([['rId1', 'officeDocument', main]]),
    'docProps/core.xml': `<coreProperties><modified>${savedAt}</modified></coreProperties>`,
    ...files,
  };
  const entries = Object.entries(all).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: savedAt }));
}

export function workbook(
  sheets: Record<string, (string | number | null)[][]>,
  savedAt = '2026-01-01',
) {
  const names = Object.keys(sheets);
  const cell = (value: string | number | null, place: string) =>
    value === null
      ? ''
      : typeof value === 'number'
        ? `<c r="${place}"><v>${value}</v></c>`
        : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheet = (rows: (string | number | null)[][]) =>
    `<worksheet xmlns="${OFFICE}/spreadsheetml/2006/main"><sheetData>${rows.map((row, y) => `<row r="${y + 1}">${row.map((value, x) => cell(value, `${'ABCDEFG'[x]}${y + 1}`)).join('')}</row>`).join('')}</sheetData></worksheet>`;
  const files = {
    'xl/workbook.xml': `<workbook xmlns="${OFFICE}/spreadsheetml/2006/main" xmlns:r="${OFFICE}/officeDocument/2006/relationships"><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="s${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(
      names.map((_, n) => [`s${n}`, 'worksheet', `worksheets/sheet${n}.xml`]),
    ),
    ...Object.fromEntries(
      Object.values(sheets).map((rows, n) => [`xl/worksheets/sheet${n}.xml`, sheet(rows)]),
    ),
  };
  return archive('xl/workbook.xml', files, savedAt);
}

export const paragraph = (text: string, properties = '') =>
  `<w:p><w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r></w:p>`;

export const wordDocument = (body: string, savedAt = '2026-01-01') =>
  archive(
    'word/document.xml',
    {
      'word/document.xml': `<w:document xmlns:w="${OFFICE}/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`,
    },
    savedAt,
  );
