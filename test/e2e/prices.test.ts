import { expect, it } from 'vitest';
import { inBothModes } from '../support/start-world.js';

const shop = (price: string, note = 'Boils fast') =>
  `<title>Blue kettle</title><h1>Blue kettle</h1><p class=price>${price}</p><button>Add to cart</button><p>${note}</p>`;

inBothModes('a shop link', (start) => {
  it('becomes a price watch, with a limit, an explanation, a chart and its values', async (test) => {
    const { site, person } = await start(test, { CONFIRM_DELAY: '100ms' });
    const page = site.page(shop('1.349,00 €'));
    const preview = await person.ask(
      page.url,
      'Its price and stock:\n│ Blue kettle\n│ €1,349 · in stock',
    );
    expect(preview.buttons.slice(0, 4).map(({ text }) => text)).toEqual([
      'Price drops',
      'Below…',
      'Alert when…',
      'Watch as text',
    ]);
    person.press(preview, 'Below…');
    await person.sees('Below which price');
    person.press(await person.ask('1.300', 'can be read in two ways'), '1300');
    await person.sees('when it is below €1,300.\nBlue kettle · 127.0.0.1\nIt is €1,349 now.');

    page.content = shop('1.320,00 €', 'New review');
    await page.checked(3);
    await person.ask(
      '/why',
      'you asked to know only when it is below 1,300: 1349 EUR, in stock → 1320 EUR, in stock',
    );
    page.content = shop('1.199,50 €');
    const alert = await person.sees('🔔');
    expect(alert.text).toMatch(
      /^🔔 €1,320 → €1,199\.50 \(−9%\), the lowest since \d+ \w+\nBlue kettle · .*\n\nYou asked to know when it is below €1,300\.$/,
    );

    await person.ask('/when below 2k', 'That is already true: it is below €2,000.');
    await page.checked(3);
    person.press(alert, 'Chart');
    const chart = await person.sees('lowest €1,199.50, highest €1,349');
    expect(chart.file?.name).toBe('chart.png');
    person.press(chart, 'CSV');
    expect((await person.sees('📈')).file?.content.toString().match(/,[\d.]+,EUR/g)).toEqual([
      ',1349,EUR',
      ',1320,EUR',
      ',1199.5,EUR',
    ]);
    expect(person.count(/🔔/)).toBe(1);
  });

  it('can be watched as text instead', async (test) => {
    const { site, person } = await start(test);
    const page = site.page(shop('€39'));
    person.press(await person.watch(page.url), 'Watch as text');
    await person.sees('main content:');
    await person.ask('/when cheap', 'I do not understand cheap as a rule');
    page.content = shop('€39', 'Boils slowly');
    await person.sees('+ Boils slowly');
  });

  it('goes back to the price with /text off in any letter case', async (test) => {
    const { site, person } = await start(test);
    await person.watch(site.page(shop('€39')).url);
    await person.ask('/text', 'main content:');
    await person.ask('/text Off', 'Its price and stock:');
  });
});
