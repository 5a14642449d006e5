import { LIMITS } from '../../common/domain/limits.js';
import {
  isLongWait,
  LONGEST_WAIT_MS,
  type Failure,
  type FailureCode,
} from '../../common/domain/reading/failure.js';
import { isInBrowser } from '../../common/domain/reading/fetcher.js';
import { clip } from '../../common/domain/text.js';
import { code, joined, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';

export function failureWords(locale: Locale) {
  const { t, s, exactly, roughly, mebibytes } = locale;
  /** What happened, and what the user can do about it in the chat. */
  type Explanation = [cause: Rich, advice?: Rich];

  const CHECK_ADDRESS = t`Check the address, and fix it with /url.`;
  const SMALLER_PAGE = t`Use /url to watch a smaller page that shows the same thing.`;
  const LOG_IN = t`Let me log in with /steps, or give me a cookie or a token with /header.`;
  const USE_BROWSER = t`A browser can show it: ${code('/browser on')}.`;
  const USUALLY_TEMPORARY = t`That usually passes by itself.`;

  function httpStatus({ status = 0 }: Failure): Explanation {
    if (status === 401) return [t`The page asks for a login (401).`, LOG_IN];
    if (status === 403) {
      return [
        t`The site refuses me access (403 Forbidden).`,
        t`It may need a login (/header), or turn robots away. A longer interval (/every) can help.`,
      ];
    }
    if (status === 404) return [t`The page is not found (404).`, CHECK_ADDRESS];
    if (status === 410) return [t`The page is gone (410).`, CHECK_ADDRESS];
    if (status === 451) return [t`The site withholds the page for legal reasons (451).`];
    if (status === 429) {
      return [
        t`The site says that I check too often (429).`,
        t`I have slowed down. A longer interval (/every) helps too.`,
      ];
    }
    if (status >= 500) return [t`The site has a server error (${status}).`, USUALLY_TEMPORARY];
    return [t`The site answers with status ${status} instead of the page.`, CHECK_ADDRESS];
  }

  const FORMER: Record<string, string> = { json: 'JSON', feed: s`a feed`, pdf: s`a PDF` };

  const detail = (failure: Failure): Rich => code(clip(failure.detail ?? '', 200));

  const mayTrust = ({ certificate }: Failure): Rich =>
    certificate
      ? t`If you know that it is the site’s own, /trust accepts it for this watch. Its SHA-256 is ${code(certificate.sha256)}.`
      : CHECK_ADDRESS;

  function stepFailed(failure: Failure): Explanation {
    const { step, status } = failure;
    const problems = {
      'not-found': t`I do not see that on the page.`,
      'no-option': t`There is no such option.`,
      'not-usable': t`It is disabled, covered, or not that kind of element.`,
      'not-loaded': status
        ? t`The site answered with status ${status}.`
        : t`The next page did not load.`,
      'out-of-time': t`The steps before it took too long.`,
    };
    return [
      t`Step ${step?.number ?? 0}, ${detail(failure)}, failed. ${problems[step?.problem ?? 'not-found']}`,
      t`Send new ones with /steps.`,
    ];
  }

  const EXPLANATIONS: Record<FailureCode, (failure: Failure) => Explanation> = {
    'private-address': (failure) => [
      t`${detail(failure)} is a private or reserved address, and I visit only public ones.`,
      t`Whoever runs this bot can allow it with ALLOW_HOSTS.`,
    ],
    'name-not-found': () => [t`The site’s name is not found.`, CHECK_ADDRESS],
    unreachable: () => [t`The site cannot be reached: there is no route to it.`, USUALLY_TEMPORARY],
    refused: () => [t`The site refused the connection, so it may be down.`, CHECK_ADDRESS],
    timeout: () => [
      t`The site timed out: it did not finish answering within ${exactly(LIMITS.fetchMs)}.`,
      USUALLY_TEMPORARY,
    ],
    'certificate-expired': (failure) => [
      t`The site’s security certificate has expired.`,
      mayTrust(failure),
    ],
    'certificate-invalid': (failure) => [
      t`The site’s security certificate cannot be trusted.`,
      mayTrust(failure),
    ],
    'certificate-changed': (failure) => [
      t`The site’s security certificate is no longer the one that you trusted.`,
      mayTrust(failure),
    ],
    tls: () => [
      t`A secure connection to the site could not be made.`,
      t`If the site has no https, give its http address with /url.`,
    ],
    'http-status': httpStatus,
    'host-resting': ({ retryAfterMs = 0 }) => [
      t`The site has asked me to stay away for another ${roughly(retryAfterMs)}.`,
      t`I will look again after that.`,
    ],
    'too-many-redirects': () => [
      t`The page redirects more than ${LIMITS.redirects} times.`,
      CHECK_ADDRESS,
    ],
    'bad-redirect': () => [
      t`The page redirects to something that is not a web page.`,
      CHECK_ADDRESS,
    ],
    'cut-off': () => [t`The site’s answer was cut off before its end.`, USUALLY_TEMPORARY],
    'bad-response': () => [t`The site’s answer is garbled.`, CHECK_ADDRESS],
    'too-large': () => [
      t`The page is too large: the limit is ${mebibytes(LIMITS.bodyBytes)}.`,
      SMALLER_PAGE,
    ],
    'too-deep': () => [
      t`The page’s markup is nested too deep: the limit is ${LIMITS.nestingDepth} levels.`,
      SMALLER_PAGE,
    ],
    'text-too-long': () => [
      t`There is too much text to watch: the limit is ${mebibytes(LIMITS.textBytes)}.`,
      t`Pick a part of it with /find.`,
    ],
    'too-slow-to-read': () => [
      t`The page takes too long to read: the limit is ${exactly(LIMITS.readMs)}.`,
      t`Try a simpler /selector, or a smaller page.`,
    ],
    'too-slow-to-compare': () => [
      t`The page is too large to compare with its earlier version.`,
      t`Try a simpler /selector, or a smaller page.`,
    ],
    'too-heavy-to-read': () => [
      t`The page takes too much memory to read: the limit is ${LIMITS.readMemoryMib} MiB.`,
      SMALLER_PAGE,
    ],
    unreadable: () => [
      t`I cannot read this file: it is damaged, or locked with a password.`,
      CHECK_ADDRESS,
    ],
    'unpacks-too-large': () => [
      t`The file unpacks to too much: the limit is ${mebibytes(LIMITS.bodyBytes)}.`,
      SMALLER_PAGE,
    ],
    'wrong-selector-kind': ({ detail: kind }) => [
      kind === 'json'
        ? t`This is JSON, so its selector is a JSONPath such as ${code('$.price')}.`
        : kind === 'html'
          ? t`This is not JSON, so its selector is CSS or XPath, such as ${code('.price')}.`
          : t`This kind of file has no parts to select.`,
      t`Send another with /selector, or watch all of it with ${code('/selector off')}.`,
    ],
    'other-kind': ({ detail: kind = '' }) => [
      t`The site sends an ordinary page where ${FORMER[kind] ?? s`a file`} used to be.`,
      t`If that is permanent, send the address again with /url.`,
    ],
    'bot-check': ({ detail: vendor = s`unknown` }) => [
      t`Blocked by a bot check (${vendor}).`,
      t`I do not try to get past those. A longer interval (/every), or the site’s feed, may work.`,
    ],
    login: () => [t`The site sends me to its login instead of the page.`, LOG_IN],
    'login-refused': () => [
      t`The site did not accept the login.`,
      t`I will not send that password again by myself, so that your account is not locked. Send new /steps, or tap Try again.`,
    ],
    'step-failed': stepFailed,
    'consent-wall': () => [
      t`The site shows its cookie question instead of the page.`,
      t`Tell me what to click with /steps, or send me the cookie that it sets with /header.`,
    ],
    'page-missing': ({ detail = '' }) => [
      t`Page ${detail} of the list is linked, but is not there.`,
      t`If the list has become shorter, read fewer pages with /pages.`,
    ],
    'frame-failed': ({ detail = '' }) => [
      t`A frame in the page cannot be read (${code(clip(detail, 200))}).`,
      t`If it does not matter, ${code('/exclude iframe')} leaves it out.`,
    ],
    placeholder: () => [t`The page shows only a “loading…” placeholder.`, USUALLY_TEMPORARY],
    'needs-browser': () => [t`The page is empty until its scripts have run.`, USE_BROWSER],
    'no-browser': () => [
      t`This bot has no browser.`,
      t`Whoever runs it can install Chromium (${code('apt install chromium')}) or set CHROMIUM_PATH, and restart it. With Compose, add ${code('--profile browser')}.`,
    ],
    'browser-failed': () => [t`The browser could not show the page.`, USUALLY_TEMPORARY],
    'no-picture': () => [
      t`This is not a web page, so I cannot take a screenshot of it.`,
      t`The Open button shows the file.`,
    ],
    'too-heavy-to-render': () => [
      t`The page takes too much memory in the browser: the limit is ${LIMITS.browserMemoryMib} MiB.`,
      SMALLER_PAGE,
    ],
    proxy: (failure) =>
      failure.detail
        ? [
            t`The proxy ${detail(failure)} did not let me through to the site.`,
            t`Choose another with /via, or ask whoever runs the bot to check it.`,
          ]
        : [
            t`This bot’s proxy did not let me through to the site.`,
            t`Whoever runs the bot can check HTTP_PROXY and HTTPS_PROXY.`,
          ],
    'secret-locked': () => [
      t`I cannot unlock the headers that are saved for this watch.`,
      t`Send them again with /header, or drop them with ${code('/header off')}. Any steps or body must be sent again too.`,
    ],
    'unknown-route': (failure) => [
      t`This bot no longer has a region or a proxy called ${detail(failure)}.`,
      t`Choose another with /via, or send ${code('/via off')}.`,
    ],
    'region-down': (failure) => [
      t`My crawlers in the region ${detail(failure)} are offline.`,
      t`All watches that go through it wait until they return. To fetch a page another way, send /via.`,
    ],
    'bad-selector': (failure) => [
      t`${detail(failure)} is not a valid selector.`,
      t`Send another with /selector.`,
    ],
    'no-match': (failure) => [
      t`The selector ${detail(failure)} matches nothing on the page.`,
      t`Send another with /selector, pick the part by its text with /find, or drop it with ${code('/selector off')}.`,
    ],
    'no-price': () => [
      t`The page no longer shows a product or its price.`,
      t`To watch it as text instead, send /text.`,
    ],
    'no-parts': () => [t`This kind of file has no parts to pick.`, t`/ignore leaves lines out.`],
    'no-text': () => [t`The page shows no text.`, CHECK_ADDRESS],
  };

  const cause = (failure: Failure): Rich => EXPLANATIONS[failure.code](failure)[0];

  function failure(what: Failure): Rich {
    const [happened, advice] = EXPLANATIONS[what.code](what);
    if (what.code !== 'host-resting' && isLongWait(what.retryAfterMs)) {
      const retryAfterMs = Math.min(what.retryAfterMs ?? 0, LONGEST_WAIT_MS);
      return rich`${happened} ${failure({ code: 'host-resting', retryAfterMs })}`;
    }
    const tried = what.tried?.some(isInBrowser) ? t`A browser got no further.` : undefined;
    return joined(
      [happened, tried, tried && what.code === 'needs-browser' ? undefined : advice],
      ' ',
    );
  }

  return { cause, failure };
}
