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

const MEASURE =
  /\b(prices?|cost|rent|salary|fee|qty|quantity|pcs|openings?|vacanc|queue|position|rank|score|goals?|runs|home|away|version|build|level|cases|deadline|preis|miete|gehalt|stück|lager|bestand|prix|loyer|precio|preço|prezzo|prijs|cena|szt)(?:ies)?(?!\p{L})|\d ?(?:[ck]m|mm|kg|m²|°|vb)(?!\p{L})|цена|зарплат|очеред|версия|\d ?шт|価格|在庫|价格|库存|가격|재고|잔여/iu;

/** True if a number in or under this text may be a price, a quantity, a rank or a result. */
export const isAboutMeasure = (text: string): boolean =>
  MEASURE.test(text) || isAboutAvailability(text);

const AWAITED_DAY =
  /\b(deadline|due|deliver\w*|arriv\w*|closed|closes|exam|published on|processing|rdv|livraison|lieferung|entrega|consegna|plazo|prazo|scadenza|appuntamento|afspraak)\b|frist\b|date limite|доставк|срок/i;

/** True if a date in or under this text is one that people wait for, and not the page's own calendar. */
export const isAboutAwaitedDay = (text: string): boolean =>
  AWAITED_DAY.test(text) || isAboutAvailability(text);
