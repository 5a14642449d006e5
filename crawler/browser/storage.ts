/** Moves cookies and storage into a browser context, and out of it. */

import type { BrowserContext, Page } from 'playwright-core';
import { z } from 'zod';
import type { Storage } from '../session.js';

const READ_TAB = '({ origin: location.origin, entries: { ...sessionStorage } })';
const tabSchema = z.object({ origin: z.string(), entries: z.record(z.string(), z.string()) });

export async function storageOf(page: Page): Promise<Storage> {
  const tab = tabSchema.safeParse(await page.evaluate(READ_TAB).catch(() => undefined)).data;
  return { ...(await page.context().storageState()), tab };
}

/** Playwright restores all but `sessionStorage`. */
export async function restoreTab(context: BrowserContext, { tab }: Storage): Promise<void> {
  if (!tab) return;
  await context.addInitScript(`{
    const { origin, entries } = ${JSON.stringify(tab)};
    if (location.origin === origin && sessionStorage.length === 0) Object.assign(sessionStorage, entries);
  }`);
}
