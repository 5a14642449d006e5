/**
 * Asks the language model about changes on their way to the chat. An alert stays in its outbox
 * meanwhile, so a crash loses nothing, and the chat's other watches do not wait for it.
 */

import { LRUCache } from 'lru-cache';
import pLimit, { type LimitFunction } from 'p-limit';
import { digestOf } from '../../common/domain/reading/fingerprint.js';
import { DAY } from '../../common/domain/time/duration.js';
import { unlessAborted, withDeadline } from '../../common/infra/runtime/deadline.js';
import { messageOf } from '../../common/infra/runtime/operator-error.js';
import { changeId } from '../../common/models/change.js';
import type { Watch } from '../../common/models/watch.js';
import type { BotParts } from '../updates/context.js';
import { adjustTokens, reserveTokens } from './budget.js';
import { estimateTokens, ModelClient } from './client.js';
import { usesModel } from './consent.js';
import type { Answer, Prompt } from './prompt.js';

const [AT_ONCE, AT_ONCE_PER_CHAT] = [8, 2];

const keyOf = ({ instructions, data }: Prompt): string => digestOf(instructions + data);

export class Reviewer {
  private readonly client: ModelClient;
  private readonly limit = pLimit(AT_ONCE);
  private readonly chatLimits = new LRUCache<number, LimitFunction>({
    max: 1000,
    memoMethod: () => pLimit(AT_ONCE_PER_CHAT),
  });
  /** Lets watches with the same rule and change share an answer. A failed request is made again. */
  private readonly byPrompt = new LRUCache<string, Promise<Answer | undefined>>({
    max: 5000,
    ttl: DAY,
  });
  /** An empty answer stands for a failure. */
  private readonly byAlert = new LRUCache<string, Answer | 'waiting'>({ max: 100_000, ttl: DAY });

  constructor(
    address: string,
    private readonly parts: BotParts,
    private readonly wake: (chatId: number) => void,
  ) {
    this.client = new ModelClient(address, parts.settings);
  }

  /** The first call for an alert and a prompt starts the request. Its chat is woken when that has ended. */
  answerFor(watch: Watch, seq: number, prompt: Prompt): Answer | 'waiting' {
    const key = `${changeId(watch.id, seq)} ${keyOf(prompt)}`;
    const known = this.byAlert.get(key);
    if (known) return known;
    this.byAlert.set(key, 'waiting');
    void this.answer(watch, prompt).then((answer) => {
      this.byAlert.set(key, answer ?? {});
      this.wake(watch.chatId);
    });
    return 'waiting';
  }

  stop(): Promise<void> {
    return this.client.close();
  }

  private async answer(watch: Watch, prompt: Prompt): Promise<Answer | undefined> {
    const { settings, stopping, progress, log } = this.parts;
    const { chatId } = watch;
    try {
      // The time in the queue counts too, so that no alert waits longer than this.
      return await withDeadline(settings.LLM_TIMEOUT, stopping, async (signal) => {
        const queued = () =>
          this.chatLimits.memo(chatId)(() => this.limit(() => this.askOnce(watch, prompt, signal)));
        return (await this.cached(prompt, signal)) ?? unlessAborted(queued(), signal);
      });
    } catch (error) {
      if (stopping.aborted) return undefined;
      progress.meters.reviewed(
        error instanceof Error && error.name === 'TimeoutError' ? 'timeout' : 'error',
        0,
      );
      log.warn({ chatId, reason: messageOf(error) }, 'the language model failed');
      return undefined;
    }
  }

  private async cached(prompt: Prompt, signal: AbortSignal): Promise<Answer | undefined> {
    const earlier = this.byPrompt.get(keyOf(prompt));
    const answer = earlier && (await unlessAborted(earlier, signal));
    if (answer) this.parts.progress.meters.reviewed('cached', 0);
    return answer;
  }

  /** A request is shared only once it has started, so that no chat waits in another's queue. */
  private async askOnce(
    { id, chatId }: Watch,
    prompt: Prompt,
    signal: AbortSignal,
  ): Promise<Answer | undefined> {
    // The user may have turned the model off meanwhile.
    const watch = await this.parts.store.watches.get(id);
    if (!watch || !usesModel(watch)) return undefined;
    const cached = this.byPrompt.has(keyOf(prompt)) && (await this.cached(prompt, signal));
    if (cached) return cached;
    const asked = this.ask(chatId, prompt, signal);
    this.byPrompt.set(
      keyOf(prompt),
      asked.catch(() => undefined),
    );
    return asked;
  }

  private async ask(
    chatId: number,
    prompt: Prompt,
    signal: AbortSignal,
  ): Promise<Answer | undefined> {
    const { parts } = this;
    signal.throwIfAborted();
    const reserved = estimateTokens(prompt);
    if (!(await reserveTokens(parts, chatId, reserved))) {
      parts.progress.meters.reviewed('over-budget', 0);
      return undefined;
    }
    const { answer, tokens } = await this.client
      .ask(prompt, signal)
      .catch(async (error: unknown) => {
        // An aborted request may still have used tokens, so only other failures are refunded.
        if (!signal.aborted) await adjustTokens(parts, chatId, -reserved);
        throw error;
      });
    await adjustTokens(parts, chatId, tokens - reserved);
    parts.progress.meters.reviewed(answer ? (answer.verdict ?? 'summary') : 'invalid', tokens);
    return answer;
  }
}
