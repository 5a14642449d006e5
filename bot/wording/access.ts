import { LIMITS } from '../../common/limits.js';
import { code, rich, type Rich } from '../render/rich.js';
import { typed } from './typed.js';

const HEADER = code('/header Cookie: session=abc123');

export const access = {
  askHeader: (name: Rich): Rich =>
    rich`Send a header for ${name}, such as ${code('Cookie: session=abc123')}, or ${code('off')} to drop them all. I will keep it encrypted, and delete your message.`,
  badHeader: rich`That is not a header: it needs a name, a colon and a value in plain ASCII, as in ${HEADER}.`,
  reservedHeader: (name: string): Rich =>
    rich`${code(name)} belongs to the connection, and cannot be set. A right one looks like ${HEADER}.`,
  tooManyHeaders: rich`A watch has at most ${LIMITS.headers} headers. ${code('/header off')} drops them all.`,
  headersDropped: rich`The saved headers were for the old site, so I have dropped them. /header sets new ones.`,
  deleteItYourself: rich`⚠️ Your message holds a secret, and I could not delete it. Please delete it yourself.`,
  askEncoding: (name: Rich): Rich =>
    rich`Which encoding is ${name} in? Send one such as ${code('windows-1251')}, or ${code('auto')}.`,
  badEncoding: (text: string): Rich =>
    rich`I know no encoding called ${typed(text)}. Try ${code('/encoding windows-1251')}, ${code('/encoding shift_jis')} or ${code('/encoding auto')}.`,
  guessed: (encoding: string): Rich =>
    rich`The page names no encoding, so I guessed ${encoding}. If letters look wrong, use /encoding.`,
  askBrowser: (name: Rich): Rich =>
    rich`Should I open ${name} in a browser, so that its scripts run? Send ${code('on')} or ${code('off')}.`,
  onOrOff: (command: string): Rich =>
    rich`Send ${code(`/${command} on`)} or ${code(`/${command} off`)}.`,
};

export const picture = {
  taking: (name: Rich): Rich => rich`📷 Taking a picture of ${name}…`,
  failed: (name: Rich): Rich => rich`⚠️ I could not take a picture of ${name}`,
  refused: rich`⚠️ Telegram did not take the picture. May I send photos in this chat?`,
  switched: (name: Rich, isOn: boolean): Rich =>
    isOn
      ? rich`📷 A picture will follow each alert of ${name}.`
      : rich`Alerts of ${name} will come without pictures.`,
};
