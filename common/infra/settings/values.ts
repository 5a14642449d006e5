/** Parsers for the values of settings. Each one's error message describes a valid value. */

import { z } from 'zod';
import { DAY, parseDuration } from '../../domain/time/duration.js';
import { parseAllowedHost } from '../net/address-guard.js';

type Value<T> = z.ZodType<T, string>;

function value<T>(expected: string, parse: (text: string) => T | undefined): Value<T> {
  return z.string().transform((text, context) => {
    const parsed = parse(text);
    if (parsed !== undefined) return parsed;
    context.addIssue({ code: 'custom', message: expected });
    // eslint-disable-next-line @typescript-eslint/no-unsafe-never -- zod's way to end a failed transform
    return z.NEVER;
  });
}

function listOf<T>(expected: string, parse: (item: string) => T | undefined): Value<T[]> {
  return value(expected, (text) => {
    const items = text.split(/\s*[,;]\s*/).filter(Boolean);
    const parsed = items.map(parse).filter((item) => item !== undefined);
    return parsed.length === items.length ? parsed : undefined;
  });
}

const within = (number: number | undefined, min: number, max: number): number | undefined =>
  number !== undefined && number >= min && number <= max ? number : undefined;

const wholeNumber = (text: string): number | undefined =>
  /^-?\d{1,16}$/.test(text) ? Number(text) : undefined;

const addressWith = (scheme: RegExp, text: string): string | undefined =>
  scheme.test(text) && URL.canParse(text) ? text : undefined;

export const interval = value('a duration above zero, such as 200ms, 30s or 15m', (text) =>
  within(parseDuration(text), 1, 366 * DAY),
);

export const age = value('a duration of a second or more, such as 180d', (text) =>
  within(parseDuration(text), 1000, 36_600 * DAY),
);

export const delay = value('0 or a duration, such as 200ms or 1s', (text) =>
  text === '0' ? 0 : within(parseDuration(text), 0, DAY),
);

export const delays = listOf('durations separated by commas, such as 5s,30s,5m', (text) =>
  within(parseDuration(text), 1, DAY),
);

export const count = (max: number): Value<number> =>
  value(`a whole number from 1 to ${max}`, (text) => within(wholeNumber(text), 1, max));

export const userIds = listOf(
  'numeric Telegram ids separated by commas, such as 1234,5678',
  wholeNumber,
);

export const allowedHosts = listOf(
  'names, addresses or ranges separated by commas, such as nas.local,10.0.0.0/8',
  parseAllowedHost,
);

export const botToken = value('the token from @BotFather, such as 123456:ABC-xyz', (text) =>
  /^\d+:[\w-]+$/.test(text) ? text : undefined,
);

export const webAddress = value('an address that starts with http:// or https://', (text) =>
  addressWith(/^https?:\/\//i, text),
);

export const amqpAddresses = value(
  'amqp:// addresses separated by commas, such as amqp://user:password@host',
  (text) => {
    const nodes = text.split(/\s*,\s*(?=amqps?:)/);
    return nodes.every((node) => addressWith(/^amqps?:\/\/[^/]/, node)) ? nodes : undefined;
  },
);

export const mongoAddress = value('an address such as mongodb://host/pagebell', (text) =>
  /^mongodb(\+srv)?:\/\/\S+$/.test(text) ? text : undefined,
);

export const namePrefix = value('letters, digits, dots and dashes, such as staging.', (text) =>
  /^[\w.-]{1,60}$/.test(text) ? text : undefined,
);

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

export const logLevel = value(`one of ${LEVELS.join(', ')}`, (text) =>
  LEVELS.find((level) => level === text.toLowerCase()),
);

const proxyIn = (text: string): string | undefined =>
  addressWith(/^https?:\/\//i, text.includes('://') ? text : `http://${text}`);

export const proxyAddress = value('an HTTP proxy, such as http://proxy:3128', proxyIn);

/** `/via` would take the excluded names for "no route", or for the watches to change. */
const routeNameIn = (text: string): string | undefined =>
  /^(?!(off|no|none|direct(ly)?|all|w\d+(-w?\d+)?)$)[a-z][a-z\d-]{0,19}$/i.test(text)
    ? text.toLowerCase()
    : undefined;

const NAME_RULE =
  'up to 20 letters, digits and dashes, and not off, no, none, direct, all or like w3';

export const routeName = value(`a name of ${NAME_RULE}`, routeNameIn);

/** Entries such as `name=address`. `parse` gives undefined for a bad or a missing address. */
function namedList<T>(
  example: string,
  parse: (address: string) => T | undefined,
): Value<Map<string, T>> {
  return value(`a list such as ${example}. Each name differs, and has ${NAME_RULE}`, (text) => {
    const routes = new Map<string, T>();
    for (const entry of text.split(/\s*,\s*/).filter(Boolean)) {
      const [, given = entry, address = ''] = /^(.*?)\s*=\s*(.+)$/.exec(entry) ?? [];
      const [name, parsed] = [routeNameIn(given), parse(address)];
      if (name === undefined || parsed === undefined || routes.has(name)) return undefined;
      routes.set(name, parsed);
    }
    return routes;
  });
}

export const proxies = namedList('de=http://proxy:3128,us=http://user:password@host:8080', proxyIn);

/** Null stands for the main broker. */
export const regions = namedList('eu,home=amqp://user:password@host', (address) =>
  address === '' ? null : addressWith(/^amqps?:\/\/[^/]/, address),
);

export const passphrase = value('at least 16 random characters', (text) =>
  text.length >= 16 ? text : undefined,
);

export const secretToken = value('16 to 256 random letters, digits, _ and -', (text) =>
  /^[\w-]{16,256}$/.test(text) ? text : undefined,
);

export const headerValue = value('ASCII with no spaces', (text) =>
  /^[!-~]+$/.test(text) ? text : undefined,
);
