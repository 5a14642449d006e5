import { readdirSync } from 'node:fs';
import { getPriority } from 'node:os';
import { describe, expect, it } from 'vitest';
import { ReadPool } from '../../crawler/read/read-pool.js';
import { read } from '../../crawler/read/read.js';
import { resultOf, textOf } from '../support/pages.js';
import { quietLog } from '../support/world.js';

describe('text as a person sees it', () => {
  it.each([
    [
      'a line per block',
      '<h1>A</h1>B<div>C<p>D</p>E<br>F</div><ul><li>G<li>H</ul>',
      'A\nB\nC\nD\nE\nF\nG\nH',
    ],
    [
      'inline tags inside a word',
      '<p>un<b>bro</b>ken <span>$</span><span>5</span></p>',
      'unbroken $5',
    ],
    [
      'links that touch',
      '<a>Home</a><a>About</a>, <button>Buy</button><button>Wait</button>',
      'Home About, Buy Wait',
    ],
    ['whitespace', '<p> a \t\n b&nbsp;&nbsp;c\u200B so\u00ADft </p><p> </p>', 'a b c soft'],
    [
      'no scripts or styles',
      '<style>p{}</style>A<script>b()</script><template>c</template><!--d--><svg><text>e</text></svg>',
      'A',
    ],
    [
      'no hidden markup',
      'A<p hidden>b</p><p style="color:red; DISPLAY: none">c</p><p style="visibility:hidden">d</p><dialog>e</dialog><input type=hidden value=f>',
      'A',
    ],
    ['a body that hides until its scripts run', '<body style="display:none">A', 'A'],
    [
      'table rows',
      '<table><tr><th>Day<th>Slots<tr><td><p>Mon</p><td>2<br>left<td hidden>x</table>',
      'Day | Slots\nMon | 2 left',
    ],
    [
      'the column that a value is in',
      '<table><tr><td>A<td>free<td><tr><td>B<td><td>free</table>',
      'A | free\nB | | free',
    ],
    [
      'an address hidden from robots',
      '<p>Write to <a data-cfemail="107150723e737f">[email&nbsp;protected]</a></p>',
      'Write to a@b.co',
    ],
    [
      'a table that is only layout',
      '<table><tr><td>Menu<td><table><tr><td>a<td>b</table></table>',
      'Menu\na | b',
    ],
    ['preformatted lines', '<pre>one\n  <b>two</b>\n\nthree</pre>', 'one\ntwo\nthree'],
    [
      'choices and button labels',
      '<select><option>9:00<option>9:30</select><input type=submit value=Book>',
      '9:00\n9:30\nBook',
    ],
    ['entities and control characters', '&lt;b&gt; &amp; &#27;[2J &#xD800;', '<b> & [2J \uFFFD'],
  ])('%s', async (_, html, expected) => expect(await textOf(html)).toBe(expected));

  it('takes the title from the head, or else from the heading', async () => {
    expect(await resultOf('<title> A\n title </title>x')).toMatchObject({
      reading: { title: 'A title', text: 'x' },
    });
    expect(await resultOf('<svg><title>icon</title></svg><h1>Head</h1>')).toMatchObject({
      reading: { title: 'Head' },
    });
  });

  it('reads plain text by lines, markup and all', async () => {
    expect(await textOf('<b>a</b>\r\n\r\n b  c\r', null, { contentType: 'text/plain' })).toBe(
      '<b>a</b>\nb c',
    );
  });
});

describe('selectors', () => {
  it('reads every match once, in order', async () => {
    expect(await textOf('<div>a<div>b</div></div><p>x</p><div>c</div>', 'div')).toBe('a\nb\nc');
  });
  it('tells a missing part from an empty one', async () => {
    expect(await textOf('<p>x</p><ul id=slots></ul>', '#slots')).toBe('');
    expect(await textOf('<p>x</p>', '#slots')).toBe('<no-match>');
    expect(await textOf('')).toBe('<no-text>');
  });
  it.each(['a[', 'div >', 'p::before', '<b>x</b>', 'a,', ':nope'])(
    'refuses %s',
    async (selector) => {
      expect(await textOf('<p>x</p>', selector)).toBe('<bad-selector>');
    },
  );
});

describe('declared charsets', () => {
  const cyrillic = Buffer.from([0xcf, 0xf0, 0xe8]);
  const page = (head: string) => Buffer.concat([Buffer.from(`${head}<p>`), cyrillic]);
  it('uses the byte order mark, then the header, then the declaration', async () => {
    expect(await textOf(page('<meta charset="windows-1251">'))).toBe('При');
    expect(await textOf('<meta charset="gb2312"><p>无障碍说明')).toBe('无障碍说明');
    expect(
      await textOf(page('<meta http-equiv=Content-Type content="text/html; charset=cp1251">')),
    ).toBe('При');
    expect(
      await textOf(page('<meta charset=koi8-r>'), null, {
        contentType: 'text/html; charset="Windows-1251"',
      }),
    ).toBe('При');
    expect(
      await textOf(Buffer.from('\uFEFF<p>При', 'utf16le'), null, {
        contentType: 'text/html; charset=koi8-r',
      }),
    ).toBe('При');
  });
});

describe('limits', () => {
  it('reads nesting up to 2,000 deep, and fails with too-deep beyond that', async () => {
    expect(await textOf(`${'<div>'.repeat(2000)}deep`)).toBe('deep');
    expect(await textOf(`${'<div>'.repeat(2001)}deep`)).toBe('<too-deep>');
    expect(await textOf('<b>'.repeat(1_000_000))).toBe('<too-deep>');
  });

  it('refuses more than 2 MiB of text, unless only a part is watched', async () => {
    const html = `<h1>Top</h1><p>${'word '.repeat(430_000)}`;
    expect(await textOf(html)).toBe('<text-too-long>');
    expect(await textOf(html, 'h1')).toBe('Top');
  });

  it('ends a selector that never finishes, and still serves the others on that page', async () => {
    const pool = new ReadPool(quietLog);
    const page = {
      url: 'https://site.test/',
      contentType: 'text/html',
      body: Buffer.from(`<h1>Top</h1>${'<p>x</p>'.repeat(2000)}`),
    };
    const results = await pool.read(page, [
      { selector: 'nav ~ p ~ p ~ p ~ p ~ p' },
      { selector: 'h1' },
    ]);
    await pool.close();
    expect(results).toMatchObject([
      { failure: { code: 'too-slow-to-read' } },
      { reading: { text: 'Top' } },
    ]);
  });
});

it.runIf(process.platform === 'linux')(
  'reads at a lower priority than it answers chats',
  async () => {
    const [pool, own] = [new ReadPool(quietLog), getPriority()];
    const page = { url: 'https://site.test/', contentType: 'text/html', body: Buffer.from('Hi') };
    await pool.read(page, [{ selector: null }]);
    const threads = readdirSync('/proc/self/task').map((id) => getPriority(Number(id)));
    await pool.close();
    expect(threads).toContain(Math.min(own + 5, 19));
    expect(getPriority()).toBe(own);
  },
);

it('keeps the whole label of an indented link that has a block before its text', async () => {
  const body = Buffer.from(
    '<main><p>Papers</p>\n    <a href="/p"><div></div>Systematic review</a></main>',
  );
  const [result] = await read({ url: 'https://site.test/', contentType: 'text/html', body }, [
    { selector: null },
  ]);
  expect(result!['reading'].layout.features).toMatchObject([
    { type: 'link', label: 'Systematic review' },
  ]);
});
