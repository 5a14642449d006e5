import type { Element } from 'domhandler';
import { findOne } from 'domutils';
import { failed, type Failed } from '../../common/domain/reading/failure.js';
import { SMALL_PRINT } from '../read/content/hints.js';
import { visibleLines } from '../read/html/visible-text.js';
import type { Page } from '../read/page.js';
import type { Tree } from '../read/select/tree.js';
import type { Source } from '../read/source.js';
import { botCheckIn, botCheckInBare } from './bot-check.js';
import { asksForScripts, isPlaceholder } from './placeholder.js';

/** A page with more text than this is real content, even if it has a bot check's markup. */
export const MAX_INTERSTITIAL_CHARS = 1500;
const BARE_CHARS = 300;
const LOGIN_CHARS = 3000;

const LOGIN_ADDRESS =
  /(^|[/._-])(log-?[io]n|sign[_-]?in|sso|auth|authorize|oauth2?|authwall|servicelogin|anmelden|connexion)([/._-]|$)/i;
const MOUNTS =
  '#root, #app, #__next, #__nuxt, #___gatsby, #svelte, #q-app, app-root, [ng-app], [ng-view]';

const isLoginAddress = ({ hostname, pathname }: URL): boolean =>
  LOGIN_ADDRESS.test(`${hostname}${pathname}`);

const site = (url: URL): string => url.hostname.replace(/^www\./, '');
const path = (url: URL): string => url.pathname.replace(/\/$/, '');

/** True if a redirect has led to another page, and not only to another spelling of its address. */
export function hasMoved({ url, askedUrl = url }: Page): boolean {
  const [asked, got] = [new URL(askedUrl), new URL(url)];
  return site(asked) !== site(got) || path(asked) !== path(got);
}

function isLoginRedirect({ page }: Source, tree: Tree, text: string): boolean {
  const [asked, got] = [new URL(page.askedUrl ?? page.url), new URL(page.url)];
  if (!hasMoved(page) || isLoginAddress(asked)) return false;

  const hasPassword = tree.root.find('input[type=password i]').length > 0;
  const isShort = text.length < LOGIN_CHARS;
  if (isLoginAddress(got))
    return hasPassword || (isShort && (!text || tree.root.find('form, input').length > 0));
  // A bare domain often redirects to a home page with a login box, which is not a login redirect.
  return hasPassword && text.length < MAX_INTERSTITIAL_CHARS && path(asked) !== '';
}

/** The failure to report if the site served a bot check or a login page instead of the page. */
export function interstitialFailure(source: Source, tree: Tree, text: string): Failed | undefined {
  const vendor =
    (text.length < MAX_INTERSTITIAL_CHARS ? botCheckIn(source.text) : undefined) ??
    (text.length < BARE_CHARS ? botCheckInBare(source.text, text) : undefined);
  if (vendor) return failed('bot-check', { detail: vendor });
  return isLoginRedirect(source, tree, text) ? failed('login') : undefined;
}

export const hasScripts = (tree: Tree): boolean =>
  tree.root.find('script:not([type*=json i], [type*=template i])').length > 0;

const isBlank = (shown: string): boolean => !shown || isPlaceholder(shown) || asksForScripts(shown);

const mountsOf = (tree: Tree): Element[] =>
  tree.root.find(MOUNTS).not('script, style, meta, link').get();

/** The elements that an app is to be drawn into, and that hold nothing yet. */
export const emptyMounts = (tree: Tree): Element[] =>
  mountsOf(tree).filter(
    (mount) =>
      visibleLines(mount).every(isBlank) &&
      !findOne(({ name }) => name === 'iframe', mount.children),
  );

export const hasEmptyMount = (tree: Tree): boolean =>
  emptyMounts(tree).length > 0 && hasScripts(tree);

/** True for an app shell: a page that has no content until its scripts run. */
export function isAppShell(tree: Tree, text: string): boolean {
  if (text.length >= BARE_CHARS || !hasScripts(tree)) return false;
  const mounts = mountsOf(tree);
  const lines = text.split('\n');
  // If the page has real sentences, an empty mount point is only a widget.
  const mayBeBoilerplate = (line: string): boolean =>
    isBlank(line) || !/[.!]$|\d/.test(line) || SMALL_PRINT.test(line);
  const isUnmounted =
    mounts.length > 0 && mounts.every((mount) => visibleLines(mount).every(isBlank));
  return lines.every(isUnmounted ? mayBeBoilerplate : isBlank);
}
