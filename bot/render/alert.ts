import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { isDeniedBySite, isRouteDown, type Failure } from '../../common/domain/reading/failure.js';
import type { Alert, NewsOf } from '../../common/models/alert.js';
import type { Held } from '../../common/models/noise.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { choiceButtons, choiceList, failureButtons, partButtons, priceButtons } from './buttons.js';
import { changeMessage } from './change.js';
import { chatDiff, markedHunks } from './diff-lines.js';
import {
  describePreview,
  heading,
  openAndSettings,
  quotePreview,
  siteOf,
  tagOf,
} from './heading.js';
import { button, type Attachment, type Button, type Message } from './message.js';
import { lines, link, paragraphs, rich, type Rich } from './rich.js';

export interface Rendered extends Message {
  attachment?: Attachment;
  /** The message asks a question, so it must not be merged with other alerts. */
  isAlone?: boolean;
  /** It is a summary whose text has only excerpts of the alerts in its file. */
  hasOnlyExcerpts?: boolean;
}

/** Commands that the watch's card also offers, so merging alerts may drop their buttons. */
const GENERAL_REMEDIES = ['url', 'header', 'steps', 'every', 'via'];

function failureMessage(words: Words, watch: Watch, lead: Rich, failure: Failure): Rendered {
  const { choices = [] } = failure;
  const buttons = failureButtons(words, watch, failure);
  return {
    text: paragraphs(
      lines(
        lead,
        words.failure(failure),
        words.hasRoutes && isDeniedBySite(failure) && words.via.mayHelp,
      ),
      choices.length > 0 && lines(words.picking.maybeMoved, choiceList(words, choices)),
      words.answer.keepsTrying(watch, tagOf(watch)),
    ),
    buttons,
    // A wrong address or a block is common, and many at once should still make one message.
    isAlone: buttons
      .flat()
      .some((one) => 'action' in one && !GENERAL_REMEDIES.includes(one.action.command)),
  };
}

function answerMessage(
  words: Words,
  watch: Watch,
  name: Rich,
  { kind, at }: Alert,
  { answer, look: manualCheck }: NewsOf<'answer'>,
): Rendered {
  if (answer.type === 'changed')
    return {
      text: watch.sendTo
        ? words.answer.changedFor(name, watch.sendTo.title)
        : words.answer.changed(name),
    };
  if (answer.type === 'failure')
    return failureMessage(words, watch, words.answer.failed(name), answer.failure);

  const { sight: preview } = answer;
  const reason = watch.looks.find(({ number }) => number === manualCheck)?.reason ?? 'asked';
  const isRoutine = answer.type === 'unchanged' && reason === 'asked';
  const price = preview.possibleProduct
    ? [button(words.buttons.asPrice, 'text', watch.number, 'off')]
    : [];
  const list = [
    ...((preview.list ?? kind === 'feed')
      ? [button(words.buttons.onlySome, 'some', watch.number)]
      : []),
    ...(preview.list?.hasNextPage ? [button(words.buttons.morePages, 'pages', watch.number)] : []),
  ];
  const suggested = [preview.suggested ?? []]
    .flat()
    .map((rule) =>
      button(
        rule.type === 'disappears' ? words.buttons.whenGone : words.buttons.whenAvailable,
        'rule',
        watch.number,
        idOf(rule),
      ),
    );
  const feed = preview.hasFeed ? [button(words.buttons.feed, 'feed', watch.number)] : [];
  return {
    text: paragraphs(
      isRoutine ? unchangedLead(words, name, answer.held ?? [], at) : words.answer.watching(name),
      describePreview(words, watch, kind, preview),
      !isRoutine &&
        preview.suggested?.type === 'disappears' &&
        words.wishes.saysNow(preview.suggested.text),
      answer.switchedTo && words.fetchers.switched(answer.switchedTo),
      preview.guessedEncoding && words.requestOptions.guessed(preview.guessedEncoding),
      preview.unread && limitText(words, preview.unread),
      ...(preview.waiting ?? []).slice(0, 1).map(words.prices.waiting),
      words.watch.checkPlan(watch, tagOf(watch)),
    ),
    buttons: [
      preview.unread ? [limitButton(words, watch, preview.unread)] : [],
      ...(isRoutine
        ? []
        : preview.product
          ? priceButtons(words, watch, preview.product)
          : [suggested, partButtons(words, watch, kind), list, price, feed]),
    ],
  };
}

const HELD_SHOWN = 3;

/** The answer to /check when it raises no alert. It says so if the page has changed all the same. */
function unchangedLead({ answer, why }: Words, name: Rich, held: Held[], now: number): Rich {
  const ofKind = (...kinds: Held['why'][]): Held[] => held.filter((one) => kinds.includes(one.why));
  const rows = (some: Held[]): Rich[] =>
    some.slice(0, HELD_SHOWN).map((one) => why.heldRow(one, now));
  const [byRule, flips] = [ofKind('no-rule', 'ignored', 'known-version'), ofKind('flipping')];
  if (byRule.length > 0) return lines(answer.heldByRule(name), ...rows(byRule));
  if (flips.length > 0) return lines(answer.heldAsFlip(name), ...rows(flips));
  return held.length > 0
    ? lines(answer.onlyNoise(name), why.changedButHeld, ...rows(held))
    : answer.unchanged(name);
}

type Limit = NewsOf<'partial'>['limit'];

const limitText = ({ partial }: Words, limit: Limit): Rich =>
  limit.type === 'frame' ? partial.frame(link(siteOf(limit.url), limit.url)) : partial[limit.type];

function limitButton({ buttons }: Words, { number }: Watch, { type }: Limit): Button {
  if (type === 'frame') return button(buttons.frame, 'frame', number);
  if (type === 'tall') return button(buttons.pickPart, 'parts', number);
  return type === 'list'
    ? button(buttons.asText, 'text', number)
    : button(buttons.browserOn, 'browser', number, 'on');
}

function foundMessage(
  words: Words,
  watch: Watch,
  name: Rich,
  { search, choices, failure }: NewsOf<'found'>,
): Rendered {
  if (failure)
    return {
      text: lines(words.answer.failed(name), words.failure(failure)),
      buttons: failureButtons(words, watch, failure),
    };
  if (choices.length === 0) return { text: words.picking.none(name, search) };
  return {
    text: paragraphs(words.picking.choose(name, search), choiceList(words, choices)),
    buttons: choiceButtons(words, watch, choices),
    isMenu: true,
  };
}

/** The message without the Open and Settings buttons, which `render` adds. */
function body(words: Words, watch: Watch, alert: Alert, name: Rich): Rendered {
  const { news } = alert;
  switch (news.type) {
    case 'answer':
      return answerMessage(words, watch, name, alert, news);
    case 'failing': {
      const { failure } = news;
      const lead = isRouteDown(failure)
        ? words.alert.routeDown(failure.detail ?? '')
        : words.alert.failing(name);
      return failureMessage(words, watch, lead, failure);
    }
    case 'found':
      return foundMessage(words, watch, name, news);
    case 'repaired': {
      const undo = button(words.buttons.undo, 'unrepair', watch.number, idOf(news.selector));
      return {
        text: lines(words.picking.repaired(name), quotePreview(words, news.sight)),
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
      return { text: words.noise.volatile(name) };
    case 'partial':
      return {
        text: lines(name, limitText(words, news.limit)),
        buttons: [[limitButton(words, watch, news.limit)]],
        isAlone: true,
      };
    case 'switched': {
      const diff = news.diff && chatDiff(markedHunks(words, news.diff, alert.kind));
      return {
        text: paragraphs(
          lines(
            name,
            news.fetcher ? words.fetchers.switched(news.fetcher) : words.fetchers.otherView,
          ),
          diff && lines(words.fetchers.differences, diff.text),
        ),
      };
    }
    case 'back':
      return {
        text: news.route
          ? words.alert.routeBack(news.route, news.downMs)
          : words.alert.back(name, news.downMs),
      };
    case 'appeared':
      return { text: lines(words.alert.appeared(name), quotePreview(words, news.sight)) };
    case 'change':
      return { ...changeMessage(words, watch, alert, news), isAlone: news.asksAboutFlips };
    case 'outage':
      return { text: news.over ? words.alert.outageOver : words.alert.outage };
  }
}

/** Builds the message for an alert. For a change, the caller must have loaded the diff. */
export function render(words: Words, watch: Watch, alert: Alert): Rendered {
  const message = body(words, watch, alert, heading(watch, alert.title, alert.url));
  if (alert.news.type === 'outage') return message;
  return {
    ...message,
    buttons: [...(message.buttons ?? []), openAndSettings(words, watch, alert.url)],
  };
}
