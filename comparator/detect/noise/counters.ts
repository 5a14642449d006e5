/** Engagement counters, such as "90 comments", and badges that say who is online. */

import {
  COUNTED,
  MAYBE_COUNTED,
  NUMBER,
  wholeWords,
} from '../../../common/domain/reading/entry-words.js';
import { linesOf } from '../../../common/domain/text.js';
import type { Difference } from '../difference.js';
import { isAboutAvailability, isAboutMeasure } from './availability.js';
import { withoutWhen } from './calendar.js';
import { changedCells, hasMovedCell, headersOf, type Cell } from './columns.js';
import { withoutSpans } from './countdown.js';
import { monthOf } from './date-words.js';
import { withoutSpacing } from './line-keys.js';
import { MASK, maskRelativeTimes } from './relative-time.js';

/** A round number of subscribers is the size of a plan. */
const MORE_COUNTED =
  'answers?|applicants?|followers?|(?<!00 )subscribers?|watchers|watching|reads|favou?rites|claps|' +
  'reviews|(?<=\\b1 )review|ratings|bewertungen|reseñas|avaliações|recensioni|отзыв\\p{L}{0,2}|' +
  "bewerber|ansichten|beiträge|zugriffe|réponses?|candidatures?|j[’']aime|vistas|visualiza\\p{L}+|me gusta|" +
  'respostas?|curtidas?|rispost[ae]|visualizzazioni|reactie|weergaven|bekeken|odpowiedzi|wyświetle\\p{L}+|' +
  'yorum|görüntülenme|komentar|лайк\\p{L}{0,2}|отклик\\p{L}{0,2}|коментар\\p{L}{0,2}|перегляд\\p{L}{0,2}';
const NAMES = `${COUNTED}|${MORE_COUNTED}`;
const COUNT = String.raw`(?:${NUMBER}(?: \d{3})*\+?)`;
const UNSPACED_NAMES =
  '评论|評論|浏览|瀏覽|阅读|回复|点赞|コメント|閲覧|回視聴|いいね|댓글|조회수?|💬|👁\uFE0F?|👍';

/** After one of these words, a number is an allowance: "up to 500 subscribers". */
const LIMIT =
  "up to|limited to|limit of|max\\.?|maximum(?: of)?|at most|first|includes?|take|accepts?|bis zu|maximal|jusqu[’']à|hasta|até|fino a|до";
/** "Answer: 42" gives the answer, and "applicant 45" is one person. */
const SINGULAR = 'answer|applicant|view|review|réponse|resposta|risposta|ответ';

function counter(names: string): RegExp {
  // In "Seats: 3 Views: 20" and "Stock 4 Comments 2", the name belongs to the number after it.
  const numberFirst = String.raw`(?<!(?<!\p{L})(?:${LIMIT}) |\d[.,])(?:(?:over )?${COUNT}|no|one) ?(?:${names})(?! ?: ?\d| ${COUNT}$| per | ?/ ?(?:mo|day|year))`;
  // In "the meter reads 120" and "deadline for comments: 12 March", the name is part of a sentence.
  const nameFirst = String.raw`(?!(?:${SINGULAR})(?!\p{L}))(?:(?<!\p{L} )(?:${names}) ?|(?<!(?<!\p{L})(?:for|with|für|pour|para|для) )(?:${names}) ?[:(] ?)${COUNT}\)?`;
  return wholeWords(`${numberFirst}|${nameFirst}`);
}
const [COUNTER, MAYBE_COUNTER] = [counter(NAMES), counter(MAYBE_COUNTED)];
const PHRASED_COUNTER = wholeWords(
  String.raw`(?:viewed|read|seen) ${COUNT} times?|(?<!\p{L} )hits: ?${COUNT}|${COUNT} mal (?:angesehen|gelesen|aufgerufen)`,
);
const UNSPACED_COUNTER = new RegExp(
  `[\\d.,]{1,12}万? ?(?:[条次件]の?)?(?:${UNSPACED_NAMES})|(?:${UNSPACED_NAMES}) ?[:：(]? ?[\\d.,]{1,12}万?\\)?`,
  'g',
);
/** What stands in the place of "0 comments". */
const NO_COUNT =
  /(?<=^|[|·•] )(?:discuss|comment|add a comment|kommentieren|be the first to comment)$/;
const COLUMN_NAME = new RegExp(
  String.raw`(?:^|\| )(?!answer\b)(?:${NAMES})(?: / \p{L}+)?(?: \||$)`,
  'imu',
);
const COUNTER_COLUMN = wholeWords(
  `${NAMES}|${MAYBE_COUNTED}|hits|posts|topics|threads|themen|downloads`,
);
const RESULT_COLUMN = wholeWords(MAYBE_COUNTED);
const LAST_REPLY_COLUMN =
  /(last|latest) (post|reply|message|comment)|activity|freshness|letzte[r]? (beitrag|antwort)|dernier message|[uú]ltim[oa] (mensa|messa)|последн\p{L}+ (сообщ|ответ)/iu;

/** How much text on each side of a counter is searched for another meaning of its number. */
const NEAR_CHARS = 24;
const TOPIC = /^ (?:on|about|from|for|to|zu[mr]?|über|sur|sobre|о|об) \p{L}/u;

/** "Price: 300 views" and "Applicants: 12 places" count something else. */
function hasOtherMeaning(found: string, at: number, line: string): boolean {
  // "The council received 900 comments on the plan" is a sentence.
  if (/\p{L} $/u.test(line.slice(0, at)) && TOPIC.test(line.slice(at + found.length))) return true;
  if (/^\d/.test(found))
    return isAboutMeasure(
      /\p{L}+: $/u.exec(line.slice(Math.max(at - NEAR_CHARS, 0), at))?.[0] ?? '',
    );
  if (!/\d$/.test(found)) return false;
  const end = at + found.length;
  const unit = /^ ?(\p{L}+|\p{Sc})(?![\p{L}:]| ?\d)/u.exec(line.slice(end, end + NEAR_CHARS))?.[1];
  return unit !== undefined && (monthOf(unit) !== undefined || isAboutAvailability(`1 ${unit}`));
}

const withoutSureCounters = (lower: string): string =>
  lower
    .replace(COUNTER, (found, at: number) => (hasOtherMeaning(found, at, lower) ? found : ''))
    .replace(PHRASED_COUNTER, '')
    .replace(UNSPACED_COUNTER, '')
    .replace(NO_COUNT, '');

/** "Yes: 52 votes", "Arsenal 45 points" and "4 stars" are results, whatever stands beside them. */
export const withoutAnyCounters = (lower: string): string =>
  withoutSureCounters(lower).replace(MAYBE_COUNTER, (found, at: number, line: string) =>
    /^[0-5]([.,]\d)? ?star/.test(found) ||
    (/^\d/.test(found) && /[\p{L}:] $/u.test(line.slice(0, at)))
      ? found
      : '',
  );

const bare = (text: string): string => withoutSpacing(text.replace(/[|·•]/g, ''));
const lowered = (lines: string[]): string => maskRelativeTimes(lines.join(' ').toLowerCase());
const hasCounter = (lower: string): boolean => withoutSureCounters(lower) !== lower;

/** Counters that move in fewer items than this are known only by their words. */
const MANY_ITEMS = 3;

/** Gives a test for edits of one line that change only counters. `text` is all of the later reading. */
export function counterFinder(all: Difference[], text: string): (edit: Difference) => boolean {
  const edits = all.filter(({ item, kind }) => item?.status === 'changed' && kind === 'text');
  const withCounters = new Set(
    edits.filter(({ added }) => hasCounter(lowered(added))).map(({ item }) => item?.title),
  );
  const hasColumn = COLUMN_NAME.test(text);
  const lines = linesOf(text);
  const headers = headersOf(lines);
  // A league table moves in many rows too, but it has no column of views, and its rows have no age.
  const isPost = ({ item, added }: Difference): boolean =>
    Boolean(item?.link) &&
    (hasColumn || lowered([...added, item?.date ?? '', ...(item?.details ?? [])]).includes(MASK));
  const rising = new Set(
    edits.filter((one) => isPost(one) && hasOnlyRisen(one)).map(({ item }) => item?.title),
  );

  return (edit) => {
    const { item, removed, added } = edit;
    const [before, after] = [lowered(removed), lowered(added)];
    if (before === after || hasMovedCell(before, after)) return false;
    const isAmongCounters =
      hasCounter(after) ||
      (item !== undefined &&
        (withCounters.has(item.title) ||
          hasCounter(lowered(item.details)) ||
          after.includes(MASK)));
    const without = isAmongCounters ? withoutAnyCounters : withoutSureCounters;
    if (bare(without(before)) === bare(without(after))) return true;
    if (!item) return false;
    const isAmongMany = rising.size >= MANY_ITEMS && isPost(edit);
    const header = headers[edit.line ?? -1] ?? '';
    const cells = changedCells(before, after, header);
    if (cells)
      return isPost(edit) && areCounterCells(cells, header, isAmongMany && hasOnlyRisen(edit));
    // With no way to tell a number's column, it may be in any of them.
    if (after.includes(' | ') && isAboutMeasure(header)) return false;
    if (withCounters.has(item.title) && isLastPoster(before, after, lines[(edit.line ?? 0) - 1]))
      return true;
    const isReplied = withCounters.has(item.title) || (hasColumn && item.link !== null);
    return (
      ((isAmongMany || (hasColumn && isPost(edit))) && hasOnlyRisen(edit)) ||
      (isReplied && isLastReply(without(before), without(after), hasColumn))
    );
  };
}

/** The name of each changed cell's column says whether it holds a counter. */
function areCounterCells(cells: Cell[], header: string, hasRisenWithMany: boolean): boolean {
  const isResult = (column: string): boolean =>
    column.search(RESULT_COLUMN) >= 0 && !COLUMN_NAME.test(header);
  if (cells.some(({ column }) => isAboutMeasure(column) || isResult(column))) return false;
  const isCount = ({ column, before, after }: Cell): boolean =>
    (column.search(COUNTER_COLUMN) >= 0 &&
      before.replace(WHOLE_NUMBER, '#') === after.replace(WHOLE_NUMBER, '#')) ||
    bare(withoutSureCounters(before)) === bare(withoutSureCounters(after));
  // With no new reply, other words under "Last activity" are a new status.
  const isReplied = cells.some(isCount);
  const isLatest = ({ column, before, after }: Cell): boolean =>
    LAST_REPLY_COLUMN.test(column) &&
    (isReplied || withoutWhen(withoutSpans(before)) === withoutWhen(withoutSpans(after)));
  return hasRisenWithMany || cells.every((cell) => isCount(cell) || isLatest(cell));
}

const WHOLE_NUMBER =
  /(?<![\d.,:/–-])(?:\d{1,3}(?:,\d{3})+|\d+(?:\.\d(?=k))?)k?(?![\d:/%–-]|[.,]\d)/g;
const SCORE = /\d ?[–:-] ?\d+(?!\d|:)|\b(score|goals?|pts|rank|version|v\d)|\bv\d/;

const valueOf = (written: string): number =>
  parseFloat(written.replaceAll(',', '')) * (written.endsWith('k') ? 1000 : 1);

/** Whole numbers have gone up, and nothing else has changed. */
function hasOnlyRisen({ removed, added, item }: Difference): boolean {
  // The title may name a ticket or a price without the numbers beside it being either.
  const [before = '', after = ''] = [removed, added].map((lines) =>
    lowered(lines.map((line) => line.replace(item?.title ?? '', ''))),
  );
  if (before.replace(WHOLE_NUMBER, '#') !== after.replace(WHOLE_NUMBER, '#')) return false;
  if (isAboutMeasure(after) || SCORE.test(after.replace(/\d\d?:\d\d|\d{4}-\d\d-\d\d/g, '')))
    return false;
  const was = before.match(WHOLE_NUMBER) ?? [];
  return (after.match(WHOLE_NUMBER) ?? []).every(
    (one, at) => valueOf(one) >= valueOf(was[at] ?? ''),
  );
}

const AUTHOR = /(?<!\p{L})(?:by|von|par|por|di|от) \p{L}[\p{L}\d_.-]*/u;
const TIME = new RegExp(`${MASK}|\\d:\\d\\d`);

const LAST_POSTER = new RegExp(
  String.raw`^(?:${LAST_REPLY_COLUMN.source})\p{L}*:? ${AUTHOR.source}$`,
  'iu',
);

/** The line says only "Last post by anna", or is the time under such a line. */
const isLastPoster = (before: string, after: string, above = ''): boolean =>
  [before, after].every(
    (line) =>
      LAST_POSTER.test(line) ||
      (LAST_POSTER.test(above) && TIME.test(line) && withoutWhen(line) === ''),
  );

/** "by anna, 2 hours ago" has become "by ben, 5 minutes ago". */
function isLastReply(before: string, after: string, mayHaveCounts: boolean): boolean {
  if (!TIME.test(before) || !TIME.test(after) || isAboutAvailability(`${before} ${after}`))
    return false;
  if (!after.includes(MASK) && !(mayHaveCounts && AUTHOR.test(after))) return false;
  const rest = (text: string): string =>
    withoutWhen(
      (mayHaveCounts ? text.replace(/(?<=^|\| )[\d.,]+k?(?= \||$)/g, '') : text).replace(
        AUTHOR,
        '',
      ),
    );
  return rest(before) === rest(after);
}

const PERSON =
  'sellers?|users?|members?|guests?|visitors?|people|verkäufer|nutzer|benutzer|mitglieder|gäste|vendeur|utilisateurs?|membres?|vendedor|usuarios?|usuários?|venditore|utenti|verkoper|продавец|пользовател\\p{L}+';
const ONLINE = 'online|offline|en ligne|hors ligne|en línea|conectados?|(?:не )?в сети|онлайн';
const PRESENCE = wholeWords(
  [
    String.raw`(?:\d+ )?(?:${PERSON}) (?:is |are |ist |est )?(?:currently |now )?(?:${ONLINE})(?: now)?(?:: ?\d+)?`,
    String.raw`\d+ (?:${PERSON}|others) (?:are )?(?:viewing|looking at) this(?: \p{L}+)?(?: right)?(?: now)?`,
    String.raw`(?:${PERSON}) (?:was )?(?:last seen|last active|zuletzt online) ${MASK}`,
    String.raw`active now|(?:сейчас |(?<!\p{L} ))в сети|был\(?а?\)? в сети ${MASK}`,
  ].join('|'),
);

/** A server or a course that is "Online" is news, so a badge must name a person, or come and go beside a price. */
export function isPresence({ removed, added, item }: Difference): boolean {
  const [before, after] = [lowered(removed), lowered(added)];
  if (hasMovedCell(before, after)) return false;
  const isBadgeAlone = (!before || !after) && /^online(?: now)?$/.test(before + after);
  return (
    (isBadgeAlone && item?.price !== undefined) ||
    (before !== after && bare(before.replace(PRESENCE, '')) === bare(after.replace(PRESENCE, '')))
  );
}
