import { expect, it } from 'vitest';
import { inBothModes } from '../support/start-world.js';

inBothModes('what a person would see', (start) => {
  it('is told in words: a day, a button, a file and a frame', async (test) => {
    const { site, person } = await start(test, { CONFIRM_DELAY: '100ms' });
    const frame = site.page('<p>No slots this week</p>');
    const version = (day: string, button: string, file: number) =>
      `<h1>Visas</h1><table><caption>January</caption><tr><td class=booked>13<td class=${day}>14</table>
      <p><button ${button}>Reserve</button><p><a href=/timetable-${file}.pdf>Download the timetable</a></p>
      <iframe src="${frame.url}"></iframe>`;
    const page = site.page(version('booked', 'disabled', 11));
    await person.watch(page.url);
    await page.checked(2);

    page.content = version('available', '', 12);
    const { text } = await person.sees('🔔');
    expect(text).toContain('January: 14 can now be chosen');
    expect(text).toContain('Reserve can now be pressed');
    expect(text).toContain('Download the timetable leads to a new file');
    frame.content = '<p>Two slots on Friday</p>';
    await person.sees('+ Two slots on Friday');
  });

  it('offers to watch a frame of another origin', async (test) => {
    const { site, person } = await start(test);
    const widget = site.page('<p>Next slot: 3 March</p>').url.replace('127.0.0.1', 'localhost');
    const page = site.page(
      `<h1>Book a visit</h1><p>Choose a time below.</p><iframe width=800 height=600 src="${widget}"></iframe>`,
    );
    person.press(
      await person.ask(page.url, 'Part of this page is a frame from'),
      'Watch that frame',
    );
    await person.sees(/Watching[^]*Next slot: 3 March[^]*\/w2/);
  });
});
