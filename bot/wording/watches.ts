import type { Reading } from '../../common/domain/reading/reading.js';
import { WHOLE_PAGE } from '../../common/domain/reading/request.js';
import { sectionIn } from '../../common/domain/reading/section-selector.js';
import { clip } from '../../common/domain/text.js';
import { isRunning, type Watch } from '../../common/models/watch.js';
import { bold, code, italic, joined, own, rich, type Rich } from '../render/rich.js';
import { conditionWords } from './conditions.js';
import type { Locale } from './locale.js';
import { scheduleWords } from './schedule.js';

export function watchWords(locale: Locale) {
  const { t, s, counted, roughly } = locale;
  const conditions = conditionWords(locale);
  const schedule = scheduleWords(locale);
  const WHOLE: Record<Reading['kind'] | 'product', string> = {
    product: s`Its price and stock`,
    html: s`The page’s main content`,
    json: s`All of the JSON`,
    feed: s`A feed; I will alert you to new items`,
    pdf: s`The text of the PDF`,
    word: s`The text of the document`,
    excel: s`The cells of every sheet`,
    calendar: s`The calendar’s events`,
    text: s`The whole text`,
    binary: s`A file; I will tell you when it is replaced`,
  };

  /** A long generated selector means less to the user than the text that they searched for. */
  function partName(selector: string, sought: string | null): Rich {
    const section = sectionIn(selector);
    if (section) return t`The section ${italic(section.title)}`;
    return sought !== null && selector.length > 40
      ? t`The part found by ${italic(clip(sought, 60))}`
      : t`The part ${code(clip(selector, 200))}`;
  }

  const watch = {
    empty: italic(s`(empty for now)`),
    linesInAll: (count: number): Rich =>
      italic(counted(count, '{0} line in all', '{0} lines in all')),
    moreLines: (count: number): Rich =>
      italic(counted(count, '…and {0} more line', '…and {0} more lines')),
    part(
      { selection, request, sought, withPictures }: Watch,
      kind: Reading['kind'] | 'product' = 'html',
      isEscalated = false,
    ): Rich {
      const { selector, exclude = [] } = selection;
      const whole = selector === WHOLE_PAGE ? s`The whole page` : WHOLE[kind];
      const what =
        selector === null || selector === WHOLE_PAGE ? own(whole) : partName(selector, sought);
      const left = joined(
        exclude.map((one) => code(clip(one, 40))),
        ', ',
      );
      const notes = [
        exclude.length > 0 && t`without ${left}`,
        selection.pages && counted(selection.pages, 'up to {0} page', 'up to {0} pages'),
        (request.browser ?? isEscalated) && t`in a browser`,
        request.visual && t`also as a picture`,
        request.steps && counted(request.steps.length, 'after {0} step', 'after {0} steps'),
        request.post !== undefined && t`with ${code(`POST ${clip(request.post, 100)}`.trim())}`,
        request.trusted && t`with a certificate that you trust`,
        request.via && t`via ${code(request.via)}`,
        request.encoding && t`read as ${request.encoding}`,
        ...(request.secret?.names.map((name) => t`with ${code(`${name}: ••••`)}`) ?? []),
        withPictures && t`with pictures`,
      ];
      return rich`${joined([what, ...notes], ', ')}:`;
    },
    checkPlan: (one: Watch, tag: Rich): Rich =>
      isRunning(one)
        ? t`I check ${schedule(one)} and write when ${conditions(one.when)}. ${tag}`
        : t`It is paused; /resume starts it again. ${tag}`,
  };

  const answer = {
    checking: (site: Rich, tag: Rich): Rich => t`👀 Looking at ${site}… ${tag}`,
    watching: (name: Rich): Rich => t`✅ Watching ${name}`,
    unchanged: (name: Rich): Rich => t`✅ No change in ${name}`,
    heldByRule: (name: Rich): Rich => t`🔕 Changed, but your rule holds it back: ${name}`,
    heldAsFlip: (name: Rich): Rich => t`🔕 Changed, but held back: ${name}`,
    onlyNoise: (name: Rich): Rich => t`✅ No change worth an alert in ${name}`,
    changed: (name: Rich): Rich => t`✅ Checked ${name}. The news is below.`,
    changedFor: (name: Rich, title: string): Rich =>
      t`✅ Checked ${name}. It has changed, and the news goes to ${bold(title)}.`,
    failed: (name: Rich): Rich => t`⚠️ I cannot read ${name}`,
    keepsTrying: (one: Watch, tag: Rich): Rich =>
      isRunning(one)
        ? t`I keep trying, and will tell you when it works. ${tag}`
        : watch.checkPlan(one, tag),
  };

  const alert = {
    counts: ({ edited, added, removed }: Record<'edited' | 'added' | 'removed', number>): Rich =>
      italic(
        [
          edited > 0 && counted(edited, '{0} line edited', '{0} lines edited'),
          added > 0 && counted(added, '{0} line added', '{0} lines added'),
          removed > 0 && counted(removed, '{0} line removed', '{0} lines removed'),
        ]
          .filter(Boolean)
          .join(', '),
      ),
    cut: (added: number, removed: number): Rich =>
      italic(
        `${counted(added, '{0} line added', '{0} lines added')}, ${counted(removed, '{0} line removed', '{0} lines removed')}. ${s`The file below has all of it.`}`,
      ),
    shortened: (tag: Rich): Rich =>
      t`I could not send this alert of ${tag} in its usual form. /history has the changes in full.`,
    setAside: (tag: Rich): Rich =>
      t`⚠️ I could not send an alert of ${tag} in any form, so I set it aside. If it was a change, /history has it.`,
    failing: (name: Rich): Rich => t`⚠️ ${name} is failing`,
    back: (name: Rich, downMs: number): Rich => t`✅ ${name} is back, after ${roughly(downMs)}.`,
    routeDown: (route: string): Rich =>
      t`⚠️ I cannot check the watches that go through ${code(route)}`,
    routeBack: (route: string, downMs: number): Rich =>
      t`✅ ${code(route)} is back, after ${roughly(downMs)}. I am checking the watches that go through it again.`,
    appeared: (name: Rich): Rich => t`🔔 ${name} is there now:`,
    outage: t`⚠️ I cannot reach any site, so my own network is probably down. I keep trying, and will tell you when it is over.`,
    outageOver: t`✅ My network is back, and the checks go on.`,
  };

  const partial = {
    frame: (site: Rich): Rich =>
      t`ℹ️ Part of this page is a frame from ${site}, which this watch does not read.`,
    tall: t`ℹ️ This is too long for one picture, so further down I compare only its text. Pick the part whose look matters.`,
    scripts: t`ℹ️ Part of this page is drawn by scripts, which this watch does not run.`,
    list: t`ℹ️ This page is a list of products, and I watch only one price on it. As text, I would watch them all.`,
  };

  return { watch, answer, alert, partial };
}
