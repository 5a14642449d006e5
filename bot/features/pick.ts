import { LIMITS } from '../../common/domain/limits.js';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { fold, tidyLine } from '../../common/domain/text.js';
import { unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { choiceButtons, choiceList } from '../render/buttons.js';
import { openAndSettings } from '../render/heading.js';
import { paragraphs } from '../render/rich.js';
import { askForMarks } from '../watches/marks.js';
import { watchCommand } from './command.js';
import { nameOf } from './facts.js';
import { changeAndCheck, startSearch } from './manual-check.js';

/** Commands for choosing a part of the page without writing a selector. */

export const find = watchCommand({
  question: (words) => words.picking.ask,
  run(ctx, watch, argument) {
    const text = unquoted(tidyLine(argument));
    if (!fold(text) || text.length > LIMITS.selectorChars)
      throw new UserError(ctx.words.picking.badText);
    return startSearch(ctx, watch, { type: 'text', text });
  },
});

export const parts = watchCommand({
  run: (ctx, watch) => startSearch(ctx, watch, { type: 'parts' }),
});

export const wider = watchCommand({
  run: (ctx, watch) => startSearch(ctx, watch, { type: 'wider' }),
});

export const narrower = watchCommand({
  run: (ctx, watch) =>
    startSearch(ctx, watch, { type: 'narrower', text: watch.sought ?? undefined }),
});

/** Shows another page of the parts to choose from. The argument is the index of its first part. */
export const choices = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { words } = ctx;
    const [all = [], from] = [
      (await ctx.parts.store.states.get(watch.id))?.choices,
      Number(argument),
    ];
    if (!all[from]) throw new UserError(words.errors.oldButton);
    await ctx.show({
      text: paragraphs(
        words.picking.choose(await nameOf(ctx, watch), { type: 'parts' }),
        choiceList(words, all, from),
      ),
      buttons: [...choiceButtons(words, watch, all, from), openAndSettings(words, watch)],
      isMenu: true,
    });
    await askForMarks(ctx.parts, watch, all, from);
  },
});

export const choose = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, id) {
    const state = await ctx.parts.store.states.get(watch.id);
    const choice = state?.choices.find(({ selector }) => idOf(selector) === id);
    if (!choice) throw new UserError(ctx.words.errors.oldButton);
    const selection = { ...watch.selection, selector: choice.selector };
    await changeAndCheck(ctx, watch, {
      selection,
      sought: watch.search?.text ?? choice.heading ?? null,
    });
  },
});

/**
 * Undoes a selector repair. The edit discards the baseline and its element signature, so the same
 * repair is not made again.
 */
export const unrepair = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, id) {
    const { selection, formerSelector } = watch;
    if (formerSelector === null || idOf(selection.selector) !== id)
      throw new UserError(ctx.words.errors.oldButton);
    return changeAndCheck(ctx, watch, { selection: { ...selection, selector: formerSelector } });
  },
});
