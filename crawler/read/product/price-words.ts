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
  /^\W{0,3}\p{L}{0,3}\W{0,3}((\/|per |pro |par |por |al |a )\s?(\d+ ?)?(kg|g|l|ml|m2|m²|lb|oz|litre|liter|mo|month|monat|mois|m[eê]s|mese|week|wk)\b|(off|shipping|delivery|versand|de (frais|port|réduction)|de descuento|rabatt|sem juros|ht|ex(cl?)?\.? ?(vat|tax|btw)|bez dph|netto|zzgl)\b)/iu;

export const NOT_PAID_NAMES =
  / (old|was|rrp|msrp|uvp|list|original|orig|compare|before|previous|prev|strike\w*|crossed|barre|through|retail|sav(e|ing|ings)|shipping|delivery|per|install?ments?|monthly|financ\w*|parcel\w*|cuotas?|ecotax|excl\w*|oldprice|listprice) /;

export const PAID_NAMES =
  / (current|final|sale|special|now|our|actual|offer|selling|new|main|best|ourprice|saleprice) /;

export const PRICE_NAMES =
  /price|prix|preis|prezzo|precio|pre[cç]o|prijs|cena|cijena|pret |pris |amount|cost /;

/** Before a number: it is the price. */
export const PAID_BEFORE =
  /(price|now|preis|prix|precio|pre[cç]o|prezzo|prijs|cena|цена|[特售低]價|[特售]价|価格)[^.;]{0,12}$/i;
