/** Phrases for buy buttons and stock status, in the major languages. */

export const BUY =
  /add to (my |your |shopping )*(cart|bag|basket|trolley)|buy (it )?now|^buy$|in den (warenkorb|einkaufswagen|korb)|(jetzt )?kaufen$|ajouter au panier|^acheter|(a[ñn]adir|agregar) a(l| la| mi) (carr|cesta|bolsa)|^comprar|adicionar (ao|à) (carrinho|cesto|sacola)|aggiungi al carrello|^acquista|in (mijn )?winkel(wagen|mand)|do koszyka|do košík[ua]|kosárba|adaug[aă] [iî]n co[sș]|u košaricu|^kupi|l[äæ]gg? i (varu|kund|indkøbs|handle)?k[ou]r[gv]|ostoskoriin|sepete ekle|в корзину|^купить|до кошика|カートに|加入购物车|購物車$|立即購買|立即购买|장바구니/i;

export const SOLD_OUT =
  /out of stock|sold out|(currently|temporarily) unavailable|(no longer|not currently|currently not) available|^(not available|unavailable|discontinued)\W*$|not in stock|ausverkauft|nicht (mehr )?(verfügbar|lieferbar|auf lager|vorrätig)|rupture de stock|épuisé|indisponible|n[’']est plus disponible|agotad[oa]|sin (stock|existencias)|no (está )?disponible|esgotad[oa]|indispon[ií]vel|esaurit[oa]|non (è )?disponibile|uitverkocht|niet (meer )?(op voorraad|leverbaar)|niedostępny|brak w magazynie|vyprod[aá]n|vypredan|stoc epuizat|slut i lager|udsolgt|tükendi|stokta yok|нет в наличии|немає в наявності|распродан|在庫切れ|売り切れ|缺货|缺貨|售罄|售完|품절/i;

export const IN_STOCK =
  /in stock|^available\W*$|auf lager|sofort (lieferbar|verfügbar)|^lieferbar|en stock|^disponible|em estoque|^dispon[ií]vel|^disponibile|op voorraad|^dostępny|sklad[eo]m|[iî]n stoc|[ip]å? lager|в наличии|в наявності|在庫あり|有货|現貨/i;

/** It can be ordered before its release. A back order is not one: that item is merely out of stock. */
export const PRE_ORDER =
  /\bpre[-‐‑ ]?(order|sale\b)|vorbestell|vorverkauf|pr[ée]-?command|pr[ée]-?(venta|venda|vente|vendita|ordin[ae]|encomenda|pedido|comand[aă])|voorbestel|przedsprzeda|p[řr]edobjedn|előrendel|förbeställ|förhandsbok|forudbestil|forhåndsbestil|ennakkotila|ön sipariş|предзаказ|предварительн\S+ заказ|передзамов|попереднє замовлення|予約|预售|預售|预购|預購|(예약|사전) ?(판매|구매|주문)/i;
