const LOADING = [
  '(page |content |app )?(is )?loading( (data|content|page|results|app))?',
  'please wait|one moment( please)?|just a (moment|second)',
  'wird geladen|lädt|laden|bitte warten',
  'chargement( en cours)?|veuillez patienter',
  'cargando|espere( por favor)?|carregando|a carregar|aguarde',
  'caricamento( in corso)?|attendere( prego)?',
  'bezig met laden|ładowanie|načítání|yükleniyor|laddar',
  '(идёт |идет )?загрузка|(пожалуйста )?подождите|завантаження',
  '(正在)?(加载|載入|加載)中?|読み込み中|로딩 ?중|جار التحميل',
];

const PLACEHOLDER = new RegExp(`^((${LOADING.join('|')}) ?){1,20}$`, 'iu');

/** True if the text is only "Loading…" or a similar phrase. */
export function isPlaceholder(text: string): boolean {
  return text.length < 300 && PLACEHOLDER.test(text.replace(/[^\p{L}\p{N}]+/gu, ' ').trim());
}

const NAMES_WHAT_LOADS = new RegExp(
  `(^|\\P{L})(${LOADING.join('|')}|werden geladen)(\\P{L}|$)`,
  'iu',
);

/** Also true for a line that says what is loading: "Loading appointments…". */
export const isLoadingLine = (line: string): boolean =>
  line.length < 60 &&
  (isPlaceholder(line) || (/(…|\.{3})$/.test(line) && NAMES_WHAT_LOADS.test(line)));

/** "You need to enable JavaScript to run this app." */
export const asksForScripts = (text: string): boolean =>
  /(enable|turn on|requires?|activ\w+|aktivier\w+|включите) .{0,20}javascript|javascript .{0,25}(required|disabled|enabled|aktivier)/i.test(
    text,
  );
