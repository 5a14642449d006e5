/** Tells a cookie question that has come in the place of a page from a banner on the page. */

import type { Element } from 'domhandler';
import { namesOf } from '../read/content/hints.js';
import { ancestorsOf, isHidden } from '../read/html/elements.js';
import { isFrame, mayBeContent } from '../read/html/frame-kinds.js';
import { visibleLines } from '../read/html/visible-text.js';
import type { Page } from '../read/page.js';
import type { Tree } from '../read/select/tree.js';
import { hasEmptyMount, hasMoved } from './detect.js';

/** A question that lists its purposes and partners is long, but not longer than this. */
export const MAX_WALL_CHARS = 8000;
const LABEL_CHARS = 50;

const SUBJECT =
  /cookie|kuki|куки|ciasteczk|çerez|eväste|kakor|sütik|クッキー|쿠키|your privacy|consent|personal data|tracking|einwilligung|zustimmung|traceurs|toestemming|персональных данных|个人信息|個人情報/i;
const ACCEPT =
  /(^|\P{L})(accept|agree|allow|consent\b|got it|ok(ay)?\b|continue|akzeptier|zustimm|stimme zu|einverstanden|annehmen|erlauben|autoriser|d.accord|acept|permitir|aceit|concord|accett|acconsent|akkoord|toestaan|akcept|zgadzam|souhlas|přijm|godkänn|godta|hyväksy|elfogad|kabul|принять|принима|соглас|прийня|погодж|αποδοχή|أوافق|موافق|قبول)|同意|接受|許可|동의|수락/iu;
/** What else such a question says: its choices, its purposes and its small print. */
const RELATED =
  /priva|datenschutz|confidentialit|vie privée|prywatno|конфиденциальн|gizlilik|隐私|プライバシー|개인정보|partner|partenaire|advertis|werbung|publici|personali[sz]|reject|decline|refus|ablehnen|rechaz|rejeit|recus|rifiut|weiger|odrzu|reddet|отклон|отказ|拒|거부|necessary|essential|notwendig|settings|options|preferen|manage|customi[sz]e|einstellungen|paramèt|configura|impostazioni|instellingen|ustawienia|настро|設定|设置|learn more|terms|imprint|impressum|©/i;
const HEADING =
  /before you (continue|go on)|bevor (sie|du) .{0,30}(weiter|fortf)|avant (de continuer|d.accéder)|antes de (continuar|ir a)|prima di (continuare|procedere)|voordat (je|u) (verder|door)|zanim przejdziesz|прежде чем (продолжить|перейти)|перед (тем как продолжить|переходом)|(value|respect|care about) your privacy|your privacy (choices|matters)|(we|site) uses? cookies|wir (verwenden|nutzen) cookies|nous utilisons des cookies|(usamos|utilizamos) cookies|мы используем (файлы )?(cookie|куки)|cookie.?(consent|wall)/i;
const POLICY =
  /policy|statement|richtlinie|erklärung|politique|pol[ií]tica|informativa|beleid|polityka|политика|ポリシー|政策/i;

const ABOUT_PRIVACY = /cookie|consent|privacy|gdpr|datenschutz|confidentialit|privacid/i;
const WALL_ADDRESS =
  /consent|cookie.?(wall|gate|check|choice)|privacy.?(gate|wall)|zustimmung|einwilligung/i;
const BOX_NAMES = /cookie|consent|gdpr| cmp /;
const BANNER_NAMES = / (banner|bar|notice|toast) /;

const placeOf = (address: string): string => address.replace(/[?#].*/, '');
const textOf = (element: Element): string => visibleLines(element).join(' ');
const isShown = (element: Element): boolean => ![element, ...ancestorsOf(element)].some(isHidden);

function isAcceptControl(element: Element): boolean {
  const label = textOf(element);
  return label.length <= LABEL_CHARS && ACCEPT.test(label) && isShown(element);
}

/** The outermost element around a control that is named for consent, or is a dialog. */
const boxOf = (control: Element): Element | undefined =>
  ancestorsOf(control).findLast(
    (one) =>
      !/^(html|body)$/.test(one.name) &&
      (BOX_NAMES.test(namesOf(one)) || /dialog/.test(`${one.name} ${one.attribs.role ?? ''}`)),
  );

const isOfQuestion = (line: string): boolean =>
  SUBJECT.test(line) ||
  RELATED.test(line) ||
  HEADING.test(line) ||
  (line.length <= LABEL_CHARS && ACCEPT.test(line));

/** True if a page with no text of its own still shows something, or is about to. */
function hasOtherContent(tree: Tree, skipped: Set<Element>): boolean {
  const isPicture = (one: Element): boolean =>
    isShown(one) &&
    !/logo/i.test(`${namesOf(one)} ${one.attribs.alt ?? ''} ${placeOf(one.attribs.src ?? '')}`);
  const others = tree.root
    .find('img, iframe')
    .get()
    .filter((one) => !ancestorsOf(one).some((above) => skipped.has(above)));
  return (
    hasEmptyMount(tree) || others.some((one) => (isFrame(one) ? mayBeContent(one) : isPicture(one)))
  );
}

/** `text` is the visible text of `body`, which may be cut past `MAX_WALL_CHARS`. */
export function isConsentWall(page: Page, tree: Tree, body: Element, text: string): boolean {
  if (text.length > MAX_WALL_CHARS) return false;
  const [asked, isMoved] = [placeOf(page.askedUrl ?? page.url), hasMoved(page)];
  const isAtWall = isMoved && WALL_ADDRESS.test(placeOf(page.url)) && !WALL_ADDRESS.test(asked);
  // There, the question is often drawn by a script.
  if (isAtWall && text === '') return true;
  if (!SUBJECT.test(text)) return false;
  const controls = tree.root.find('button, input, a, [role=button]').get().filter(isAcceptControl);
  if (controls.length === 0) return false;
  if (isAtWall) return true;

  const [title] = tree.root.find('h1').get().filter(isShown);
  const heading = title ? textOf(title) : '';
  if (ABOUT_PRIVACY.test(new URL(asked).pathname) || (!isMoved && POLICY.test(heading)))
    return false;

  const boxes = controls.flatMap((control) => boxOf(control) ?? []);
  const isBanner = boxes.some((box) => BANNER_NAMES.test(namesOf(box)));
  const skipped = new Set([
    ...boxes,
    ...tree.root.find(isBanner ? 'footer' : 'header, nav, footer').get(),
  ]);
  const isTitleSkipped = title !== undefined && ancestorsOf(title).some((one) => skipped.has(one));
  if (HEADING.test(heading) && !isTitleSkipped && boxes.length === 0) return true;

  const rest = visibleLines(body, skipped);
  // Beside a box that holds the question, any text is the page's own, even if it is about cookies.
  const own = rest.filter((line) => (boxes.length > 0 ? !HEADING.test(line) : !isOfQuestion(line)));
  if (own.length === 0) return !hasOtherContent(tree, skipped);
  // After a redirect to another page, a few other words are the site's name or a greeting.
  return (
    isMoved &&
    boxes.length === 0 &&
    new URL(page.url).search !== '' &&
    own.join('').length < 0.3 * text.length
  );
}
