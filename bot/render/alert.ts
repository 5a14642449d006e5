import type { Failure } from '../../common/check/failure.js';
import type { Alert, NewsOf } from '../../common/models/alert.js';
import type { Watch } from '../../common/models/watch.js';
import { idOf } from '../../common/noise/rule.js';
import { words } from '../wording/index.js';
import { diffFile, type Attachment } from './diff-file.js';
import { chatDiff, markedHunks } from './diff-lines.js';
import { heading, openAndSettings, quoted, seenBy, tagOf, titleOf } from './heading.js';
import { button, type Message } from './message.js';
import { choiceButtons, choiceList, failureButtons, partButtons, priceButtons } from './offers.js';
import { lines, paragraphs, rich, type Rich } from './rich.js';

export interface Rendered extends Message {
  attachment?: Attachment;
  /** It asks something, so it must not be merged with other alerts. */
  isAlone?: boolean;
}

function changeMessage(
  watch: Watch,
  { title, url, kind, seq, at }: Alert,
  news: NewsOf<'change'>,
): Rendered {
  const { buttons } = words;
  const { number } = watch;
  const { move, fired = [] } = news;
  const diff = move?.isWholeNews ? [] : (news.diff ?? []);
  const hunks = markedHunks(diff, kind);
  const { text, isCut } = chatDiff(hunks);
  const count = (side: 'added' | 'removed'): number =>
    diff.reduce((sum, hunk) => sum + hunk[side].length, 0);
  // An item of a feed never comes twice, and a file's hash is all that there is to it.
  const canMute = kind !== 'feed' && kind !== 'binary' && !move && fired.length === 0;
  const extra = canMute
    ? [button(buttons.mute, 'mute', number, String(seq))]
    : move
      ? [button(buttons.chart, 'chart', number)]
      : [];
  const name = heading(watch, title, url);
  const flips = [
    button(buttons.everyFlip, 'flips', number, 'all'),
    button(buttons.onlyNew, 'flips', number, 'new'),
  ];
  return {
    text: paragraphs(
      lines(rich`🔔 ${move ? words.prices.move(move, at) : name}`, move && name, text),
      fired.length > 0 && words.prices.fired(fired, move?.after.currency ?? null),
      isCut && words.alert.cut(count('added'), count('removed')),
      news.asksAboutFlips && words.noise.flipping,
    ),
    buttons: [news.asksAboutFlips ? flips : extra],
    attachment: isCut ? diffFile(number, titleOf(watch, title, url), url, hunks) : undefined,
    isAlone: news.asksAboutFlips,
  };
}

function failureMessage(watch: Watch, lead: Rich, failure: Failure): Rendered {
  const { choices = [] } = failure;
  const buttons = failureButtons(watch, failure);
  return {
    text: paragraphs(
      lines(lead, words.failure(failure)),
      choices.length > 0 && lines(words.picking.maybeMoved, choiceList(choices)),
      words.answer.keepsTrying(watch, tagOf(watch)),
    ),
    buttons,
    isAlone: buttons.flat().length > 0,
  };
}

function answerMessage(
  watch: Watch,
  name: Rich,
  { kind }: Alert,
  { answer, look }: NewsOf<'answer'>,
): Rendered {
  if (answer.type === 'changed') return { text: words.answer.changed(name) };
  if (answer.type === 'failure')
    return failureMessage(watch, words.answer.failed(name), answer.failure);

  const { sight } = answer;
  const reason = watch.looks.find(({ number }) => number === look)?.reason ?? 'asked';
  const isRoutine = answer.type === 'unchanged' && reason === 'asked';
  const feed = sight.hasFeed ? [button(words.buttons.feed, 'feed', watch.number)] : [];
  return {
    text: paragraphs(
      words.answer[isRoutine ? 'unchanged' : 'watching'](name),
      seenBy(watch, kind, sight),
      sight.guessedEncoding && words.access.guessed(sight.guessedEncoding),
      words.watch.routine(watch, tagOf(watch)),
    ),
    buttons: isRoutine
      ? []
      : sight.product
        ? priceButtons(watch)
        : [partButtons(watch, kind), feed],
  };
}

function foundMessage(
  watch: Watch,
  name: Rich,
  { search, choices, failure }: NewsOf<'found'>,
): Rendered {
  if (failure)
    return {
      text: lines(words.answer.failed(name), words.failure(failure)),
      buttons: failureButtons(watch, failure),
    };
  if (choices.length === 0) return { text: words.picking.none(name, search) };
  return {
    text: paragraphs(words.picking.choose(name, search), choiceList(choices)),
    buttons: choiceButtons(watch, choices),
  };
}

/** All but the last row of buttons, which every message about a watch has. */
function body(watch: Watch, alert: Alert, name: Rich): Rendered {
  const { news } = alert;
  switch (news.type) {
    case 'answer':
      return answerMessage(watch, name, alert, news);
    case 'failing':
      return failureMessage(watch, words.alert.failing(name), news.failure);
    case 'found':
      return foundMessage(watch, name, news);
    case 'repaired': {
      const undo = button(words.buttons.undo, 'unrepair', watch.number, idOf(news.selector));
      return {
        text: lines(words.picking.repaired(name), quoted(news.sight)),
        buttons: [[undo]],
        isAlone: true,
      };
    }
    case 'picture':
      return {
        text: news.failure
          ? lines(words.picture.failed(name), words.failure(news.failure))
          : rich`📷 ${name}`,
      };
    case 'restless':
      return { text: words.noise.restless(name) };
    case 'back':
      return { text: words.alert.back(name, news.downMs) };
    case 'appeared':
      return { text: lines(words.alert.appeared(name), quoted(news.sight)) };
    case 'change':
      return changeMessage(watch, alert, news);
    case 'outage':
      return { text: news.over ? words.alert.outageOver : words.alert.outage };
  }
}

/** The message for an alert. A change must have its diff. */
export function render(watch: Watch, alert: Alert): Rendered {
  const message = body(watch, alert, heading(watch, alert.title, alert.url));
  if (alert.news.type === 'outage') return message;
  return { ...message, buttons: [...(message.buttons ?? []), openAndSettings(watch, alert.url)] };
}
