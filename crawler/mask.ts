import type { Result } from '../common/check/reading.js';
import type { Credentials } from '../common/check/request.js';

/** These say who is asking, and open no door. */
const HARMLESS =
  /^(accept.*|user-agent|referer|origin|content-type|cache-control|x-requested-with)$/i;
/** Anything shorter would be met in ordinary text. */
const MIN_SECRET_CHARS = 6;
const MASK = '••••';

function secretsIn({ headers }: Credentials): string[] {
  const secrets = headers.flatMap(([name, value]) => {
    if (HARMLESS.test(name)) return [];
    if (/^cookie$/i.test(name))
      return value.split(';').map((pair) => pair.replace(/^[^=]*=/, '').trim());
    const [, scheme, token = value] = /^(\w+) +(\S+)$/.exec(value) ?? [];
    const login = scheme === 'Basic' ? Buffer.from(token, 'base64').toString() : '';
    return [token, login.replace(/^[^:]*:/, '')];
  });
  return secrets
    .filter(({ length }) => length >= MIN_SECRET_CHARS)
    .sort((a, b) => b.length - a.length);
}

/** A page may show a secret back, and it must not get into a baseline or a message that way. */
export function masked(result: Result, credentials: Credentials | undefined): Result {
  if (!credentials || result.type === 'failure') return result;
  const secrets = secretsIn(credentials);
  const mask = (text: string): string =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, MASK), text);
  const { title, text, items, feedUrl } = result.reading;
  const reading = {
    ...result.reading,
    title: mask(title),
    text: mask(text),
    items: items?.map((item) => ({
      id: mask(item.id),
      title: mask(item.title),
      link: item.link && mask(item.link),
    })),
    feedUrl: feedUrl === mask(feedUrl ?? '') ? feedUrl : undefined,
  };
  return { type: 'reading', reading };
}
