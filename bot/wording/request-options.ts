import { LIMITS } from '../../common/domain/limits.js';
import type { Fetcher } from '../../common/domain/reading/fetcher.js';
import type { PageRequest } from '../../common/domain/reading/request.js';
import { stepLine, type Step } from '../../common/domain/reading/steps.js';
import { clip } from '../../common/domain/text.js';
import { code, joined, lines, paragraphs, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

export function requestOptionWords(locale: Locale) {
  const { t, exactly } = locale;
  const [JSON_BODY, FORM_BODY] = [code('{"city": "Lisbon"}'), code('city=Lisbon&day={today}')];
  const hasOnlyHeaders = ({ steps, post }: PageRequest): boolean => !steps && post === undefined;
  const HEADER = code('/header Cookie: session=abc123');

  const requestOptions = {
    askHeader: (name: Rich): Rich =>
      t`Send a header for ${name}, such as ${code('Cookie: session=abc123')}, or ${code('off')} to drop them all. I will keep it encrypted, and delete your message.`,
    badHeader: t`That is not a header: it needs a name, a colon and a value in plain ASCII, as in ${HEADER}.`,
    reservedHeader: (name: string): Rich =>
      t`${code(name)} belongs to the connection, and cannot be set. For example: ${HEADER}.`,
    tooManyHeaders: t`A watch has at most ${LIMITS.headers} headers. ${code('/header off')} drops them all.`,
    droppedForSite: (request: PageRequest): Rich =>
      hasOnlyHeaders(request)
        ? t`The saved headers were for the old site, so I have dropped them. /header sets new ones.`
        : t`The saved steps, body and headers were for the old site, so I have dropped them.`,
    droppedForOwner: (request: PageRequest): Rich =>
      hasOnlyHeaders(request)
        ? t`The saved headers were set by someone else, so I have dropped them. /header sets new ones.`
        : t`The saved steps, body and headers were set by someone else, so I have dropped them.`,
    askBody: (name: Rich): Rich =>
      t`What should I send to ${name} with POST? Send JSON such as ${JSON_BODY}, or form data such as ${FORM_BODY}.`,
    badBody: t`That is neither valid JSON, such as ${JSON_BODY}, nor form data, such as ${FORM_BODY}.`,
    bodyTooLong: t`That body is too long: the limit is ${LIMITS.postChars} characters.`,
    badDate: (text: string): Rich =>
      t`I cannot make a date of ${typed(text)}. Try ${code('{today}')}, ${code('{today+7}')} or ${code('{today:DD.MM.YYYY}')}.`,
    curlCutOff: t`That cURL line has a quote that is never closed. Telegram splits a message after 4,096 characters, so leave out some headers, and delete any second part.`,
    curlAddress: t`That cURL line must have exactly one address.`,
    curlUnsupported: (option: string): Rich =>
      t`I cannot use ${typed(option)} from that cURL line. I take an address, headers, cookies and a body, for GET or POST.`,
    nothingToTrust: t`This watch has no certificate problem, so there is nothing to trust.`,
    deleteItYourself: t`⚠️ Your message contains a secret, and I could not delete it. Please delete it yourself.`,
    askEncoding: (name: Rich): Rich =>
      t`Which encoding is ${name} in? Send one such as ${code('windows-1251')}, or ${code('auto')}.`,
    badEncoding: (text: string): Rich =>
      t`I don’t know an encoding called ${typed(text)}. Try ${code('/encoding windows-1251')}, ${code('/encoding shift_jis')} or ${code('/encoding auto')}.`,
    guessed: (encoding: string): Rich =>
      t`The page does not state its encoding, so I guessed ${encoding}. If letters look wrong, use /encoding.`,
    askBrowser: (name: Rich): Rich =>
      t`Should I open ${name} in a browser, so that its scripts run? Send ${code('on')} or ${code('off')}.`,
    onOrOff: (command: string): Rich =>
      t`Send ${code(`/${command} on`)} or ${code(`/${command} off`)}.`,
  };

  const picture = {
    askVisual: (name: Rich): Rich =>
      t`Should I also compare pictures of ${name}? That is for seat maps, charts and menus that are images.`,
    taking: (name: Rich): Rich => t`📷 Taking a picture of ${name}…`,
    failed: (name: Rich): Rich => t`⚠️ I could not take a picture of ${name}`,
    refused: t`⚠️ Telegram did not take the picture. Am I allowed to send photos in this chat?`,
    switched: (name: Rich, isOn: boolean): Rich =>
      isOn
        ? t`📷 A picture will follow each alert of ${name}.`
        : t`Alerts of ${name} will come without pictures.`,
  };

  const EXAMPLE = code(
    'select City = Lisbon\nfill Email = me@example.com\nclick Next\nwait Choose a day',
  );
  const steps = {
    ask: (name: Rich, current: Step[] = []): Rich =>
      paragraphs(
        lines(
          t`What should I do on ${name} before I read it? Send one step a line, and name things as the page does:`,
          EXAMPLE,
        ),
        t`There are also ${code('press Enter')}, ${code('wait 3s')}, ${code('scroll')} and ${code('goto /page')}. I keep what you fill in encrypted, and delete your message.`,
        current.length > 0 &&
          lines(
            t`The steps now:`,
            code(clip(current.map((one) => clip(stepLine(one), 80)).join('\n'), 2500)),
          ),
      ),
    badLine: (number: number): Rich =>
      lines(
        t`I do not understand step ${number}. Send them all again, one a line, like this:`,
        EXAMPLE,
      ),
    tooMany: t`A watch has at most ${LIMITS.steps} steps.`,
    waitsTooLong: t`The steps may wait ${exactly(LIMITS.stepWaitMs)} in all. It is better to wait for a text, as in ${code('wait Choose a day')}.`,
    needBrowser: t`Steps need the browser. Drop them first with ${code('/steps off')}.`,
    picture: t`📷 This is where the steps ended.`,
  };

  const SWITCHED: Record<Fetcher, Rich> = {
    default: [],
    http1: t`ℹ️ The site refused my usual request, so I switched to HTTP/1.1, which works.`,
    'browser-source': t`ℹ️ The site refused my usual request, so I switched to a browser, which works.`,
    browser: t`ℹ️ This page shows its content only in a browser, so I switched to one.`,
  };
  const fetchers = {
    switched: (fetcher: Fetcher): Rich => SWITCHED[fetcher],
    inUse: (fetcher: Fetcher): Rich =>
      fetcher === 'http1'
        ? t`Fetched over HTTP/1.1.`
        : fetcher === 'browser-source'
          ? t`Fetched with a browser.`
          : [],
    otherView: t`ℹ️ I now read this page in another way, and see other parts of it.`,
    differences: t`These lines differ from before. The switch or the site may be the cause:`,
  };

  const via = {
    ask: (name: Rich): Rich =>
      t`Through which region or proxy should I fetch ${name}? A page may differ from there, so I will start from what it shows then.`,
    none: t`This bot has no regions or proxies. Whoever runs it can add them with REGIONS or PROXIES.`,
    unknown: (text: string, names: string[]): Rich =>
      t`There is no region or proxy called ${typed(text)}. Choose from ${joined(names.map(code), ', ')}, or send ${code('/via off')}.`,
    changed: (name: Rich, route: string | undefined): Rich =>
      route ? t`🌍 I now fetch ${name} via ${code(route)}:` : t`🌍 I now fetch ${name} directly:`,
    mayHelp: t`The site may answer from another place: try /via.`,
  };

  return { requestOptions, picture, steps, fetchers, via };
}
