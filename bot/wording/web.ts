import { code, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

/** /web, /apikey and /atom. */
export function webWords({ t, s, exactly }: Locale) {
  const web = {
    isOff: t`This bot has no web app or API. Its owner can turn them on with WEB_PORT.`,
    openPrivateChat: t`I can send that only to you. Open a private chat with me, press Start, and ask here again under your own name.`,
    sentInPrivate: t`🔑 I have sent it to you in private.`,
    revoked: t`🔒 Revoked. It stops working now.`,
    link: (url: string, ms: number): Rich =>
      t`🌐 This link opens your watches in a browser. It works once, for ${exactly(ms)}:\n${[{ text: url, href: url }]}\n\n${code('/web off')} signs every browser out.`,
    key: (key: string, address: string): Rich =>
      t`🔑 This chat’s API key. I show it only once:\n${code(key)}\n\nWhoever has it can read and change these watches. The routes are in ${code(`${address}/openapi.json`)}.`,
    hasKey: t`🔑 This chat has an API key, which I cannot show again. A new one ends the old one.`,
    unclearRule: (rule: string, choices: string[]): Rich =>
      t`${typed(rule)} could mean: ${choices.join('; ')}. Write it as ${code('appears TEXT')}, ${code('below 300')} or ${code('new with WORD')}.`,
    newKey: s`Make a new key`,
    revokeKey: s`Revoke the key`,
    badScope: t`A feed is for all watches, one watch or a tag: ${code('/atom')}, ${code('/atom w3')} or ${code('/atom #jobs')}.`,
    feed: (url: string): Rich =>
      t`📰 Give this address to your feed reader:\n${code(url)}\n\nWhoever has it can read these changes. ${code('/atom off')} ends all such addresses.`,
  };
  return { web };
}
