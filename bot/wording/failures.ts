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
const LOG_IN = rich`Give me a cookie or a token of yours with /header.`;
const USE_BROWSER = rich`A browser can show it: ${code('/browser on')}.`;
const PASSES = rich`That usually passes by itself.`;

function httpStatus({ status = 0 }: Failure): Explanation {
  if (status === 401) return [rich`The page asks for a login (401).`, LOG_IN];
  if (status === 403) {
    return [
      rich`The site refuses me access (403 Forbidden).`,
      rich`It may need a login (/header), or turn robots away. A longer interval (/every) can help.`,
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

const FORMER: Record<string, string> = { json: 'JSON', feed: 'a feed', pdf: 'a PDF' };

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
    rich`Pick a part of it with /find.`,
  ],
  'too-slow-to-read': () => [
    rich`The page takes too long to read: the limit is ${exactly(LIMITS.readMs)}.`,
    rich`Try a simpler /selector, or a smaller page.`,
  ],
  'too-heavy-to-read': () => [
    rich`The page takes too much memory to read: the limit is ${LIMITS.readMemoryMib} MiB.`,
    SMALLER_PAGE,
  ],
  unreadable: () => [
    rich`I cannot read this file: it is damaged, or locked with a password.`,
    CHECK_ADDRESS,
  ],
  'unpacks-too-large': () => [
    rich`The file unpacks to too much: the limit is ${mebibytes(LIMITS.bodyBytes)}.`,
    SMALLER_PAGE,
  ],
  'wrong-selector-kind': ({ detail: kind }) => [
    kind === 'json'
      ? rich`This is JSON, so its selector is a JSONPath such as ${code('$.price')}.`
      : kind === 'html'
        ? rich`This is not JSON, so its selector is CSS or XPath, such as ${code('.price')}.`
        : rich`This kind of file has no parts to select.`,
    rich`Send another with /selector, or watch all of it with ${code('/selector off')}.`,
  ],
  'other-kind': ({ detail: kind = '' }) => [
    rich`The site sends an ordinary page where ${FORMER[kind] ?? 'a file'} used to be.`,
    rich`If that is to stay, send the address again with /url.`,
  ],
  'bot-check': ({ detail: vendor = 'unknown' }) => [
    rich`Blocked by a bot check (${vendor}).`,
    rich`I do not try to get past those. A longer interval (/every), or the site’s feed, may work.`,
  ],
  login: () => [rich`The site sends me to its login instead of the page.`, LOG_IN],
  placeholder: () => [rich`The page shows only a “loading…” placeholder.`, PASSES],
  'needs-browser': () => [rich`The page is empty until its scripts have run.`, USE_BROWSER],
  'no-browser': () => [
    rich`This bot has no browser.`,
    rich`Whoever runs it can install Chromium (${code('apt install chromium')}) or set CHROMIUM_PATH, and restart it. With Compose, add ${code('--profile browser')}.`,
  ],
  'browser-failed': () => [rich`The browser could not show the page.`, PASSES],
  'no-picture': () => [
    rich`This is not a web page, so there is nothing to picture.`,
    rich`The Open button shows the file.`,
  ],
  'too-heavy-to-render': () => [
    rich`The page takes too much memory in the browser: the limit is ${number(LIMITS.browserMemoryMib)} MiB.`,
    SMALLER_PAGE,
  ],
  proxy: () => [
    rich`This bot’s proxy did not let me through to the site.`,
    rich`Whoever runs the bot can check HTTP_PROXY and HTTPS_PROXY.`,
  ],
  'secret-locked': () => [
    rich`I cannot unlock the headers that are saved for this watch.`,
    rich`Send them again with /header, or drop them with ${code('/header off')}.`,
  ],
  'bad-selector': (failure) => [
    rich`${detail(failure)} is not a valid selector.`,
    rich`Send another with /selector.`,
  ],
  'no-match': (failure) => [
    rich`The selector ${detail(failure)} matches nothing on the page.`,
    rich`Send another with /selector, pick the part by its text with /find, or drop it with ${code('/selector off')}.`,
  ],
  'no-price': () => [
    rich`The page no longer shows a product or its price.`,
    rich`To watch it as text instead, send /text.`,
  ],
  'no-parts': () => [
    rich`This kind of file has no parts to pick.`,
    rich`/ignore leaves lines out.`,
  ],
  'no-text': () => [rich`The page shows no text.`, CHECK_ADDRESS],
};

export const cause = (failure: Failure): Rich => EXPLANATIONS[failure.code](failure)[0];

export function failure(what: Failure): Rich {
  const [happened, advice] = EXPLANATIONS[what.code](what);
  return advice ? rich`${happened} ${advice}` : happened;
}
