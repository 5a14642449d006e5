import type { Outlet } from '../../common/models/chat.js';
import { bold, code, lines, paragraphs, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

const NAMES: Record<Outlet, string> = {
  slack: 'Slack',
  discord: 'Discord',
  ntfy: 'ntfy',
  apprise: 'Apprise',
};

export function destinationWords({ t, s, exactly }: Locale) {
  const OUTLETS = t`${code('slack')}, ${code('discord')}, ${code('ntfy')} or ${code('apprise')}`;
  const sendTo = {
    ask: (name: Rich): Rich =>
      paragraphs(
        t`Where should the changes of ${name} go? Failures will still come here.`,
        t`Add me to a group or a channel that you administer, and it shows up here. Or send its ${code('@name')}, or a link to it or to one of its topics.`,
      ),
    unknown: (text: string): Rich =>
      t`I am not in a group or channel called ${typed(text)}. Add me there first, then send its ${code('@name')}, or a link to one of its messages.`,
    notYours: t`Only an admin of that group or channel can send alerts there.`,
    mayNotPost: t`I am not allowed to post there. Make me an admin who can post messages, and try again.`,
    anonymous: t`I cannot tell who an anonymous admin is. Send that under your own name.`,
    set: (name: Rich, title: string): Rich =>
      t`📣 The changes of ${name} now go to ${bold(title)}. Failures still come here.`,
    cleared: (name: Rich): Rich => t`The changes of ${name} come here again.`,
    lost: (name: Rich, title: string): Rich =>
      t`⚠️ I can no longer post in ${bold(title)} for you, so the changes of ${name} come here instead. /sendto sets it up again.`,
  };

  const webhook = {
    ask: t`Send an address, and I will also post each alert of this chat to it, as signed JSON. For one of those services, add ${OUTLETS} after the address.`,
    badOutlet: t`After the address I understand only ${OUTLETS}.`,
    suggest: (outlet: Outlet): Rich =>
      t`That looks like an address of ${NAMES[outlet]}, which needs its own format.`,
    useOutlet: (outlet: Outlet): string => s`Post for ${NAMES[outlet]}`,
    test: s`This is a test from Pagebell. Alerts will come here.`,
    secret: (host: string, secret: string): Rich =>
      lines(
        t`Posts to ${host} are signed as Standard Webhooks, with this secret. I show it only once:`,
        code(secret),
      ),
    set: (host: string): Rich =>
      t`🪝 I will post each alert to ${host} too, starting with a test. ${code('/webhook off')} ends that.`,
    openPrivateChat: t`A webhook has a secret, which I send to you in private. Start a private chat with me, then try again, and not anonymously.`,
    off: t`The webhook is off.`,
    failing: (host: string, cause: Rich): Rich =>
      t`⚠️ The webhook at ${host} is failing. ${cause} I keep trying each alert for three days.`,
    status: (status: number): Rich => t`It answers with status ${status}.`,
    timedOut: (ms: number): Rich => t`It does not answer within ${exactly(ms)}.`,
    locked: t`I cannot unlock its address, so please set it again with /webhook.`,
    back: (host: string): Rich => t`✅ The webhook at ${host} is back.`,
  };

  return { sendTo, webhook };
}
