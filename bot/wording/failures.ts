import type { Failure, FailureCode } from '../../common/check/failure.js';
import { LIMITS } from '../../common/limits.js';
import { clip } from '../../common/text.js';
import { code, rich, type Rich } from '../render/rich.js';
import { exactly, mebibytes, number, roughly } from './units.js';

/** What happened, and what the user can do about it in the chat. */
type Explanation = [cause: Rich, advice?: Rich];

const CHECK_ADDRESS = rich`Check the address, and mend it with /url.`;
const SMALLER_PAGE = rich`Use /url to watch a smaller page that shows the same thing.`;
const OWNER_MENDS = rich`Only the site’s owner can mend that.`;
const PASSES = rich`That usually passes by itself.`;

function httpStatus({ status = 0 }: Failure): Explanation {
  if (status === 401) return [rich`The page asks for a login (401).`, CHECK_ADDRESS];
  if (status === 403) {
    return [
      rich`The site refuses me access (403 Forbidden).`,
      rich`It may need a login, or turn robots away. A longer interval (/every) can help.`,
    ];
  }
  if (status === 404) return [rich`The page is not found (404).`, CHECK_ADDRESS];
  if (status === 410) return [rich`The page is gone (410).`, CHECK_ADDRESS];
  if (status === 429) {
    return [
      rich`The site says that I come too often (429).`,
      rich`I have slowed down. A longer interval (/every) helps too.`,
    ];
  }
  if (status >= 500) return [rich`The site has a server error (${status}).`, PASSES];
  return [rich`The site answers with status ${status} instead of the page.`, CHECK_ADDRESS];
}

const detail = (failure: Failure): Rich => code(clip(failure.detail ?? '', 200));

const EXPLANATIONS: Record<FailureCode, (failure: Failure) => Explanation> = {
  'private-address': (failure) => [
    rich`${detail(failure)} is a private or reserved address, and I visit only public ones.`,
    rich`Whoever runs this bot can allow it with ALLOW_HOSTS.`,
  ],
  'name-not-found': () => [rich`The site’s name is not found.`, CHECK_ADDRESS],
  unreachable: () => [rich`The site cannot be reached: there is no route to it.`, PASSES],
  refused: () => [rich`The site refused the connection, so it may be down.`, CHECK_ADDRESS],
  timeout: () => [
    rich`The site timed out: no whole answer came within ${exactly(LIMITS.fetchMs)}.`,
    PASSES,
  ],
  'certificate-expired': () => [rich`The site’s security certificate has expired.`, OWNER_MENDS],
  'certificate-invalid': () => [
    rich`The site’s security certificate cannot be trusted.`,
    OWNER_MENDS,
  ],
  tls: () => [
    rich`A secure connection to the site could not be made.`,
    rich`If the site has no https, give its http address with /url.`,
  ],
  'http-status': httpStatus,
  'host-resting': ({ retryAfterMs = 0 }) => [
    rich`The site has asked me to stay away for another ${roughly(retryAfterMs)}.`,
    rich`I will look again after that.`,
  ],
  'too-many-redirects': () => [
    rich`The page redirects more than ${LIMITS.redirects} times.`,
    CHECK_ADDRESS,
  ],
  'bad-redirect': () => [
    rich`The page redirects to something that is not a web page.`,
    CHECK_ADDRESS,
  ],
  'cut-off': () => [rich`The site’s answer was cut off before its end.`, PASSES],
  'bad-response': () => [rich`The site’s answer is garbled.`, CHECK_ADDRESS],
  'too-large': () => [
    rich`The page is too large: the limit is ${mebibytes(LIMITS.bodyBytes)}.`,
    SMALLER_PAGE,
  ],
  'too-deep': () => [
    rich`The page’s markup is nested too deep: the limit is ${number(LIMITS.nestingDepth)} levels.`,
    SMALLER_PAGE,
  ],
  'text-too-long': () => [
    rich`There is too much text to watch: the limit is ${mebibytes(LIMITS.textBytes)}.`,
    rich`Pick a part of it with /selector.`,
  ],
  'too-slow-to-read': () => [
    rich`The page takes too long to read: the limit is ${exactly(LIMITS.readMs)}.`,
    rich`Try a simpler /selector, or a smaller page.`,
  ],
  'too-heavy-to-read': () => [
    rich`The page takes too much memory to read: the limit is ${LIMITS.readMemoryMib} MiB.`,
    SMALLER_PAGE,
  ],
  unreadable: () => [rich`I cannot read this file as a page or as text.`, CHECK_ADDRESS],
  'bad-selector': (failure) => [
    rich`${detail(failure)} is not a valid selector.`,
    rich`Send another with /selector.`,
  ],
  'no-match': (failure) => [
    rich`The selector ${detail(failure)} matches nothing on the page.`,
    rich`Send another with /selector, or watch the whole page with ${code('/selector off')}.`,
  ],
  'no-text': () => [rich`The page shows no text.`, CHECK_ADDRESS],
};

export const cause = (failure: Failure): Rich => EXPLANATIONS[failure.code](failure)[0];

export function failure(what: Failure): Rich {
  const [happened, advice] = EXPLANATIONS[what.code](what);
  return advice ? rich`${happened} ${advice}` : happened;
}
