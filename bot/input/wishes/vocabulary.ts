/** The words of wishes in English, Russian and Spanish. See `phrase` for how they are written. */

import { phrase } from './sentence.js';

/** Asks to be told of something. */
export const TELL_ME = phrase(
  '(tell|notify|alert|ping|warn|message|text|dm|inform|update|remind|buzz|send|show|wake|call|write( to)?|give) (me|us)( (up|a (heads.up|shout|ping|message|note|notification)|an alert))?|let (me|us) know|keep (me|us) (posted|updated|informed)|hit me up|lmk|notify|alert|ping',
  "(i |we )?(only |just )?(want|wanna|need|would like|'d like) to (know|hear|see|be (told|notified|alerted))|i'd like to (know|hear|see|be (told|notified|alerted))|(i |we )?(only |just )?care about|(i'm |i am )?(only |just )?(interested in|looking for|waiting for)|(watch|look)( out)? for|wait (for|until|till)",
  'сообщи(те|ть)?|сообщай(те)?|скажи(те)?|напиши(те)?|пиши(те)?|дай(те)? (мне )?знать|уведом(и|ите|ить|ляй|ляйте)|оповести(те|ть)?|оповещай(те)?|предупреди(те)?|пришли(те)?|присылай(те)?|показывай(те)?|маякни|пингани|(хочу|хотим|нужно|надо) (у?знать|видеть|получать)|интересу[ею]т|жду|ищу',
  'avis(a|ame|anos|ar|arme|es|eme|adme)|dime|decime|digame|decirme|notifica(me|rme|r)?|notifiques|alerta(me)?|informame|escribeme|(mandame|enviame)( un (mensaje|aviso))?|muestrame|hazme saber|(quiero|quisiera|necesito|me gustaria) (saber|ver|enterarme)|me interesan?|busco|espero',
);

export const WHEN = phrase(
  'when(ever)?|if|once|as soon as|the (moment|minute|second)|in case|every time|each time|only|just',
  'когда|если|как( только|(?= (\\p{L}+тся|станет|будет)))|только|лишь',
  'cuando|si|en cuanto|tan pronto como|apenas|cada vez que|solo|solamente|unicamente',
);

/** These words say nothing of what is wanted. */
export const FILLER = phrase(
  ",|/|please|pls|plz|thanks|thank|thx|hi|hey|hello|ok|okay|bot|can|could|would|will|you|me|us|my|our|i|we|want|need|like|the|a|an|this|that|these|those|it|its|it's|they|they're|them|there|there's|here|is|are|be|has|have|gets?|getting|goes|go|becomes?|comes?|again|back|up|to|of|on|in|at|for|from|about|by|and|or|also|then|too|so|any|some|ones?|now|ever|finally|page|site|website|link|watch|watching|track|monitor|follow|check|checks|checking|look|put|works|fine|keep|eye|make|set|change|do|does|alerts?|notifications?|messages?|only|just|when|if|item|product|enough|out|all",
  'пожалуйста|плиз|спасибо|привет|бот|можешь|можно|ты|мне|меня|нам|я|хочу|надо|нужн(о|ы|а|ен)|это|эт(у|от|ой|ом|их|и|а)|он|она|оно|они|его|ее|их|ним|ней|тут|здесь|там|буд[еу]т|стан[еу]т|есть|снова|опять|вновь|уже|еще|на|в|во|о|об|обо|про|за|по|с|со|у|для|и|или|а|же|ли|бы|что|чтобы|том|то|страниц…|сайт…|ссылк…|следи…|отслеживай…|проверя…|провер(ь|ка|ки|ку)|смотри|поставь|сделай|давай|уведомлени…|сообщени…|только|когда|если|товар…|все|всех|какие-то|какие-нибудь|люб…|сейчас|пока',
  'por|favor|porfa|gracias|hola|puedes|podrias|me|nos|mi|mis|yo|quiero|necesito|el|la|los|las|lo|le|un|una|unos|unas|algun|alguna|este|esta|esto|estos|estas|esten|estan|ese|esa|eso|aqui|hay|haya|es|sea|se|ya|otra|vez|de|del|al|en|para|sobre|que|y|o|tambien|pagina|sitio|web|enlace|vigila…|revisa…|comprueba…|mira…|chequea…|sigue|pon|haz|avisos?|alertas?|notificaciones|mensajes?|solo|cuando|producto|articulo|todo|ahora',
);

/** The message tells of something or asks about it, and so is no wish unless it says "tell me". */
export const NARRATIVE = phrase(
  "was|were|did|had|paid|bought|got|saw|seen|said|told|found|thought|think|guess|used to|yesterday|today|ago|last (time|week|month|year|night)|already|still|usually|always|never|dropped|fell|went|came|my (friend|wife|husband|boss|mum|mom|dad)|why|how|what|what's|where|who|which|love|hate|wow|lol|seems?|looks|look like|should|maybe|i (check|work|sleep|live|am|have|will|get|go|visit|look|use|read)|i'm|i'll|i've|we (have|are)|he|she",
  'был…|купил…|заплатил…|видел…|сказал…|нашел|нашла|думаю|кажется|вчера|сегодня|назад|раньше|обычно|всегда|никогда|упал…|подешевел…|появил(ся|ась|ось|ись)|исчез(ла|ло|ли)?|почему|зачем|как(?! (только|\\p{L}+тся|станет|будет))|где|кто|сколько|какой|какая|что такое|люблю|ненавижу|я (проверяю|работаю|сплю|живу)',
  'era|fue|estaba|estuvo|habia|compre|vi|dijo|encontre|creo|parece|ayer|hoy|hace|antes|siempre|nunca|todavia|aparecio|desaparecio|por que|como|donde|quien|cuanto|cual|que es|odio|encanta…|reviso|trabajo de \\d+|duermo|vivo|estoy|tengo',
);

export const NEGATION = phrase(
  "not|no|never|don't|dont|do not|doesn't|isn't|aren't|won't|unless|except|stop|ignore|skip|without|instead|before|until",
  'не|нет|ни|никогда|кроме|без|хватит|перестань|игнорируй',
  'nunca|sin|salvo|excepto|deja de|ignora|a menos que',
);

/** A number that is compared with one of these is not the price. */
export const OTHER_MEASURE = phrase(
  'size|colou?r|rating|score|stars?|reviews?|shipping|delivery|weight|discount|stock|quantity|left|per|between|variant|version|model|used|refurbished|salary',
  'размер…|цвет…|рейтинг…|отзыв…|доставк…|вес|скидк…|остат…|между|зарплат…',
  'talla|tamano|color|nota|valoracion|envio|entrega|peso|descuento|entre|sueldo|salario',
);

export const PRICE = phrase(
  'prices?|priced|costs?|costing|fare|value|number|rate',
  'цен(а|ы|у|е|ой|ник)|стоимост…|стоит(ь)?|курс|число|значение',
  'precios?|cuest[ae]n?|valga|vale|coste|costo|valor|numero',
);

export const FALLS = phrase(
  'drops?|dropping|falls?|dips?|sinks?|decreases?|(goes|go|comes?|is|gets?) (down|lower)|(is |gets? )?(reduced|lowered|discounted|marked down|cheaper)|discounts?|they (lower|cut|reduce)|(price )(cuts?|reductions?)',
  'упад[еу]т|пада[ею]т|сниз[ия]тся|снизят|снижается|снижени…|падени…|опустится|понизится|уменьшится|подешеве[ею]т|дешевеет|дешевле|скидк[аиуе]|скидках|уценят|скинут',
  'baj[ae]n?|bajadas?|caiga|cae|disminuya|descienda|rebaj…|abarat[ae]|mas barat[oa]s?|descuentos?|(en|de) oferta',
);

export const RISES = phrase(
  'rises?|(goes|go) up|up or|or up|climbs?|jumps?|increases?|reaches|hits',
  'поднимется|выраст[еу]т|повысится|достигнет|подорожает',
  'sub[ae]n?|aumente|llegue|alcance',
);

/** Inclusive limits. They are tried before `ABOVE`, since "no more than" contains "more than". */
export const AT_MOST =
  '(no|not) (more than|over|above|higher than)|at most|up to|max(imum)?|(drops?|falls?|down|dips?) to|buy (it )?(at|for)|budget( is| of)?|бюджет|presupuesto( es)?( de)?|<=|≤|не (дороже|больше|более|выше)|максимум|до|no (mas|pase) de|no supere( los)?|como (maximo|mucho)|maximo|hasta|(baj[ae]n?|caiga) a';
export const BELOW =
  'below|under|beneath|(less|lower|cheaper) than|<|ниже|меньше|менее|дешевле|menos de|menor (que|de|a)|(por )?debajo de( los)?|inferior a|mas barat[oa]s? (que|de)|(baj[ae]n?|caiga) de( los)?|bajo( los)?';
export const AT_LEAST = 'at least|>=|≥|не (меньше|менее|ниже)|al menos|como minimo';
export const ABOVE =
  'above|over|past|(more|higher|greater) than|exceeds?|tops|>|выше|больше|более|дороже|превысит|mas de|mayor (que|de|a)|(por )?encima de( los)?|superior a|super[ae]n?( los)?|(sub[ae]n?|pas[ae]) de( los)?';
export const OR_LESS = 'or (less|lower|below|under|cheaper)|(и|или) (ниже|меньше|дешевле)|o menos';
export const MONEY_WORD =
  'euros?|dollars?|bucks|pounds?|quid|eur|usd|gbp|rub|руб…|р|евро|доллар…|бакс…|тенге|гривен|грн|dolares|pesos|libras';
export const THOUSAND = 'k|к|thousand|grand|тыс…|mil';
export const MILLION = 'millions?|mln|m|млн|миллион…|millon(es)?';

/** After a number, these show that it is no price. */
export const UNIT = phrase(
  '%|percent|(minute|min|hour|day|week|month|year|mile|star|item|time|room|bedroom)s?|km|kg|cm|gb|tb|am|pm|people',
  'процент…|минут…|час…|дн(я|ей)|день|недел…|месяц…|лет|год…|км|кг|штук…|раз|утра|вечера',
  'por ciento|minutos?|horas?|dias?|semanas?|mes(es)?|anos?|kilos?|veces|personas',
);

export const IN_STOCK = phrase(
  "(no longer|not|isn't|stops being) (sold out|out of stock|unavailable|fully booked)( any ?more)?|in.stock|re-?stock(s|ed)?|availab(le|ility)|(i |we )?can (buy|order|get)|buyable|orderable|back in store|they have it|(it'?s|is|are|they're|comes?) back(?= *[.!]?$)",
  'в наличи[ие]|начнут продавать|в продаж[еу]|поступ(ит|ят|лении)|завез[уе]т|доступ(ен|н…)|можно (будет )?(купить|заказать)|наличи[ие]',
  '(ya no (este|esten)|deje de estar) agotad…|(?<=\\S +)(en |de )?stock|(en |de )?existencias|disponib(les?|ilidad)|repon(gan?|en)|reposicion|vuelvan? a haber|(se )?pueda comprar',
);

export const SELLS_OUT = phrase(
  '(?<!(no longer|not|n.t|being) )(out of stock|sold out|unavailable)|(stock )?(sells?|runs?) out',
  'законч[ия]тся|раскупят|(нет|не будет) в наличии',
  '(?<!(ya no esten?|de estar) )agotad…|se (agote|acabe)n?|sin (stock|existencias)',
);

/** With a product, this may as well mean a discount. */
export const ON_SALE = phrase('on sale|sales?', 'распродаж…', 'a la venta|en venta|ventas?');

/** Things that are booked rather than kept in stock, such as tickets and appointments. */
export const BOOKABLE = phrase(
  'tickets?|appointments?|slots?|seats?|spots?|places?|openings?|dates?|registrations?|bookings?|reservations?|enrol…|sign.?ups?|applications|pre.?(orders?|sale)|tables?|permits?',
  'билет…|запис[ьи]|слот…|мест(о|а)?|местах|талон…|окн[оа]|окошк…|дат[аы]?|регистраци…|бронировани…|предзаказ…|прием',
  'entradas?|boletos?|billetes?|citas?|turnos?|plazas?|huecos?|cupos?|fechas?|inscripci…|matricula|reservas?|preventa',
);

/** Says that something bookable becomes available. */
export const OPENS = phrase(
  "opens?|opened|opening|free|frees|freed|released?|live|starts?|begins?|appears?|shows? up|drops?|added|new|are out|is out|(i |we )?can (book|register|apply)|there (is|are)|there's",
  'откро[ею]т(ся)?|открыт…|появ[ия]тся|появлени…|освобод[ия]тся|свободн…|начн[еу]тся|нов…|буд[еу]т|можно( будет)?|выложат|продажа',
  'abran?|abren?|abiert…|haya|hay|salgan?|salen?|liberen?|libres?|aparezcan?|empiecen?|comiencen?|pongan|nuev[oa]s?',
);

export const CAN_BOOK = phrase(
  '(i |we )?can (book|register|apply|sign up)',
  'можно (будет )?(записаться|забронировать|зарегистрироваться)',
  '(se )?pueda (reservar|pedir cita|inscribirme)',
);

export const APPEARS = phrase(
  'appears?|(shows?|turns?|pops?) up|is (added|mentioned|listed|shown)',
  'появ[ия]тся|появля[ею]тся|упомянут',
  'aparezcan?|aparecen?|salga|sale(?= (la|el|mi) )',
);

/** Verbs that are followed by the text to look for: "when it says approved". */
export const SAYS = phrase(
  'says?|mentions?|contains?|reads|shows(?! up)|you see',
  'будет написано|напишут|появится (слово|текст|фраза|надпись|кнопка)',
  'diga|ponga|mencion[ae]n?|contenga|muestre|veas',
);

export const DISAPPEARS = phrase(
  "disappears?|vanish(es)?|(goes|go) away|(is|are|gets?) (gone|removed|taken down)|is no longer (there|shown|listed)|(no longer|doesn't|does not) (says?|shows?|mentions?|contains?|appears?)( any ?more)?|stops? (saying|showing)",
  'исчезн[еу]т|исчеза[ею]т|пропад[еу]т|пропадает|уберут|удалят|(больше не|не) будет( написано| надписи)?',
  'desaparezcan?|desaparecen?|quiten|eliminen|se vaya|dejen? de (decir|poner|aparecer|mostrar|salir)|ya no (diga|ponga|aparezca|salga|muestre)',
);

/** Marks the words after it as a literal text: "the phrase sold out". */
export const THE_TEXT = phrase(
  'words?|text|phrase|message|label|notice|banner|button|line|name',
  'слов[оа]|текст|фраз[аы]|надпис[ьи]|сообщение|кнопка|строка|фамилия',
  'palabras?|texto|frase|mensaje|aviso|boton|cartel|nombre',
);

export const ARTICLE = phrase(
  'the|an?|my|any|some|something|anything|el|la|los|las|una?|mi|algo|мо[йяеи]|что-то',
);

export const ON_THE_PAGE = phrase(
  '(on|from|in) (the|this|that) (page|site|list)|(the|this) (page|site)|any ?more|here|there|it',
  '(на|со?) (этой |этом )?(страниц…|сайт…)|в списке|тут|здесь|там',
  '(en|de) (la|esta) (pagina|web|lista)|(la|esta) (pagina|web)|aqui',
);

export const NEW = phrase(
  'new|fresh|latest',
  'нов(ый|ая|ое|ые|ых|ую|ого|ой|ом|ыми|еньк…)|свеж…',
  'nuev[oa]s?|novedades',
);

/** What the entries of a list are called. An entry itself seldom has the word. */
export const ITEM = phrase(
  'items?|jobs?|posts?|postings?|positions?|roles?|vacanc(y|ies)|listings?|ads?|adverts?|offers?|flats?|apartments?|houses?|homes?|rentals?|propert(y|ies)|articles?|news|stor(y|ies)|headlines?|entr(y|ies)|releases?|episodes?|videos?|events?|tenders?|products|notices|announcements?|something|anything|stuff',
  'ваканси…|работ[аыу]|объявлени…|предложени…|квартир…|пост(ы|ах|ов)?|стать(я|и|ях|ю)|статей|новост…|публикаци…|релиз…|выпуск…|сери(я|и|ях)|видео|событи…|тендер…|товары|товарах|лот(ы|ах)?|что-то|что-нибудь',
  'empleos?|trabajos?|ofertas?( de (trabajo|empleo))?|vacantes?|puestos?|anuncios?|pisos?|apartamentos?|departamentos?|casas?|articulos|noticias?|publicaci(on|ones)|lanzamientos?|episodios?|eventos?|licitaci(on|ones)|productos|algo',
);

/** Names one particular entry ("this flat"), so the wish is not for new items. */
export const THE_ITEM = phrase(
  `(the|this|that|my|el|la|este|esta|mi) (\\p{L}+ )?(${ITEM.source})(?<!s)`,
  'вакансия|вакансию|объявление|предложение|квартира|статья|событие|тендер|лот',
);

export const SOMETHING = phrase('something|anything|stuff|что-то|что-нибудь|algo');

export const IS_POSTED = phrase(
  '(they|he|she) (post|publish|add|upload|release)e?s?',
  '(is |are |gets? )?(posted|published|added|listed|uploaded|released)|appears?|(shows?|comes?|pops?|turns?) (up|out)|arrives?|opens?',
  'появ[ия]тся|появля[ею]тся|появлени…|выйд[еу]т|выложат|опубликуют|добавят|добавится',
  'publiquen?|publican?|publicad…|salgan?|aparezcan?|suban|anadan?',
);

export const WITH = phrase(
  '(that |which )?(mentions?|contains?|includes?)|mentioning|containing|including|matching|with( the words?)?|about|for|in|on|from|at|by',
  'со? слов…|со?|по|про|об?|для|в|на|где есть',
  'que (mencionen?|contengan?|tengan?)|con( la palabra)?|sobre|de|para|en',
);

export const WITHOUT = phrase(
  "but (not|no|nothing)|without|except( for)?|excluding|other than|ignor(e|ing)|skip(ping)?|minus|(that |which )?(aren't|isn't|are not|is not)|not|no|non",
  '(но|только|и) (не|без)|без|кроме|исключая|не',
  'pero (no|sin|nada de)|que no sean?|sin|excepto|salvo|menos|nada de',
);

/**
 * An item without one of these still has the word ("no commission"), so it must not be excluded.
 */
export const SAID_TO_BE_ABSENT = phrase(
  'commission|fees?|deposit|experience|agents?|degree',
  'комисси…|залог…|опыт…|посредник…',
  'comision(es)?|fianza|experiencia|aval|agencias?',
);

/** An opinion or a relation, which no entry has as a word. */
export const NOT_A_KEYWORD = phrase(
  'good|great|nice|cheap|best|interesting|relevant|important|suitable|decent|big|small|near|close|well|pays?|paying|similar|more|less|than|other|really|very|which|but|first|next',
  'хорош…|дешев…|недорог…|интересн…|подходящ…|важн…|больш…|рядом|около|похож…|котор…|но',
  'buen…|barat…|interesantes?|importantes?|grandes?|cerca|bien|mas|pero',
);

export const ANY_CHANGE = phrase(
  '(anything|something|it|(the |this )?(page|site|price|text)) (at all )?(changes|is (updated|changed)|updates)|(any|all|every|price|of|about) (the )?(changes?|updates?)|everything|(an? )?new version|(an? )?update',
  '(что-то |что-нибудь |цена |страница )?(измен[ия]тся|поменяется|обновится)|(люб…|всех?|обо?) изменени…|обо всем|нов… верси…',
  '(algo |el precio |la pagina )?(cambie|cambia|se actualice)( algo)?|(cualquier|todos los|de los|haya) cambios?|de todo|nueva version',
);

/** Verbs of change, whatever their subject: "when the timetable changes". */
export const CHANGES = phrase(
  '(?<=\\S +)changes?|changed|(something|anything) (else|different|happens)',
  'измен[ия]тся|поменя[ею]тся|что-то другое',
  'cambien?|otra cosa|pase algo',
);

export const PAUSE = phrase(
  'pause|suspend|freeze|stop (watching|checking|tracking|monitoring)|(put )?on hold|take a break',
  'приостанови(ть|те)?|(поставь(те)? )?на паузу|пауза|останови(ть|те)?|(хватит|перестань) (следить|проверять)|заморозь|отключи|хватит(?= пока)',
  'pausa(r|lo|la|los|las)?|(pon(lo|la)? )?en pausa|suspende(r|lo|la)?|deten(er|lo|la)?|deja de (vigilar|revisar|comprobar|mirar|seguir)',
);

export const RESUME = phrase(
  'resume|unpause|unfreeze|(start|continue|carry on) (watching|checking|tracking)|continue|(turn|switch) (it )?back on|start (it )?again',
  'возобнови(ть|те)?|продолж(и|ай|ить|айте)|сними(те)? (с паузы|паузу)|снять с паузы|включи (обратно|снова)',
  'reanuda(r|lo|la|los|las)?|continua(r)?|(re)?activa(r|lo|la)?|retoma(r|lo|la)?|quita la pausa|vuelve a (vigilar|revisar|comprobar)',
);

export const SNOOZE = phrase(
  'snooze|mute|silence|leave me alone',
  'заглуши|отложи',
  'silencia(r|lo|la)?',
);

export const EVERYTHING = phrase('all|everything', 'все|всех', 'tod[oa]s?');

/** Why or for how long, which changes nothing about a pause. */
export const FOR_A_WHILE = phrase(
  "for (now|a (while|bit))|(for|during|over) (a |the |my |our )?(holidays?|vacation|break|trip)|while (i'm|i am|we're|we are) .*|(my )?watch(es)?",
  'на время( отпуска| праздников)?|на (отпуск|праздники)|пока я .*|наблюдени…|слежени…|слежку',
  'por ahora|un (rato|tiempo)|(por|durante) (las |mis )?vacaciones|mientras .*|(la )?vigilancias?|seguimientos?',
);

export const QUIET = phrase(
  "(be |keep |stay )?(quiet|silent)( hours| time)?|silence|mute|dnd|(do not|don't|dont|never) (disturb|bother|bug|wake|message|notify|alert|ping|text|write|send|tell)( to)?( me| us)?( up| anything)?|no (alerts|messages|notifications|pings)|leave me alone|not(?= at night| during the night)",
  'не (беспоко…|пиши…|писать|буди…|присылай…|тревож…|уведомля…|шуми)|тих(ие часы|ий режим|о)|(режим )?тишин…|молчи|без уведомлений|никаких уведомлений',
  'no (me )?(molest…|avises|escribas|despiertes|mandes|envies|notifiques)( nada)?|(horas de |horario de )?silencio|silencia(r)?|(sin|nada de) (avisos|alertas|notificaciones|mensajes)',
);

export const NIGHT = phrase(
  '(at|during the|in the|through the) night|overnight|nights|while i sleep',
  'ночью|по ночам|на ночь',
  '(por|en|durante) las? noches?|de noche|de madrugada',
);

/** Spelled numbers, as they come in intervals. */
export const NUMBER_WORDS: [RegExp, number][] = [
  [phrase('an?|one|once|один|одну|una?'), 1],
  [phrase('two|twice|other|couple of|дв[ае]|дважды|пару|dos'), 2],
  [phrase('three|три|трижды|tres'), 3],
  [phrase('four|четыре|cuatro'), 4],
  [phrase('five|пять|cinco'), 5],
  [phrase('six|шесть|seis'), 6],
  [phrase('ten|десять|diez'), 10],
  [phrase('twelve|двенадцать|doce'), 12],
  [phrase('fifteen|пятнадцать|quince'), 15],
  [phrase('twenty|двадцать|veinte'), 20],
  [phrase('thirty|тридцать|treinta'), 30],
  [phrase('half( an)?|пол|media'), 0.5],
];
