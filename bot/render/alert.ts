import type { Alert, Answer } from '../../common/models/alert.js';
import type { Hunk } from '../../common/models/change.js';
import type { Look, Watch } from '../../common/models/watch.js';
import { words } from '../wording/index.js';
import { diffFile, type Attachment } from './diff-file.js';
import { chatDiff, markedHunks } from './diff-lines.js';
import { heading, openAndSettings, quoted, tagOf, titleOf } from './heading.js';
import { button, type Button, type Message } from './message.js';
import { lines, paragraphs, rich, type Rich } from './rich.js';

export interface Rendered extends Message {
  attachment?: Attachment;
}

function changeMessage(watch: Watch, { title, url, kind }: Alert, diff: Hunk[]): Rendered {
  const hunks = markedHunks(diff, kind);
  const { text, isCut } = chatDiff(hunks);
  const count = (side: 'added' | 'removed'): number =>
    diff.reduce((sum, hunk) => sum + hunk[side].length, 0);
  return {
    text: paragraphs(
      lines(rich`🔔 ${heading(watch, title, url)}`, text),
      isCut && words.alert.cut(count('added'), count('removed')),
    ),
    attachment: isCut ? diffFile(watch.number, titleOf(watch, title, url), url, hunks) : undefined,
  };
}

/** What the user can do about an answer or a failure with one tap. */
function offers({ number, request }: Watch, about: Answer): Button[] {
  const { buttons } = words;
  if (about.type !== 'failure') {
    return about.type === 'first' && about.hasFeed ? [button(buttons.feed, 'feed', number)] : [];
  }
  const { code } = about.failure;
  if (request.browser)
    return code === 'no-browser' ? [button(buttons.browserOff, 'browser', number, 'off')] : [];
  const mayHelp = ['needs-browser', 'placeholder', 'no-match', 'no-text'].includes(code);
  return mayHelp ? [button(buttons.browserOn, 'browser', number, 'on')] : [];
}

function answerText(
  watch: Watch,
  name: Rich,
  answer: Answer,
  { kind }: Alert,
  reason: Look['reason'],
): Rich {
  const routine = words.watch.routine(watch, tagOf(watch));
  switch (answer.type) {
    case 'changed':
      return words.answer.changed(name);
    case 'failure':
      return paragraphs(
        lines(words.answer.failed(name), words.failure(answer.failure)),
        words.answer.keepsTrying(watch, tagOf(watch)),
      );
    case 'first':
    case 'unchanged': {
      const lead = answer.type === 'unchanged' && reason === 'asked' ? 'unchanged' : 'watching';
      const part = words.watch.part(watch, kind);
      return paragraphs(
        words.answer[lead](name),
        lines(part, quoted(answer.excerpt)),
        answer.guessedEncoding && words.access.guessed(answer.guessedEncoding),
        routine,
      );
    }
  }
}

/** The message for an alert. A change must have its diff. */
export function render(watch: Watch, alert: Alert): Rendered {
  const { news, title, url } = alert;
  const name = heading(watch, title, url);
  const buttons = [openAndSettings(watch, url)];
  switch (news.type) {
    case 'change':
      return { ...changeMessage(watch, alert, news.diff ?? []), buttons };
    case 'answer': {
      const reason = watch.looks.find(({ number }) => number === news.look)?.reason ?? 'asked';
      const text = answerText(watch, name, news.answer, alert, reason);
      return { text, buttons: [offers(watch, news.answer), ...buttons] };
    }
    case 'failing': {
      const cause = lines(words.alert.failing(name), words.failure(news.failure));
      const text = paragraphs(cause, words.answer.keepsTrying(watch, tagOf(watch)));
      return {
        text,
        buttons: [offers(watch, { type: 'failure', failure: news.failure }), ...buttons],
      };
    }
    case 'picture':
      return {
        text: news.failure
          ? lines(words.picture.failed(name), words.failure(news.failure))
          : rich`📷 ${name}`,
        buttons,
      };
    case 'back':
      return { text: words.alert.back(name, news.downMs), buttons };
    case 'appeared':
      return { text: lines(words.alert.appeared(name), quoted(news.excerpt)), buttons };
    case 'outage':
      return { text: news.over ? words.alert.outageOver : words.alert.outage };
  }
}
