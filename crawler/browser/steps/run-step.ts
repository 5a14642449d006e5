/** Carries out one step. */

import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator } from 'playwright-core';
import { LIMITS } from '../../../common/domain/limits.js';
import type { Failure } from '../../../common/domain/reading/failure.js';
import type { Step } from '../../../common/domain/reading/steps.js';
import { fold } from '../../../common/domain/text.js';
import { FILLED } from '../capture.js';
import type { Tab } from '../tab.js';
import { scrollDown } from '../wait-for-content.js';
import { findTarget } from './find-target.js';

export type Problem = NonNullable<Failure['step']>['problem'];

export interface Done {
  /** It filled a password field. */
  isPassword?: boolean;
  /** It may have sent a form, as against ticking a box. */
  maySubmit?: boolean;
  /** The state of the box or switch before the click. */
  wasOn?: boolean;
}

const FIND_MS = 8000;
/** On a busy machine a click can take many seconds, and one that fails cannot always be repeated. */
const ACT = { timeout: 15_000 };
const [QUIET_MS, LOAD_MS] = [300, 3000];

/** The part of the DOM's `Element` that the functions which run in the page use. */
interface PageElement {
  localName: string;
  setAttribute(name: string, value: string): void;
  getAttribute(name: string): string | null;
  removeAttribute(name: string): void;
  closest(selector: string): PageElement | null;
  control?: PageElement | null;
  checked?: boolean;
  ownerDocument: { defaultView: { open: unknown; location: { assign(url: string): void } } };
}

async function select(tab: Tab, field: Locator, value: string): Promise<Problem | undefined> {
  if ((await field.evaluate((one: PageElement) => one.localName)) !== 'select') {
    // A list that scripts draw opens on a click. A group of radio buttons ignores it.
    await field.click(ACT);
    const option = await findTarget(tab.page, { action: 'click', target: value }, FIND_MS);
    return option ? option.click(ACT).then(() => undefined) : 'no-option';
  }
  // The options may depend on the step before, and still be loading.
  for (const until = performance.now() + FIND_MS; performance.now() < until; await sleep(200)) {
    const options = field.locator('option');
    const [labels, wanted] = [(await options.allTextContents()).map(fold), fold(value)];
    const values = await options.evaluateAll((all: { value: string }[]) =>
      all.map((one) => one.value),
    );
    const partial = labels.flatMap((label, at) => (label.includes(wanted) ? at : []));
    const index = [
      labels.indexOf(wanted),
      values.indexOf(value),
      partial.length === 1 ? (partial[0] ?? -1) : -1,
    ].find((at) => at >= 0);
    if (index !== undefined) return field.selectOption({ index }, ACT).then(() => undefined);
  }
  return 'no-option';
}

async function click(tab: Tab, element: Locator, freshState: boolean | undefined): Promise<Done> {
  const { isToggle, wasOn } = await element.evaluate(
    (one: PageElement) => {
      // New tabs are closed, so whatever would open one must open in this one.
      one.closest('[target=_blank]')?.removeAttribute('target');
      const view = one.ownerDocument.defaultView;
      view.open = (url?: string) => (url && view.location.assign(url), view);
      const box =
        one.closest('label')?.control ??
        one.closest('[type=checkbox], [aria-checked], [aria-pressed]');
      const aria = box?.getAttribute('aria-checked') ?? box?.getAttribute('aria-pressed');
      return {
        isToggle:
          one.closest('label, [type=checkbox], [type=radio], [role=checkbox], [role=switch]') !==
          null,
        wasOn: aria ? aria === 'true' : box?.checked,
      };
    },
    undefined,
    ACT,
  );
  // The site has remembered the last click, and another would undo it.
  if (freshState !== undefined && wasOn === !freshState) return {};
  // A click also waits for the page that it opens, which `runStep` gives more time.
  const clickedAt = performance.now();
  await element.click(ACT).catch((error: unknown) => {
    if (tab.navigatedAt < clickedAt) throw error;
  });
  return { maySubmit: !isToggle, wasOn };
}

async function act(tab: Tab, step: Step, freshState?: boolean): Promise<Done | Problem> {
  const { page } = tab;
  const { action, target, value = '', ms } = step;
  if (action === 'scroll') return scrollDown(tab).then(() => ({}));
  if (action === 'press')
    return page.keyboard.press(target).then(() => ({ maySubmit: target === 'Enter' }));
  if (action === 'goto') {
    const failure = await tab.goto(new URL(target, page.url()).href);
    return failure?.type === 'not-rendered' ? 'not-loaded' : {};
  }
  if (ms !== undefined) return sleep(ms).then(() => ({}));

  const element = await findTarget(page, step, action === 'wait' ? LIMITS.stepWaitMs : FIND_MS);
  if (!element) return 'not-found';
  if (action === 'wait') return {};
  if (action === 'select') return (await select(tab, element, value)) ?? {};
  if (action === 'fill') {
    const isPassword = (await element.getAttribute('type', ACT))?.toLowerCase() === 'password';
    await element.evaluate((one: PageElement, name) => one.setAttribute(name, ''), FILLED, ACT);
    await element.fill(value, ACT);
    return { isPassword };
  }
  return click(tab, element, freshState);
}

/**
 * `delayMs` is the least time from one request for a page to a step that could make another.
 * `freshState` is the step's `wasOn` from a run without the kept session.
 */
export async function runStep(
  tab: Tab,
  step: Step,
  delayMs: number,
  freshState?: boolean,
): Promise<Done | Problem> {
  const mayRequest = !['fill', 'wait', 'scroll'].includes(step.action);
  if (mayRequest) await sleep(Math.max(tab.navigatedAt + delayMs - performance.now(), 0));
  const done = await act(tab, step, freshState).catch((): Problem => 'not-usable');
  if (typeof done === 'string' || !mayRequest) return done;
  await tab.waitForIdle(QUIET_MS, LOAD_MS);
  return (await tab.waitForNavigation(LIMITS.stepWaitMs)) ? done : 'not-loaded';
}
