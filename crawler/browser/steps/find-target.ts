/** Finds what a step names: by its visible text or label, or by a selector. */

import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Locator, Page } from 'playwright-core';
import { selectorProblem } from '../../../common/domain/reading/selector-problem.js';
import type { Step } from '../../../common/domain/reading/steps.js';
import { locate } from '../capture.js';

const POLL_MS = 200;
const MAX_FRAMES = 10;
/** "input[name=q]", "#city" or "//a", as against "Next" or "Sign in". */
const CLEARLY_SELECTOR = /^[#.[/(]|^[a-z][a-z\d-]*(\[|[#.:][a-z_]| ?> )/;
const CONTROLS = ['button', 'link', 'radio', 'checkbox', 'tab', 'option', 'menuitem'] as const;
const FIELDS =
  'input:not([type=hidden], [type=submit], [type=button]), textarea, [contenteditable]';

/** The whole text in any letter case, with the colon, asterisk or arrow that a label may have. */
function textPattern(text: string, isWhole: boolean): RegExp {
  const words = text
    .replace(/[\\^$.*+?()[\]{}|/-]/g, '\\$&')
    .replace(/['’"“”>]/g, '.')
    .replace(/\s+/g, '\\s+');
  const margin = '[\\s:*›»→‹«←]*';
  // A part of a text must not begin or end inside a word or a number: "1" is not in "14".
  const letter = '[0-9A-Za-zÀ-ɏЀ-ӿ]';
  return new RegExp(
    isWhole ? `^${margin}${words}${margin}$` : `(?<!${letter})${words}(?!${letter})`,
    'i',
  );
}

function byText(frame: Frame, { action, target }: Step, isWhole: boolean): Locator[] {
  const name = textPattern(target, isWhole);
  const text = frame.getByText(name);
  if (action === 'wait') return [isWhole ? text : frame.getByText(target)];
  const labelled = frame.getByLabel(name);
  if (action === 'click')
    return [
      ...CONTROLS.map((role) => frame.getByRole(role, { name })),
      text,
      labelled,
      frame.getByTitle(name),
      frame.getByAltText(name),
    ];

  const fields = action === 'fill' ? FIELDS : 'select, [role=combobox], [role=listbox]';
  const quoted = JSON.stringify(target);
  const named = frame.locator(`[name=${quoted} i], [id=${quoted} i]`);
  const found = [labelled, frame.getByPlaceholder(name), ...(isWhole ? [named] : [])];
  return [
    ...found.map((one) => one.and(frame.locator(fields))),
    // Many forms only put a text before the field.
    text.locator(
      `xpath=following::${action === 'fill' ? 'input[not(@type="hidden")]' : 'select'}[1]`,
    ),
    ...(action === 'select' && !isWhole ? [labelled, text] : []),
  ];
}

/** From the best kind of match to the worst. */
function candidates(page: Page, step: Step): Locator[] {
  const frames = page.frames().slice(0, MAX_FRAMES);
  const selected = selectorProblem(step.target)
    ? []
    : frames.flatMap((frame) => locate(frame, step.target) ?? []);
  const [whole, partial] = [true, false].map((isWhole) =>
    frames.flatMap((frame) => byText(frame, step, isWhole)),
  );
  const byWords = [...(whole ?? []), ...(partial ?? [])];
  return CLEARLY_SELECTOR.test(step.target)
    ? [...selected, ...(whole ?? [])]
    : [...byWords, ...selected];
}

/** The first visible match. It waits up to `waitMs` for one. */
export async function findTarget(page: Page, step: Step, waitMs = 0): Promise<Locator | undefined> {
  for (const until = performance.now() + waitMs; ; await sleep(POLL_MS)) {
    const all = candidates(page, step).map((one) => one.filter({ visible: true }));
    const counts = await Promise.all(all.map((one) => one.count().catch(() => 0)));
    const found = all.find((_, at) => counts[at]);
    if (found || page.isClosed() || performance.now() >= until) return found?.first();
  }
}
