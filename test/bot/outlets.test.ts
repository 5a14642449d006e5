import { expect, it } from 'vitest';
import { outletRequest, OUTLETS } from '../../bot/webhook/outlets.js';

const URL = 'https://shop.test/a?b=1&c=2';
const requestFor = (outlet, text: string, name = 'Shop') =>
  outletRequest(outlet, JSON.stringify({ type: 'change', text, watch: { name, url: URL } }), '');

it.each(Object.keys(OUTLETS))('a page cannot mention anybody in %s', (outlet) => {
  const { body } = requestFor(outlet, '@everyone @here <!channel> <@U1> <#C1>', '@everyone');
  expect(body).toContain('everyone');
  expect(body).not.toMatch(/@everyone|@here|<!channel|<@U|<#C/);
});

it.each([
  ['slack', 'text', 4000, 'b=1&amp;c=2'],
  ['discord', 'content', 2000, `<${URL}>`],
  ['apprise', 'body', 32_768, URL],
])('a long text for %s fits, and ends with its address', (outlet, field, limit, end) => {
  const text = JSON.parse(requestFor(outlet, '<&*😀>'.repeat(20_000)).body)[field];
  expect([
    text.length <= limit,
    text.length > limit * 0.9,
    text.isWellFormed(),
    text.endsWith(end),
  ]).toEqual([true, true, true, true]);
});

it('a message for ntfy fits its bytes, and a title cannot add a header', () => {
  const { headers, body } = requestFor('ntfy', 'я'.repeat(5000), 'Цена\r\nAttach: x');
  expect(Buffer.byteLength(body)).toBeLessThan(4096);
  expect(headers).toMatchObject({
    title: expect.stringMatching(/^=\?UTF-8\?B\?[\w+/=]+\?=$/),
    click: URL,
  });
});

it.each([
  ['https://hooks.slack.com/services/T/B/x', 'slack'],
  ['https://discord.com/api/webhooks/1/x', 'discord'],
  ['https://ntfy.sh/topic', 'ntfy'],
  ['http://apprise.test:8000/notify/home', 'apprise'],
  ['https://hooks.slack.com.example.org/x', undefined],
])('%s looks like %s', (address, outlet) =>
  expect(Object.keys(OUTLETS).find((one) => OUTLETS[one].address.test(address))).toBe(outlet),
);

it.each(Object.keys(OUTLETS))('addresses stay whole in %s', (outlet) => {
  const { body } = requestFor(outlet, 'hr@example.com https://blog.test/@a_b/c');
  expect(body).toContain('hr@example.com https://blog.test/@a_b/c');
});
