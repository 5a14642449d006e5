import { describe, expect, it } from 'vitest';
import { isCurl, parseCurl } from '../../bot/input/curl.js';
import { parseSteps } from '../../bot/input/steps.js';
import { plainText } from '../../bot/render/rich.js';
import {
  stepLinesOf,
  withDatePlaceholders,
} from '../../bot/transfer/read/changedetection/requests.js';
import { wordsIn } from '../../bot/wording/index.js';
import { maskedBody } from '../../common/domain/reading/post-body.js';
import { stepLine } from '../../common/domain/reading/steps.js';
import { badDateIn, fillDates } from '../../common/domain/time/date-placeholders.js';

function errorOf(run: () => unknown) {
  try {
    return run();
  } catch (error) {
    return plainText(error.in(wordsIn('en')));
  }
}

describe('steps', () => {
  const parse = (typed: string) => parseSteps(typed, 'https://site.test/a', []);

  it.each([
    ['Click “Next”', { action: 'click', target: 'Next' }],
    ['- нажми Далее', { action: 'click', target: 'Далее' }],
    ['3) haz clic en Siguiente', { action: 'click', target: 'Siguiente' }],
    ['fill input[name=“q”] = a=b', { action: 'fill', target: 'input[name="q"]', value: 'a=b' }],
    ['fill Password=x—y’z', { action: 'fill', target: 'Password', value: "x--y'z" }],
    ['select City = L’Aquila', { action: 'select', target: 'City', value: 'L’Aquila' }],
    ['press enter', { action: 'press', target: 'Enter' }],
    ['press Next', { action: 'click', target: 'Next' }],
    ['wait 2', { action: 'wait', target: '2', ms: 2000 }],
    ['wait for 1.5 seconds', { action: 'wait', target: '1.5 seconds', ms: 1500 }],
    ['wait 3 results', { action: 'wait', target: '3 results' }],
    ['wait "2027"', { action: 'wait', target: '2027' }],
    ['scroll down', { action: 'scroll', target: '' }],
    ['goto /b?d={today}', { action: 'goto', target: 'https://site.test/b?d={today}' }],
  ])('reads %s, and again as it shows it', (line, step) => {
    expect(parse(line)).toEqual([step]);
    expect(parse(stepLine(parse(line)[0]!))).toEqual([step]);
  });

  it.each([
    ['click A\nfill hunter2', /^I do not understand step 2\.(?![^]*hunter2)/],
    ['eval alert(1)', /step 1/],
    ['goto javascript:alert(1)', /only http and https/],
    ['goto http://10.0.0.1/', /private or reserved/],
    ['wait 15s\nwait 15s', /20 seconds in all/],
    ['scroll\n'.repeat(31), /at most 30 steps/],
  ])('refuses %j', (typed, error) => expect(errorOf(() => parse(typed))).toMatch(error));
});

describe('a cURL line', () => {
  const address = 'https://site.test/a';
  it.each([
    [
      `curl '${address}' -X POST -H 'Accept-Encoding: gzip' -H 'A: b: c'`,
      { address, headers: [['A', 'b: c']], post: '' },
    ],
    [
      `curl ^"${address}?a=1^&b=2^" ^\r\n  -H ^"A: b^" ^\r\n  --data-raw ^"^{^\\^"a^\\^":1^}^"`,
      { address: `${address}?a=1&b=2`, headers: [['A', 'b']], post: '{"a":1}' },
    ],
    [
      `curl ‘${address}’ —data-raw ‘{“a”:1}’ —compressed`,
      { address, headers: [], post: '{"a":1}' },
    ],
    [
      `curl -sSLXPOST --url=${address} -d a=1 --data-urlencode 'b=x y' | jq .`,
      { address, headers: [], post: 'a=1&b=x%20y' },
    ],
    [
      `curl -G ${address} -d a=1 -u me:pw`,
      { address: `${address}?a=1`, headers: [['Authorization', 'Basic bWU6cHc=']] },
    ],
    [
      `curl ${address} -H "A: $(id) \`id\`" ; rm -rf x`,
      { address, headers: [['A', '$(id) `id`']] },
    ],
  ])('is parsed: %s', (line, expected) =>
    expect([isCurl(line), parseCurl(line)]).toEqual([true, expected]),
  );

  it.each([
    [`curl ${address} -d @notes.txt`, '-d @file'],
    [`curl ${address} -F a=1`, 'cannot use -F'],
    [`curl ${address} -X DELETE`, '-X DELETE'],
    [`curl ${address} --proxy http://a.test`, '--proxy'],
    [`curl '${address}' -H 'Cookie: a`, 'never closed'],
    ['curl -H "A: b"', 'exactly one address'],
  ])('is refused: %s', (line, error) => expect(errorOf(() => parseCurl(line))).toContain(error));

  it('is not a sentence about cURL', () =>
    expect(isCurl('curl releases at https://site.test/')).toBe(false));
});

describe('dates', () => {
  const now = Date.parse('2027-01-31T23:30Z');
  it.each([
    ['{today}', 'UTC', '2027-01-31'],
    ['{today}', 'Asia/Tokyo', '2027-02-01'],
    ['{today}', 'UTC+01:00', '2027-02-01'],
    ['%7Btoday+7:DD.MM.YYYY%7D', 'UTC', '07.02.2027'],
    ['{today-1w:d/m/yy}', 'UTC', '24/1/27'],
    ['{today+1m:D MMMM}', 'UTC', '28 February'],
    ['{"a":{today:YYYY},"b":"{todays}"}', 'UTC', '{"a":2027,"b":"{todays}"}'],
  ])('fills %s in %s', (text, zone, filled) => expect(fillDates(text, zone, now)).toBe(filled));

  it.each(['{today+}', '{today:HH}', '{today7}'])('names %s as bad', (text) =>
    expect(badDateIn(`a${text}b`)).toBe(text),
  );
});

it('masks the secrets of a body, and no other field', () =>
  expect(
    ['keyword=a&api_key=b', '{"author": "a", "user": {"password": "b\\"c"}}'].map(maskedBody),
  ).toEqual(['keyword=a&api_key=••••', '{"author": "a", "user": {"password": ••••}}']));

describe('changedetection.io', () => {
  it('has its dates carried over, and no other template', () => {
    const filled = (text: string) =>
      fillDates(withDatePlaceholders(text) ?? 'none', 'UTC', Date.parse('2027-03-05'));
    expect(
      [
        "?d={% now 'Europe/Berlin' + 'days=2', '%d.%m.%YT00' %}",
        "{% now 'utc' %}",
        "{% now 'utc', '%H' %}",
        '{{ 1 + 1 }}',
      ].map(filled),
    ).toEqual(['?d=07.03.2027T00', '2027-03-05', 'none', 'none']);
  });

  it('has its steps carried over, all or none', () => {
    const steps = [
      { operation: 'Goto site' },
      { operation: 'Enter text in field', selector: '#user', optional_value: 'ann' },
      { operation: 'Click element', selector: 'xpath://button' },
      { operation: 'Wait for seconds', optional_value: '2' },
      { operation: 'Choose one', selector: null },
    ];
    expect(stepLinesOf(steps)).toEqual(['fill #user = ann', 'click //button', 'wait 2s']);
    expect(
      stepLinesOf([...steps, { operation: 'Execute JS', optional_value: 'go()' }]),
    ).toBeUndefined();
  });
});

it.each([
  ['passengers=2&officeKey=7&pw=a&user_pin=1', 'passengers=2&officeKey=7&pw=••••&user_pin=••••'],
  ['--b\r\nContent-Disposition: form-data; name="password"\r\n\r\nhunter2\r\n--b--', '••••'],
  ['<login password="hunter2"/>', '••••'],
])('masks what may be secret in %j, and no more', (body, shown) =>
  expect(maskedBody(body)).toBe(shown),
);
