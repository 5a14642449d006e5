import { SECRET_NAME, secretsInBody } from '../common/domain/reading/post-body.js';
import { readingSchema, succeeded, type Result } from '../common/domain/reading/reading.js';
import type { Credentials } from '../common/domain/reading/request.js';
import { MASK, type Step } from '../common/domain/reading/steps.js';
import { fold } from '../common/domain/text.js';

/** Headers that hold no secret. */
const HARMLESS =
  /^(accept.*|user-agent|referer|origin|content-type|cache-control|x-requested-with)$/i;
/** A shorter value would also match ordinary text. */
const MIN_SECRET_CHARS = 6;

/** Plain words, such as a town or a search term, stay readable, or no rule could ever find them. */
const secretsInSteps = (steps: Step[]): string[] =>
  steps.flatMap(({ action, target, value = '' }) =>
    action === 'fill' && (SECRET_NAME.test(target) || /[^\p{L} -]/u.test(value)) ? value : [],
  );

export function secretsIn({ headers, steps = [], post = '' }: Credentials): string[] {
  const secrets = headers.flatMap(([name, value]) => {
    if (HARMLESS.test(name)) return [];
    if (/^cookie$/i.test(name)) {
      const values = value.split(';').map((pair) => pair.replace(/^[^=]*=/, '').trim());
      // A plain word such as "accepted" is a preference. Masking it would hide ordinary text.
      return values.filter((one) => !/^[A-Za-z][a-z]{0,11}$/.test(one));
    }
    const [, scheme, token = value] = /^(\w+) +(\S+)$/.exec(value) ?? [];
    const login = scheme === 'Basic' ? Buffer.from(token, 'base64').toString() : '';
    return [token, login.replace(/^[^:]*:/, '')];
  });
  return [...secrets, ...secretsInSteps(steps), ...secretsInBody(post)]
    .filter(({ length }) => length >= MIN_SECRET_CHARS)
    .sort((a, b) => b.length - a.length);
}

/** Masks secrets that the page echoes, to keep them out of baselines and alerts. */
export function masked(result: Result, given: string[]): Result {
  if (given.length === 0) return result;
  // In a link, a secret is percent-encoded.
  const secrets = given.flatMap((one) => [one, encodeURIComponent(one.toWellFormed())]);
  const mask = (text: string): string =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, MASK), text);
  const holdsSecret = (facts: unknown): boolean => {
    const text = fold(JSON.stringify(facts ?? ''));
    // Previews and signatures hold truncated text, so match either end of a secret.
    return secrets
      .map(fold)
      .some((one) => text.includes(one.slice(0, 12)) || text.includes(one.slice(-12)));
  };
  if (result.type === 'failure') {
    return {
      ...result,
      failure: {
        ...result.failure,
        // It may be the address of a frame.
        detail: result.failure.detail && mask(result.failure.detail),
        choices: result.failure.choices?.filter((one) => !holdsSecret(one)),
      },
    };
  }
  const { landmark: signature, choices, feedUrl, pictures, ...shown } = result.reading;
  // Every text of a reading is masked, so that a field which is added later cannot be forgotten.
  const maskedJson: unknown = JSON.parse(JSON.stringify(shown), (key, value: unknown) =>
    typeof value === 'string' && key !== 'kind' && key !== 'type' ? mask(value) : value,
  );
  return succeeded({
    ...readingSchema.parse(maskedJson),
    pictures,
    landmark: holdsSecret(signature) ? undefined : signature,
    // An outline's parts refer to each other by index, so none of them is dropped.
    choices: choices?.flatMap((one) =>
      !holdsSecret(one)
        ? one
        : one.parent === undefined
          ? []
          : { ...one, preview: MASK, selector: holdsSecret(one.selector) ? 'body' : one.selector },
    ),
    feedUrl: feedUrl === mask(feedUrl ?? '') ? feedUrl : undefined,
  });
}
