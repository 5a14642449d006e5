/**
 * Masks relative times ("2 days ago", "vor 3 Stunden", "5 минут назад"), which change by
 * themselves.
 */

const AMOUNT = String.raw`(?:\d+(?:[.,]\d+)?\+?|\p{L}+'?(?: few| couple of| paar| poco| de una?)?)`;
const HEDGE = String.raw`(?:(?:about|over|almost|nearly|around|more than|less than|etwa|über|fast|mehr als|weniger als|environ|plus d[e']|moins d[e']|más de|menos de|cerca de|mais de|circa|più di|около|более|больше|меньше|почти) ?)?`;

const UNITS = [
  'seconds?|secs?|minutes?|mins?|hours?|hrs?|days?|weeks?|wks?|months?|mos?|years?|yrs?|moments?|instants?',
  'sekund\\p{L}*|sek|minut\\p{L}*|stunden?|std|tag(?:en?)?|wochen?|monat(?:en?)?|jahr(?:en?)?',
  'secondes?|heures?|jours?|semaines?|sem|mois|ans?|années?',
  'segundos?|seg|horas?|d[ií]as?|semanas?|m[eê]s(?:es|e|i)?|a[ñn]os?|momentos?',
  'second[oi]|or[ae]|giorn[oi]|gg|settiman[ae]|ann[oi]',
  'seconden|minuut|uur|dag(?:en|ar|e|er)?|weken|maand(?:en)?|jaar|timm\\p{L}+|veck\\p{L}+|månad\\p{L}*|år',
  'godz\\p{L}*|dzień|dni|tydzień|tygod\\p{L}*|miesi\\p{L}*|rok|lata?',
  'saniye|dakika|saat|gün|hafta|ay|yıl|detik|menit|jam|hari|minggu|bulan|tahun',
  'сек\\p{L}*|мин\\p{L}*|час\\p{L}*|ч|день|дн\\p{L}*|недел\\p{L}*|нед|мес\\p{L}*|год\\p{L}*|лет|хвилин\\p{L}*|тиж\\p{L}*|місяц\\p{L}*|рік|рок\\p{L}*',
  'ثاني\\p{L}*|ثوان\\p{M}?|دقيق\\p{L}*|دقائق|ساع\\p{L}*|يوم[\\p{L}\\p{M}]*|أيام|أسبوع[\\p{L}\\p{M}]*|أسابيع|شهر[\\p{L}\\p{M}]*|أشهر|سن\\p{L}*',
  'सेकंड|मिनट|घंट[ेा]|दिन|सप्ताह|माह|महीन[ेा]|वर्ष|साल',
].join('|');

const PIECE = String.raw`(?:(?:${AMOUNT} ?)?(?:${UNITS})\.?|\d+ ?[smhdwyj])`;
const SPAN = String.raw`${HEDGE}${PIECE}(?:,? (?:and )?\d+ ?(?:${UNITS}|[smhd])){0,2}`;

/** The words that make a span a time in the past: "2 days ago", "vor 2 Tagen". */
const AGO_AFTER = 'ago|fa|geleden|sedan|siden|temu|önce|(?:yang )?lalu|atrás|назад|тому|पहले';
const AGO_BEFORE = 'vor|il y a|hace|há|för|قبل|منذ';
const PAST_PHRASES = [
  String.raw`(?:in the |within the )?(?:last|past) (?:hour|night|week|month|year)|just now|(?:a )?moments? ago|yesterday`,
  'gerade eben|soeben|(?:vor)?gestern|letzte[nrs]? (?:woche|monat|jahr)',
  "à l[’']instant|avant-hier|(?:la semaine|le mois|l[’']année) derni(?:er|ère)",
  'ahora mismo|(?:ante)?ayer|(?:la semana|el mes|el año) pasad[oa]|agora mesmo|(?:ante)?ontem|(?:semana|mês|ano) passad[oa]',
  "(?:l[’']altro )?ieri|(?:settimana|mese|anno) scors[oa]|(?:eer)?gisteren|vorige? (?:week|maand|jaar)|wczoraj|dün",
  'только что|(?:поза)?вчера|(?:на|в) прошло[йм] (?:неделе|месяце|году)|щойно|учора|вчора',
].join('|');

const PAST = `${SPAN} (?:${AGO_AFTER})|(?:${AGO_BEFORE}) ${SPAN}(?: sedan| واحدة?)?|${PAST_PHRASES}`;

/** Scripts without spaces have no word boundaries. */
const PAST_UNSPACED =
  /\d+ ?(?:秒钟?|分[钟鐘]?|小[时時]|時間|[日天]|[週周]間?|[かヶカ个個]月|年)前|\d+(?:초|분|시간|일|주|개월|년) ?전|[刚剛]{2}|たった今|방금|[昨前]天|一?昨日|어제|先[週月]|上[周週]|上[个個]月/gu;

const PRESENT = String.raw`today|now|this (?:morning|week|month|year)|heute|diese[nrs]? (?:woche|monat|jahr)|aujourd[’']hui|hier|cette semaine|hoy|ahora|hoje|agora|esta semana|oggi|vandaag|сегодня|сейчас|на этой неделе|сьогодні`;
const AT_TIME = String.raw`(?:,? (?:at |um |à |a las |às |alle |в )?\d{1,2}[:h]\d\d(?: ?[ap]m)?)?`;
const DONE =
  'updated|posted|published|edited|modified|added|listed|active|seen|checked|aktualisiert|veröffentlicht|mis à jour|publié|actualizado|publicado|atualizado|aggiornato|обновлен[оа]?|опубликован[оа]?';
const ENDS_IN = '(?:ends|starts|begins|closes|expires|endet|termina|se termine) (?:in|en|dans) ';

const word = (pattern: string): RegExp =>
  new RegExp(String.raw`(?<![\p{L}\d])(?:${pattern})(?![\p{L}\d])`, 'gu');

const AGES = word(`(?:${PAST})${AT_TIME}`);
const PAST_WORDS = word(`(?:${PAST})${AT_TIME}|(?<=${ENDS_IN})${SPAN}`);
/** "Available today" is news. "Updated today" is not, and neither is a line that is only "today". */
const PRESENT_WORDS = word(
  String.raw`(?<=(?:${DONE}):? )(?:${PRESENT})${AT_TIME}|^(?:${PRESENT})$`,
);

/** A cheap first test: every match of the patterns above contains one of these words. */
const HINT = new RegExp(
  ` (?:${AGO_AFTER})(?![a-z])|(?<![a-z])(?:(?:${AGO_BEFORE}) |${PAST_PHRASES}|${ENDS_IN}|(?:${PRESENT})(?![a-z]))|${PAST_UNSPACED.source}`,
);

export const MASK = '\u0001';

/** `line` is in lower case. */
export function maskRelativeTimes(line: string): string {
  if (!HINT.test(line)) return line;
  return line.replace(PAST_WORDS, MASK).replace(PRESENT_WORDS, MASK).replace(PAST_UNSPACED, MASK);
}

/** The same for times past alone, so that a countdown is left. */
export const maskAges = (line: string): string =>
  HINT.test(line) ? line.replace(AGES, MASK).replace(PAST_UNSPACED, MASK) : line;
