/** Tells whether a login was refused, and whether its session still holds. */

import type { Page } from 'playwright-core';
import type { Step } from '../../../common/domain/reading/steps.js';
import type { Login } from '../../session.js';
import type { Tab } from '../tab.js';
import { findTarget } from './find-target.js';

const REFUSAL =
  /(wrong|incorrect|invalid|bad|unknown) .{0,25}(password|credentials|log.?in|username)|(password|credentials) .{0,25}(wrong|incorrect|invalid|not (valid|correct|match))|(log.?in|sign.?in|authentication) failed|(could.?n.t|could not|unable to|cannot) (log|sign) (you )?(in|on)\b|(details|password|credentials|account) .{0,25}(not recogni[sz]ed|do(es)?n.t match)|(log.?in|sign.?in|password) attempts? (left|remaining)|account .{0,15}(locked|blocked)|(неверн|неправильн).{0,25}(парол|логин)|(contraseña|credenciales|clave) .{0,25}(incorrect|inválid|no (es|son) válid)|falsches passwort|passwort .{0,20}(falsch|ungültig)|mot de passe .{0,20}(incorrect|invalide)|senha .{0,15}(incorreta|inválida)/i;
const LOGOUT =
  /\b(log|sign).?(out|off)\b|(?<![а-яё])(выйти|выход)(?![а-яё])|cerrar sesión|abmelden|d[ée]connexion|se déconnecter/i;

const PASSWORD_FIELD = 'input[type=password]:visible';

const hasTarget = ({ action }: Step): boolean => ['click', 'fill', 'select'].includes(action);

const isShown = async (page: Page, step: Step | undefined): Promise<boolean> =>
  step !== undefined && (await findTarget(page, step)) !== undefined;

/** A hidden "log out" control counts too, since it may be in a closed menu. */
export const hasLogout = async (page: Page): Promise<boolean> =>
  (await page.locator('a, button').filter({ hasText: LOGOUT }).count()) > 0;

export const hasPasswordField = async (page: Page): Promise<boolean> =>
  (await page.locator(PASSWORD_FIELD).count()) > 0;

export async function saysRefused(page: Page): Promise<boolean> {
  const [text = ''] = await page.locator('body').allInnerTexts();
  return REFUSAL.test(text.slice(0, 5000));
}

/** True if the fields that these steps filled last are still there, a password among them. */
export async function showsForm(page: Page, steps: Step[]): Promise<boolean> {
  const fills = steps.filter(({ action }) => action === 'fill');
  const [last, before] = [fills.at(-1), fills.at(-2)];
  const counts = await Promise.all(
    page.frames().map((frame) =>
      frame
        .locator(PASSWORD_FIELD)
        .count()
        .catch(() => 0),
    ),
  );
  return counts.some(Boolean) && ((await isShown(page, last)) || (await isShown(page, before)));
}

/** Notes how the page looks right after these steps have logged in. */
export async function loginAfter(
  { page, response }: Tab,
  steps: Step[],
  from: string,
  hasNewLogout: boolean,
): Promise<Login> {
  const signs = [];
  for (const [at, step] of steps.entries())
    if (hasTarget(step) && !(await isShown(page, step))) signs.push(at);
  // The answer to a POST cannot be opened again.
  const isPosted = response?.request().method() === 'POST' && response.url() === page.url();
  const to = isPosted ? from : page.url();
  return { steps: steps.length, from, to, signs, hasLogout: hasNewLogout };
}

export async function isLoggedOut(page: Page, steps: Step[], login: Login): Promise<boolean> {
  if (login.hasLogout && !(await hasLogout(page))) return true;
  for (const at of login.signs) if (await isShown(page, steps[at])) return true;
  return false;
}
