/** What a page's own words say of whether a ticket, an appointment or a product can be had. */

import { mainText } from '../reading/blocks.js';
import type { Reading } from '../reading/reading.js';
import { BUY, IN_STOCK, PRE_ORDER, SOLD_OUT } from '../shop-words.js';
import { fold, linesOf } from '../text.js';
import type { Condition } from './condition.js';

const NONE_LEFT =
  /\bno (\w+ ){0,3}(appointments?|slots?|tickets?|dates?|seats?|places|spots|vacancies|openings|availability)\b|fully booked|coming soon|not (yet )?(on sale|open|available)|(registration|booking|applications?|sales?)s? (is |are )?(now |currently )?closed|keine (\S+ )?(termine|plätze|tickets)|ausgebucht|aucun (\S+ )?(créneau|rendez-vous)|no (hay|quedan) (\S+ )?(citas|plazas|entradas|turnos|horas)|próximamente|inscripci\S{1,6} cerrada|нет (\S+ ){0,2}(мест|билетов|слотов|дат|талонов|записи)|(мест|билетов|слотов|талонов|записи) нет|(запись|регистрация|продажа) (\S+ )?(закрыта|недоступна)|скоро в продаже/i;

/** Such as "Sold out" or "No appointments are available". */
export const saysClosed = (line: string): boolean => NONE_LEFT.test(line) || SOLD_OUT.test(line);

/** True if the text has this word in any form: "ticket" for "tickets". */
export const mentions = (text: string, word: string): boolean =>
  word !== '' && fold(text).includes(fold(word).slice(0, Math.max(word.length - 2, 4)));

/** False if an `in-stock` rule finds neither a stock status nor `about`, as on a page in another language. */
export const showsAvailability = (reading: Reading, about: string | undefined): boolean =>
  reading.product !== undefined ||
  saysClosed(reading.text) ||
  (about === undefined
    ? reading.kind !== 'html' ||
      linesOf(reading.text).some(
        (line) => IN_STOCK.test(line) || BUY.test(line) || PRE_ORDER.test(line),
      )
    : mentions(reading.text, about));

const MAX_LINE_CHARS = 200;

/** The rule that waits for a page to stop saying "sold out" or the like, if it says so. */
export function suggestedRule(reading: Reading): Condition | undefined {
  if (reading.product ?? reading.kind !== 'html') return undefined;
  const closed = linesOf(mainText(reading))
    .slice(0, 1000)
    .filter((line) => line.length <= MAX_LINE_CHARS && saysClosed(line));
  const [line] = closed;
  if (!line) return undefined;
  // Words with digits are left out, or a clock in the line would make the rule fire.
  const text = line
    .split(/\S*\d\S*/)
    .find(saysClosed)
    ?.trim();
  // With several such lines, or one for each date, the first to go is news already.
  return text && closed.length === 1 && !/\d/.test(line.replace(/\d\d?(:\d\d)+/, ''))
    ? { type: 'disappears', text }
    : { type: 'in-stock', about: '' };
}
