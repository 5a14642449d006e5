import { amountsIn } from '../../../common/domain/numbers/amount.js';
import { IN_STOCK, SOLD_OUT } from '../../../common/domain/shop-words.js';

const AVAILABILITY =
  /availab|\b(left|remaining|free|seats?|slots?|spots?|places?|spaces?|tickets?|rooms?|units?|stock|appointments?|earliest|next|sold|reserved|bids?)\b|verfügbar|\bfrei|plätze|platz\b|termin\b|termine\b|disponi|\blibres?\b|plazas?|\bcitas?\b|rendez-vous|vagas?\b|posti\b|wolne|мест|свободн|доступн|запись|остал|残り|空き|剩余/i;

/** True if the text may tell what can be had, or at what price. Such a line is never taken for noise by a guess. */
export const isAboutAvailability = (text: string): boolean =>
  AVAILABILITY.test(text) ||
  SOLD_OUT.test(text) ||
  IN_STOCK.test(text) ||
  amountsIn(text).some(({ isMoney }) => isMoney);
