import { LIMITS } from '../../common/domain/limits.js';
import type { Watch } from '../../common/models/watch.js';
import { splitTargets, tagFrom, tagsFrom } from '../input/targets.js';
import { isOff, unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { inRows } from '../render/message.js';
import type { ChatContext } from '../updates/context.js';
import { confirm, watchCommand, type Choice, type Command } from './command.js';
import { nameOf } from './facts.js';
import { changeMany, orMany } from './many.js';

const TAGS_OFFERED = 9;
/** The room for a tag in a button's 64 bytes of callback data. */
const BUTTON_BYTES = 40;

/** `shops` adds a tag, `#a #b` and `a, b` add two, `-shops` takes one off, and `off` takes all off. */
function parseChange(
  ctx: ChatContext,
  watches: Watch[],
  argument: string,
): (watch: Watch) => { tags: string[] } {
  if (isOff(argument)) return () => ({ tags: [] });
  const names = unquoted(argument).split(/\s*,\s*|\s+(?=[-−–]?#)/);
  const isTakenOff = (name: string): boolean => /^[-−–]/.test(name);
  if (!names.every(tagFrom)) throw new UserError(ctx.words.many.badTag);
  const [added, gone] = [
    tagsFrom(names.filter((one) => !isTakenOff(one))),
    tagsFrom(names.filter(isTakenOff)),
  ];
  const change = ({ tags }: Watch) => ({
    tags: tagsFrom([...tags, ...added]).filter((one) => !gone.includes(one)),
  });
  if (watches.some((watch) => change(watch).tags.length > LIMITS.tags))
    throw new UserError(ctx.words.many.tooManyTags);
  return change;
}

/** The chat's tags. One that all of these watches have is offered to be taken off. */
async function choices({ parts, chatId }: ChatContext, watches: Watch[]): Promise<Choice[][]> {
  const all = [...watches, ...(await parts.registry.watchesOf(chatId))].flatMap(({ tags }) => tags);
  const offered = [...new Set(all)]
    .filter((name) => Buffer.byteLength(name) <= BUTTON_BYTES)
    .slice(0, TAGS_OFFERED)
    .map((name): Choice =>
      watches.every(({ tags }) => tags.includes(name))
        ? [`✖ #${name}`, `-${name}`]
        : [`#${name}`, `+${name}`],
    );
  return inRows(offered, 3);
}

const tagOne = watchCommand({
  question: (words) => words.many.askTag,
  choices: (ctx, watch) => choices(ctx, [watch]),
  async run(ctx, watch, argument) {
    const { tags } = await ctx.parts.registry.change(
      watch,
      parseChange(ctx, [watch], argument)(watch),
    );
    await confirm(ctx, watch, ctx.words.many.taggedOne(await nameOf(ctx, watch), tags));
  },
});

const tagMany = orMany(tagOne, {
  question: (words, name) => words.many.askTag(name),
  choices,
  run: (ctx, watches, argument) =>
    changeMany(
      ctx,
      watches,
      parseChange(ctx, watches, argument),
      ctx.words.many.tagged(watches.length),
    ),
});

/**
 * `#word` can select watches or be a tag to add. It is a tag in `/tag w3 #shops` and `/tag #shops`,
 * and selects watches in `/tag #shops sale`.
 */
export const tag: Command = (ctx, call) => {
  const [, rest] = splitTargets(call.argument);
  const firstTag = rest ? /(?<=^[^#]*\bw\d+[\s,]+)#/i : /#(?=[^\s#]+([\s,]+#[^\s#]+)*$)/;
  const argument = call.argument.replace(firstTag, '+');
  return tagMany(ctx, { ...call, argument });
};
