import { randomUUID } from 'node:crypto';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { encodingNamed } from '../../common/domain/reading/encoding.js';
import type { PageRequest } from '../../common/domain/reading/request.js';
import type { Watch } from '../../common/models/watch.js';
import { parseBody } from '../input/post-body.js';
import { parseSteps } from '../input/steps.js';
import { isAuto, isOff, isOn, parseOnOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import {
  hasOthersHeaders,
  parseHeaders,
  withHeaders,
  withSameOwner,
  withSecrets,
} from '../secrets/headers.js';
import type { ChatContext } from '../updates/context.js';
import { watchCommand, watchReply, type Choice } from './command.js';
import { stateOf } from './facts.js';
import { changeAndCheck } from './manual-check.js';

/** Commands that set how a page is requested and decoded. */

export async function setRequest(
  ctx: ChatContext,
  watch: Watch,
  request: PageRequest,
): Promise<void> {
  await changeAndCheck(ctx, watch, { request });
  if (hasOthersHeaders(ctx.parts.key, await ctx.actor(), watch.request))
    await ctx.say(
      watchReply(ctx.words, watch, ctx.words.requestOptions.droppedForOwner(watch.request)),
    );
}

async function drop(
  ctx: ChatContext,
  watch: Watch,
  change: Parameters<typeof withSameOwner>[3],
): Promise<void> {
  const request = withSameOwner(ctx.parts.key, await ctx.actor(), watch.request, change);
  await changeAndCheck(ctx, watch, { request });
}

/**
 * For a change that only restores access to the same page. It keeps the baseline, so what changed
 * meanwhile still alerts.
 */
const retryWith = (ctx: ChatContext, watch: Watch, request: PageRequest): Promise<void> =>
  changeAndCheck(ctx, watch, { request }, 'asked');

const offButton = ({ words }: ChatContext, isSet: unknown): Choice[][] =>
  isSet ? [[[words.buttons.off, 'off']]] : [];

export const header = watchCommand({
  question: (words) => words.requestOptions.askHeader,
  choices: (ctx, { request }) => offButton(ctx, request.secret?.names.length),
  async run(ctx, watch, argument) {
    if (isOff(argument)) return drop(ctx, watch, { headers: [] });
    const headers = parseHeaders(argument);
    return setRequest(
      ctx,
      watch,
      withHeaders(ctx.parts.key, await ctx.actor(), watch.request, headers),
    );
  },
});

export const post = watchCommand({
  question: (words) => words.requestOptions.askBody,
  choices: (ctx, { request }) => offButton(ctx, request.post !== undefined),
  async run(ctx, watch, argument) {
    if (isOff(argument)) return drop(ctx, watch, { post: undefined });
    const change = { post: parseBody(argument) };
    return setRequest(
      ctx,
      watch,
      withSecrets(ctx.parts.key, await ctx.actor(), watch.request, change),
    );
  },
});

export const steps = watchCommand({
  question:
    (words, { request }) =>
    (name) =>
      words.steps.ask(name, request.steps),
  choices: (ctx, { request }) => offButton(ctx, request.steps),
  async run(ctx, watch, argument) {
    const [{ key, settings }, actor, { request }] = [ctx.parts, await ctx.actor(), watch];
    if (isOff(argument)) return drop(ctx, watch, { steps: undefined, stepsId: undefined });
    const stepsId = randomUUID();
    if (argument === 'retry')
      return retryWith(ctx, watch, withSameOwner(key, actor, request, { stepsId }));
    const change = { steps: parseSteps(argument, request.url, settings.ALLOW_HOSTS), stepsId };
    return setRequest(ctx, watch, withSecrets(key, actor, request, change));
  },
});

/** A button names its certificate, so that an old one cannot pin what the site shows today. */
export const trust = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { words } = ctx;
    if (argument && isOff(argument))
      return retryWith(ctx, watch, { ...watch.request, trusted: undefined });
    const certificate = (await stateOf(ctx, watch))?.trouble?.failure.certificate;
    if (!certificate) throw new UserError(words.requestOptions.nothingToTrust);
    if (ctx.action && argument !== idOf(certificate.sha256))
      throw new UserError(words.errors.oldButton);
    return retryWith(ctx, watch, { ...watch.request, trusted: certificate });
  },
});

export const encoding = watchCommand({
  question: (words) => words.requestOptions.askEncoding,
  choices: ({ words }) => [
    ['utf-8', 'windows-1251', 'windows-1252'].map((name) => [name, name]),
    [[words.buttons.automatic, 'auto']],
  ],
  run(ctx, watch, argument) {
    const name = encodingNamed(argument);
    const isAutomatic = isOff(argument) || isAuto(argument);
    if (!name && !isAutomatic) throw new UserError(ctx.words.requestOptions.badEncoding(argument));
    return changeAndCheck(ctx, watch, { request: { ...watch.request, encoding: name } });
  },
});

export const browser = watchCommand({
  question: (words) => words.requestOptions.askBrowser,
  choices: ({ words: { buttons } }) => [
    [
      [buttons.browserOn, 'on'],
      [buttons.browserOff, 'off'],
    ],
    [[buttons.automatic, 'auto']],
  ],
  run(ctx, watch, argument) {
    if (!isOn(argument) && !isOff(argument) && !isAuto(argument))
      throw new UserError(ctx.words.requestOptions.onOrOff('browser'));
    if (isOff(argument) && watch.request.steps) throw new UserError(ctx.words.steps.needBrowser);
    const request = {
      ...watch.request,
      browser: isOn(argument) || undefined,
      visual: isOff(argument) ? undefined : watch.request.visual,
      noBrowser: isOff(argument) || undefined,
    };
    return changeAndCheck(ctx, watch, { request });
  },
});

export const visual = watchCommand({
  question: (words) => words.picture.askVisual,
  choices: ({ words: { buttons } }) => [
    [
      [buttons.visual(false), 'on'],
      [buttons.off, 'off'],
    ],
  ],
  run(ctx, watch, argument) {
    const request = parseOnOff(argument, 'visual')
      ? { ...watch.request, visual: true as const, noBrowser: undefined }
      : { ...watch.request, visual: undefined };
    return changeAndCheck(ctx, watch, { request });
  },
});
