import { bold, code, italic, lines, own, paragraphs, rich } from '../render/rich.js';
import type { Locale } from './locale.js';

/** The commands that most people need, in the order of Telegram's menu. */
const MENU = [
  'list',
  'check',
  'when',
  'every',
  'history',
  'why',
  'pause',
  'resume',
  'remove',
  'settings',
  'help',
];

export function helpWords({ t, s }: Locale) {
  const topics: [name: string, title: string, commands: Record<string, string>][] = [
    [
      'watches',
      s`Watches`,
      {
        list: s`Show all watches, or search them`,
        watch: s`Watch a page`,
        check: s`Check it now`,
        every: s`Set how often to check`,
        history: s`Show past changes`,
        why: s`What was seen, and what was held back`,
        name: s`Rename the watch`,
        tag: s`Tag the watch`,
        url: s`Change the address`,
        pause: s`Pause the watch`,
        resume: s`Resume the watch`,
        remove: s`Remove the watch`,
      },
    ],
    [
      'rules',
      s`What to alert on`,
      {
        when: s`Alert only when…: below 300, in stock`,
        pages: s`Read more pages of a list`,
        chart: s`Show a price chart`,
        find: s`Watch the part that shows some text`,
        parts: s`Pick a table, a list or a section`,
        ignore: s`Ignore lines with some text`,
        ignored: s`Show what is ignored, and undo it`,
        selector: s`Watch a part by its selector`,
        exclude: s`Leave a part of the page out`,
        model: s`Use the language model: on or off`,
      },
    ],
    [
      'pages',
      s`Hard-to-reach pages`,
      {
        screenshot: s`Send a picture of the watched part`,
        visual: s`Also compare pictures: on or off`,
        browser: s`Run the page’s scripts: on or off`,
        steps: s`Click, choose or log in before reading`,
        post: s`Fetch the page with POST`,
        via: s`Fetch through a region or a proxy`,
        trust: s`Accept the site’s own certificate`,
        header: s`Send a cookie or a token to the site`,
        encoding: s`Fix unreadable characters`,
      },
    ],
    [
      'alerts',
      s`When and where`,
      {
        quiet: s`Hold alerts at night`,
        digest: s`Get one message a day`,
        snooze: s`Hold alerts for a while`,
        urgent: s`Always alert at once for this watch`,
        sendto: s`Send alerts to a group or a channel`,
        webhook: s`Post alerts to your own server too`,
      },
    ],
    [
      'chat',
      s`This chat`,
      {
        settings: s`Show the settings of this chat`,
        web: s`Open the web app`,
        apikey: s`Make a key for the API`,
        atom: s`Get the changes as a feed`,
        timezone: s`Set your time zone`,
        language: s`Choose the language`,
        import: s`Import watches from another tool`,
        export: s`Get your watches as a file`,
        stop: s`Stop all checks and alerts`,
        start: s`Start, or bring the watches back`,
        forget: s`Erase all of this chat’s data`,
        help: s`How it works`,
      },
    ],
  ];

  const commands = topics.flatMap(([, , some]) => Object.entries(some));
  const WHICH = t`A command acts on the watch that you reply to, or on the one you added or opened last. You can also name watches: ${code('/pause w3')}, ${code('w3-w9')}, ${code('#shops')} or ${code('all')}.`;

  return {
    /** Telegram shows `long` in an empty chat (512 characters), and `short` in the profile (120). */
    description: {
      long: s`I watch web pages and tell you what changed: the visa slot, the price drop, the new job post. Send me a link to begin.`,
      short: s`I watch web pages and tell you what changed.`,
    },
    commands,
    menu: MENU.flatMap((name) => commands.filter(([command]) => command === name)),
    help: paragraphs(
      t`${bold(s`Send me a link`)}, and I will tell you when its page changes.`,
      lines(
        t`You can say what you want in your own words, with the link or after it:`,
        ...[
          s`tell me when it is under 300`,
          s`Rust jobs but not senior ones`,
          s`check every 5 minutes`,
        ].map((one) => rich`• ${italic(one)}`),
      ),
      t`/list shows your watches, each with buttons for its settings. Tap a topic for more commands.`,
    ),
    topics: topics.map(([name, title, some]) => ({
      name,
      title,
      text: paragraphs(
        lines(
          bold(title),
          ...Object.entries(some).map(([command, what]) => rich`${own(`/${command}`)} – ${what}`),
        ),
        name === 'watches' && WHICH,
      ),
    })),
  };
}
