/** The words and class names that tell which number on a shop's page is the price to pay. */

export const BUY_NAMES = /add.?to.?(cart|bag|basket)|addcart|buy.?(now|button)|btn.?(buy|cart)/i;

/** Conditions and questions, such as "if sold out", say nothing about current stock. */
export const HYPOTHETICAL =
  /\b(if|when|in case|should|may|wenn|falls|sobald|si|quand|cuando|quando|если|когда)\b|\?/i;

/** Before a number: it is an old price, a saving, a fee or a threshold. */
export const NOT_PAID_BEFORE =
  /\b(was|rrp|msrp|srp|m\.?r\.?p|list price|regular price|retail( price)?|save|saving|savings|uvp|statt|sparen|ersparnis|avant|au lieu de|économi\w+|antes|ahorr\w+|economi\w+|de|pvp|pvpr|listino|risparmi\w*|adviesprijs|van|over|above|orders?|shipping|delivery|versand\w*|livraison|envío|frete|spedizione|dès|ab|dont|\d+ ?x( de)?|subtotal|total|deposit|worth)\W{0,6}((us|ca|au|nz|r)\$|eur|usd|gbp|chf|rs)?\W{0,3}$|(-|[+=] ?|\()\p{Sc}? ?$/iu;

/** After a number: it is per unit, per month, a saving or a fee. */
export const NOT_PAID_AFTER =
  /^\W{0,3}\p{L}{0,3}\W{0,3}((\/|per |pro |par |por |al |a )\s?(\d+ ?)?(kg|g|l|ml|m2|m²|lb|oz|litre|liter|mo|month|monat|mois|m[eê]s|mese|week|wk)\b|(off|shipping|delivery|versand|de (frais|port|réduction)|de descuento|rabatt|sem juros)\b)/iu;

/** After a number: tax comes on top. */
export const BEFORE_TAX =
  /^\W{0,3}\p{L}{0,3}\W{0,3}(ht|ex(cl?)?\.? ?(vat|tax|btw)|bez dph|netto|zzgl)\b/iu;

/** Before a number, and in its class names: it is the price before a reduction. */
export const OLD_BEFORE =
  /\b(was|rrp|msrp|(list|regular|original) price|uvp|statt|avant|au lieu de|antes)\W{0,8}$/i;
export const OLD_NAMES =
  / (old|was|rrp|msrp|uvp|original|compare|before|previous|strike\w*|crossed|barre|through|oldprice) /;

/** Before a number, and in its class names: it is a reduced price. */
export const SALE_BEFORE =
  /(\b(now|sale( price)?|jetzt( nur)?|maintenant|ahora|agora)|сейчас|セール価格)\W{0,5}$/i;
export const SALE_NAMES = / (sale|special|reduced|discounted|saleprice) /;

/** Class names that hide an element by convention. Shop themes use them on an unused "Pre-order" label. */
export const HIDING_CLASS = /(^|\s)(hide|hidden|d-none|is-hidden)(\s|$)/;

export const NOT_PAID_NAMES =
  / (old|was|rrp|msrp|uvp|list|original|orig|compare|before|previous|prev|strike\w*|crossed|barre|through|retail|sav(e|ing|ings)|shipping|delivery|per|install?ments?|monthly|financ\w*|parcel\w*|cuotas?|ecotax|excl\w*|oldprice|listprice) /;

export const PAID_NAMES =
  / (current|final|sale|special|now|our|actual|offer|selling|new|main|best|ourprice|saleprice) /;

export const PRICE_NAMES =
  /price|prix|preis|prezzo|precio|pre[cç]o|prijs|cena|cijena|pret |pris |amount|cost /;

/** Before a number: it is the price. */
export const PAID_BEFORE =
  /(price|now|preis|prix|precio|pre[cç]o|prezzo|prijs|cena|цена|[特售低]價|[特售]价|価格)[^.;]{0,12}$/i;

export const FREE = /^(free( to play)?|gr[aá]tis|kostenlos|gratuito?|бесплатно|無料|免费)$/i;

/** A label such as "SKU: 4711", which only the page of a thing for sale has. */
export const ITEM_NUMBER =
  /^(sku|item ?(#|no\b|number)|product code|art(ikel)?\.?-?(nr|nummer)|réf(érence)?|артикул|код товара|品番)\W{0,3}[\w-]*\d/i;
