import { bold, code, lines, own, paragraphs, rich } from '../render/rich.js';
import type { Locale } from './locale.js';

export function helpWords({ t, s }: Locale) {
  const topics: [string, Record<string, string>][] = [
    [
      s`Watches`,
      {
        list: s`Show all watches, or search them`,
        watch: s`Watch a page`,
        check: s`Check it now`,
        every: s`Set how often to check`,
        history: s`Show past changes`,
        why: s`What was seen, and what was held back`,
        name: s`Rename the watch`,
        url: s`Change the address`,
        pause: s`Pause the watch`,
        resume: s`Resume the watch`,
        remove: s`Remove the watch`,
      },
    ],
    [
      s`What counts as news`,
      {
        when: s`Alert only when…: below 300, in stock`,
        pages: s`Read more pages of a list`,
        chart: s`Draw the price over time`,
        find: s`Watch the part that shows some text`,
        ignore: s`Ignore lines that hold some text`,
        ignored: s`Show what is ignored, and undo it`,
        selector: s`Watch a part by its selector`,
        exclude: s`Leave a part of the page out`,
      },
    ],
    [
      s`Awkward pages`,
      {
        screenshot: s`Send a picture of the watched part`,
        browser: s`Run the page’s scripts: on or off`,
        steps: s`Click, choose or log in before reading`,
        post: s`Fetch the page with POST`,
        trust: s`Accept the site’s own certificate`,
        header: s`Send a cookie or a token to the site`,
        encoding: s`Mend garbled letters`,
      },
    ],
    [
      s`When and where alerts arrive`,
      {
        quiet: s`Hold alerts at night`,
        digest: s`Get one message a day`,
        snooze: s`Hold alerts for a while`,
        urgent: s`Let a watch pass all of those`,
        sendto: s`Send alerts to a group or a channel`,
        webhook: s`Post alerts to your own server too`,
      },
    ],
    [
      s`This chat`,
      {
        settings: s`Show the settings of this chat`,
        timezone: s`Set your time zone`,
        language: s`Choose the language`,
        import: s`Bring watches from another tool`,
        export: s`Get your watches as a file`,
        stop: s`Stop all checks and alerts`,
        start: s`Start, or bring the watches back`,
        forget: s`Erase all of this chat’s data`,
        help: s`How it works`,
      },
    ],
  ];

  return {
    /** Telegram shows `long` in an empty chat (512 characters), and `short` in the profile (120). */
    description: {
      long: s`I watch web pages and tell you what changed: the visa slot, the price drop, the new job post. Send me a link to begin.`,
      short: s`I watch web pages and tell you what changed.`,
    },
    /** The command menu, in its order. */
    menu: topics.flatMap(([, commands]) => Object.entries(commands)),
    help: paragraphs(
      t`${bold(s`Send me a link`)}, and I will tell you when its page changes.`,
      ...topics.map(([title, commands]) =>
        lines(
          bold(title),
          ...Object.entries(commands).map(
            ([command, what]) => rich`${own(`/${command}`)} – ${what}`,
          ),
        ),
      ),
      t`A command acts on the watch whose message you reply to, or on the one that you name, as in ${code('/every w3 5m')}. Otherwise it acts on the watch that you added or opened last.`,
    ),
  };
}
