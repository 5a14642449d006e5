/** Declines cookie banners, with autoconsent's rules and its search for a "reject" button. */

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { filterCompactRules, type IndexedCMPRuleset } from '@duckduckgo/autoconsent';
import type { BrowserContext, Page } from 'playwright-core';
import { z } from 'zod';

const CONFIG = {
  autoAction: 'optOut',
  isMainWorld: true,
  enablePrehide: false,
  enableHeuristicDetection: true,
  heuristicMode: 'reject',
  detectRetries: 10,
  logs: { errors: false },
};

/** Runs in each frame, before autoconsent. It passes on only the messages that we act on. */
const BRIDGE = `window.autoconsentSendMessage = async ({ type }) => {
  if (!['init', 'popupFound', 'optOutResult'].includes(type)) return;
  const reply = await window.pagebellConsent(type);
  if (reply) window.autoconsentReceiveMessage(JSON.parse(reply));
};`;

/** How many frames get the rules. A page could otherwise ask for them without end. */
const MAX_FRAMES = 40;
const LONGEST_MS = 5000;
const MAX_QUESTION_CHARS = 8000;

async function load(): Promise<{ script: string; rules: IndexedCMPRuleset }> {
  const require = createRequire(import.meta.url);
  const folder = dirname(require.resolve('@duckduckgo/autoconsent'));
  return {
    script: BRIDGE + (await readFile(join(folder, 'autoconsent.playwright.js'), 'utf8')),
    rules: z
      .custom<IndexedCMPRuleset>(Boolean)
      .parse(require('@duckduckgo/autoconsent/rules/compact-rules.json')),
  };
}
let loaded: ReturnType<typeof load> | undefined;

export interface Banners {
  hasDeclined: boolean;
  /** While a banner is being answered: when to stop waiting for that. */
  busyUntil: number;
}

export async function declineBanners(context: BrowserContext, banners: Banners): Promise<void> {
  const { script, rules } = await (loaded ??= load());
  let frames = 0;
  await context.exposeBinding('pagebellConsent', ({ frame }, type: unknown) => {
    if (type !== 'init') {
      banners.busyUntil =
        type === 'popupFound' && !banners.hasDeclined ? performance.now() + LONGEST_MS : 0;
      banners.hasDeclined = true;
    }
    if (type !== 'init' || ++frames > MAX_FRAMES) return undefined;
    const compact = filterCompactRules(rules, {
      url: frame.url(),
      mainFrame: !frame.parentFrame(),
    });
    return JSON.stringify({
      type: 'initResp',
      config: CONFIG,
      rules: { autoconsent: [], compact },
    });
  });
  await context.addInitScript(script);
}

const REJECT =
  /^\W*((reject|decline|refuse|deny)( all| optional| non-essential)?( cookies)?|(only|use|accept) (strictly )?(necessary|essential)( cookies)?( only)?|(alle )?ablehnen|nur notwendige.{0,20}|(tout )?refuser|continuer sans accepter|rechazar( todo| todas)?( las cookies)?|rifiuta( tutto| tutti)?|(alles )?weigeren|rejeitar( tudo)?|odrzuć( wszystk\p{L}+)?|отклонить( вс[её])?)\s*$/iu;

/** Answers a cookie question that is a page of its own, which autoconsent leaves alone. */
export async function declineWall(page: Page): Promise<boolean> {
  const button = page.getByRole('button', { name: REJECT }).first();
  // "Decline" could as well answer an invitation, so the text around it decides.
  const around = button.locator('xpath=ancestor::*[string-length(normalize-space()) > 50][1]');
  const [text = ''] = await around.allInnerTexts();
  if (text.length > MAX_QUESTION_CHARS || !/cookie|куки|einwilligung/i.test(text)) return false;
  await button.click({ timeout: LONGEST_MS });
  return true;
}
