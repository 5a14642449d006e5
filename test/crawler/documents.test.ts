import { describe, expect, it } from 'vitest';
import { succeeded } from '../../common/domain/reading/reading.js';
import { tidyLines } from '../../common/domain/text.js';
import { newState } from '../../common/models/state.js';
import { sizeAndHash } from '../../crawler/read/binary.js';
import { step, told } from '../support/checks.js';
import { archive, paragraph, relationships, wordDocument, workbook } from '../support/office.js';
import { readingOf, resultOf, textOf } from '../support/pages.js';

const NOW = Date.parse('2027-01-10T10:00Z');

/** What is told of each file after the first. A reading stands for a baseline from format 2. */
async function toldOf(...files: (string | Buffer | ReturnType<typeof sizeAndHash>)[]) {
  let state = newState('w');
  for (const [at, file] of files.entries()) {
    const result =
      typeof file === 'object' && 'kind' in file
        ? succeeded(file)
        : await resultOf(file, null, { contentType: '' });
    state = step(state, result, {}, { now: NOW + at * 3_600_000 })!;
  }
  return told(state).slice(1);
}

describe('an Excel file', () => {
  const rota = (tuesday: (string | number | null)[], savedAt?: string) =>
    workbook(
      {
        Rota: [['Day', 'Early', 'Late'], ['Monday', 'Kitchen', 0.1 + 0.2], tuesday],
        Notes: [['None']],
      },
      savedAt,
    );
  const first = rota(['Tuesday', 'Bar', null]);

  it('is read by its cells', async () =>
    expect(await readingOf(first)).toMatchObject({
      kind: 'excel',
      text: '[Rota]\nDay | Early | Late\nMonday | Kitchen | 0.3\nTuesday | Bar\n[Notes]\nNone',
    }));

  it('says nothing when it is saved again, and then tells the cell', async () =>
    expect(
      await toldOf(
        first,
        rota(['Tuesday', 'Bar', null], '2026-02-02'),
        rota(['Tuesday', 'Door', null]),
      ),
    ).toEqual(['-Tuesday | Bar +Tuesday | Door']));

  it.each([
    ['a value in another column', ['Tuesday', 'Bar', null], ['Tuesday', null, 'Bar']],
    ['a number', ['Tuesday', 14, 2], ['Tuesday', 14, 3]],
    ['a number in the first column', [14, 'Bar'], [15, 'Bar']],
    ['a time', ['Tuesday', '10:00'], ['Tuesday', '11:00']],
  ])('tells %s', async (_, before, now) =>
    expect(await toldOf(rota(before), rota(now))).toHaveLength(1),
  );

  it('shows fills, strokes, links and formulas that have no value yet', async () => {
    const fill = (colour: string) =>
      `<fill><patternFill patternType="solid"><fgColor ${colour}/></patternFill></fill>`;
    const files = {
      'xl/workbook.xml':
        '<workbook xmlns:r="r"><sheets><sheet name="Hall" sheetId="1" r:id="s"/></sheets></workbook>',
      'xl/_rels/workbook.xml.rels': relationships([['s', 'worksheet', 'worksheets/sheet1.xml']]),
      'xl/theme/theme1.xml':
        '<a:clrScheme><a:accent1><a:srgbClr val="70AD47"/></a:accent1></a:clrScheme>',
      'xl/styles.xml': `<styleSheet><fonts><font/><font><strike/></font></fonts><fills><fill/>${fill('rgb="FFFFC7CE"')}${fill('theme="4"')}</fills>
        <cellXfs><xf/><xf fillId="1"/><xf fillId="2"/><xf fontId="1"/></cellXfs></styleSheet>`,
      'xl/worksheets/_rels/sheet1.xml.rels': relationships([
        ['h', 'hyperlink', 'https://hall.example/form'],
      ]),
      'xl/worksheets/sheet1.xml': `<worksheet xmlns:r="r"><sheetData>
        <row r="2"><c r="B2" s="1"><v>1</v></c><c r="C2" s="3"><v>2</v></c><c r="D2"><v>3</v></c></row>
        <row r="4"><c r="A4"><f>B2+1</f></c><c r="C4" s="2"/></row></sheetData>
        <hyperlinks><hyperlink ref="D2" r:id="h"/></hyperlinks></worksheet>`,
    };
    expect(await textOf(archive('xl/workbook.xml', files, '2026-01-01'))).toBe(
      '[Hall]\n– | 🟥 1 | ~2~ | 3 https://hall.example/form\n=B2+1 | – | 🟩',
    );
  });

  it('raises no alert for a baseline of its hash, unless the file is another', async () => {
    expect(await toldOf(sizeAndHash(first), first, first)).toEqual([]);
    expect(await toldOf(sizeAndHash(first), rota(['Tuesday']), rota(['Tuesday']))).toEqual([
      expect.stringContaining('+SHA-256'),
    ]);
  });

  it('is refused if it unpacks to too much, and goes by its hash if it is damaged', async () => {
    expect(await textOf(workbook({ Big: [['a'.repeat(64 * 1024 * 1024)]] }))).toBe(
      '<unpacks-too-large>',
    );
    expect((await readingOf(first.subarray(0, -40))).kind).toBe('binary');
  });
});

describe('a Word file', () => {
  const cell = (text: string) => `<w:tc>${paragraph(text)}</w:tc>`;
  const menu = (soup: string, savedAt?: string) =>
    wordDocument(`${soup}<w:tbl><w:tr>${cell('Bread')}${cell('€2')}</w:tr></w:tbl>`, savedAt);

  it('is read by its text and tables', async () =>
    expect(await readingOf(menu(paragraph('Leek &lt;b&gt; soup')))).toMatchObject({
      kind: 'word',
      text: 'Leek <b> soup\nBread | €2',
    }));

  it('shows its page header and where its links lead', async () => {
    const part = (body: string) =>
      `<w:document xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`;
    const files = {
      'word/document.xml': part(
        '<w:p><w:hyperlink r:id="h"><w:r><w:t>Form</w:t></w:r></w:hyperlink></w:p>',
      ),
      'word/_rels/document.xml.rels': relationships([
        ['h', 'hyperlink', 'https://hall.example/form'],
      ]),
      'word/header1.xml': part(paragraph('Valid until May')),
    };
    expect(await textOf(archive('word/document.xml', files, '2026-01-01'))).toBe(
      'Valid until May\nForm https://hall.example/form',
    );
  });

  it('tells a word that is struck out, and not one that is made bold', async () => {
    const versions = ['', '<w:b/>', '<w:strike/>'].map((style, n) =>
      menu(paragraph('Soup', style), `2026-01-0${n + 1}`),
    );
    expect(await toldOf(...versions)).toEqual(['-Soup +~Soup~']);
  });
});

describe('an iCalendar file', () => {
  let stamps = 0;
  const event = (title: string, start: string, ...more: string[]) =>
    [
      'BEGIN:VEVENT',
      `UID:${++stamps}`,
      `DTSTAMP:2027010${(stamps % 9) + 1}T000000Z`,
      `SUMMARY:${title}`,
      `DTSTART:${start}`,
      ...more,
      'END:VEVENT',
    ].join('\r\n');
  const calendar = (...events: string[]) =>
    ['BEGIN:VCALENDAR', 'X-WR-CALNAME:Hall', ...events, 'END:VCALENDAR', ''].join('\r\n');
  const choir = (...more: string[]) => event('Choir', '20270114T180000Z', ...more);
  const market = () => event('Market', '20270201T090000Z');

  it('is read by its events, in their order', async () =>
    expect(
      await readingOf(
        calendar(market(), choir('LOCATION:Room 1\\, up', ' stairs', 'RRULE:FREQ=WEEKLY')),
      ),
    ).toMatchObject({
      kind: 'calendar',
      title: 'Hall',
      text: 'Choir · 2027-01-14 18:00 UTC\nRoom 1, upstairs\nRepeats: freq WEEKLY\nMarket · 2027-02-01 09:00 UTC',
      list: { items: [{ title: 'Choir' }, { title: 'Market' }] },
    }));

  it('is read by its free and busy periods and its notes too', async () => {
    const busy = (...periods: string[]) =>
      [
        'BEGIN:VFREEBUSY',
        `DTSTAMP:2027010${(++stamps % 9) + 1}T000000Z`,
        ...periods,
        'END:VFREEBUSY',
      ].join('\r\n');
    const [first, second] = [
      'FREEBUSY:20270110T100000Z/20270110T110000Z',
      'FREEBUSY:20270112T100000Z/PT1H',
    ];
    const note = event('Minutes', '20270111T100000Z').replaceAll('VEVENT', 'VJOURNAL');
    expect((await readingOf(calendar(busy(first, second), note))).text).toBe(
      'BUSY · 2027-01-10 10:00 UTC – 2027-01-10 11:00 UTC\nMinutes · 2027-01-11 10:00 UTC\nBUSY · 2027-01-12 10:00 UTC – PT1H',
    );
    const both = calendar(busy(first, second));
    expect(await toldOf(both, calendar(busy(first, second)))).toEqual([]);
    expect((await toldOf(both, calendar(busy(first)))).join()).toContain('-BUSY · 2027-01-12');
    expect((await toldOf(calendar(busy(first)), both)).join()).toContain('+BUSY · 2027-01-12');
  });

  it('tells of a long event that is dropped while it lasts, and of a second description', async () => {
    const fair = event('Fair', '20270102T090000Z', 'DURATION:P30D');
    expect((await toldOf(calendar(fair, market()), calendar(market()))).join()).toContain('-Fair');
    const [before, now] = ['Approved', 'Rejected'].map((word) =>
      calendar(choir('DESCRIPTION:Minutes', `DESCRIPTION:${word}`)),
    );
    expect((await toldOf(before, now)).join()).toContain('+Rejected');
  });

  it.each([
    ['P1D', false],
    ['P0DT1H30M0S', false],
    ['PT10H', false],
    ['P4W', false],
    ['P6W', true],
    ['PT3888000S', true],
    ['P999999999999D', true],
  ])('tells of a dropped event of %s only while it lasts', async (duration, isTold) => {
    const fair = event('Fair', '20261201T090000Z', `DURATION:${duration}`);
    const alerts = await toldOf(calendar(fair, market()), calendar(market()));
    expect(alerts).toHaveLength(isTold ? 1 : 0);
  });

  it('says nothing of new stamps and ids, another order, or a past event that is dropped', async () =>
    expect(
      await toldOf(
        calendar(event('Old', '20270102T090000Z'), choir(), market()),
        calendar(market(), choir()),
      ),
    ).toEqual([]));

  it.each([
    ['is new', () => [choir(), market(), event('Dance', '20270120T200000Z')], '+Dance'],
    [
      'is an hour later',
      () => [event('Choir', '20270114T190000Z'), market()],
      '+Choir · 2027-01-14 19:00',
    ],
    ['is a day later', () => [event('Choir', '20270115T180000Z'), market()], '+Choir · 2027-01-15'],
    ['gets a link', () => [choir('URL:https://hall.example/book'), market()], '+https://hall'],
    ['gets a file', () => [choir('ATTACH:https://hall.example/a.pdf'), market()], '+Attached'],
    [
      'is in another zone',
      () => [choir().replace(/:(\d+T180000)Z/, ';TZID=Asia/Tokyo:$1'), market()],
      '18:00 Asia/Tokyo',
    ],
    ['is cancelled', () => [choir('STATUS:CANCELLED'), market()], '+Status: CANCELLED'],
    ['is gone while another comes', () => [event('Dance', '20270112T200000Z'), choir()], '-Market'],
    ['is the last to go', () => [], '-Choir'],
  ])('tells of an event that %s', async (_, events, expected) =>
    expect(await toldOf(calendar(choir(), market()), calendar(...events()))).toEqual([
      expect.stringContaining(expected),
    ]),
  );

  it('raises no alert for a baseline of its lines, and loses no change', async () => {
    const file = calendar(choir());
    const old = { kind: 'text', title: '', text: tidyLines(file).join('\n') } as const;
    expect(await toldOf(old, file, file)).toEqual([]);
    expect(await toldOf(old, file.replace('Choir', 'Band'))).toEqual([
      '-SUMMARY:Choir +SUMMARY:Band',
    ]);
  });

  it('is a failure if it is cut', async () =>
    expect(await textOf(calendar(choir()).slice(0, -20))).toBe('<cut-off>'));
});
