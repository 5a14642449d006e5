import { LIMITS } from '../../common/domain/limits.js';
import { code, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

export function requestOptionWords(locale: Locale) {
  const { t } = locale;
  const HEADER = code('/header Cookie: session=abc123');

  const requestOptions = {
    askHeader: (name: Rich): Rich =>
      t`Send a header for ${name}, such as ${code('Cookie: session=abc123')}, or ${code('off')} to drop them all. I will keep it encrypted, and delete your message.`,
    badHeader: t`That is not a header: it needs a name, a colon and a value in plain ASCII, as in ${HEADER}.`,
    reservedHeader: (name: string): Rich =>
      t`${code(name)} belongs to the connection, and cannot be set. A right one looks like ${HEADER}.`,
    tooManyHeaders: t`A watch has at most ${LIMITS.headers} headers. ${code('/header off')} drops them all.`,
    headersDropped: t`The saved headers were for the old site, so I have dropped them. /header sets new ones.`,
    othersHeadersDropped: t`The saved headers were set by someone else, so I have dropped them. /header sets new ones.`,
    deleteItYourself: t`⚠️ Your message holds a secret, and I could not delete it. Please delete it yourself.`,
    askEncoding: (name: Rich): Rich =>
      t`Which encoding is ${name} in? Send one such as ${code('windows-1251')}, or ${code('auto')}.`,
    badEncoding: (text: string): Rich =>
      t`I know no encoding called ${typed(text)}. Try ${code('/encoding windows-1251')}, ${code('/encoding shift_jis')} or ${code('/encoding auto')}.`,
    guessed: (encoding: string): Rich =>
      t`The page names no encoding, so I guessed ${encoding}. If letters look wrong, use /encoding.`,
    askBrowser: (name: Rich): Rich =>
      t`Should I open ${name} in a browser, so that its scripts run? Send ${code('on')} or ${code('off')}.`,
    onOrOff: (command: string): Rich =>
      t`Send ${code(`/${command} on`)} or ${code(`/${command} off`)}.`,
  };

  const picture = {
    taking: (name: Rich): Rich => t`📷 Taking a picture of ${name}…`,
    failed: (name: Rich): Rich => t`⚠️ I could not take a picture of ${name}`,
    refused: t`⚠️ Telegram did not take the picture. May I send photos in this chat?`,
    switched: (name: Rich, isOn: boolean): Rich =>
      isOn
        ? t`📷 A picture will follow each alert of ${name}.`
        : t`Alerts of ${name} will come without pictures.`,
  };

  return { requestOptions, picture };
}
