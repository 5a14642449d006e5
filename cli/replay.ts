import { plainText } from '../bot/render/rich.js';
import { withoutLogins } from '../bot/secrets/logins.js';
import { wordsIn } from '../bot/wording/index.js';
import { itemListsOf, type Hunk } from '../common/domain/diff.js';
import { NO_FILTERS } from '../common/domain/noise/ignore-rule.js';
import type { Result } from '../common/domain/reading/reading.js';
import type { Selection, Task } from '../common/domain/reading/request.js';
import { clip } from '../common/domain/text.js';
import { newState, type State } from '../common/models/state.js';
import { decide, signatureToRelocate } from '../comparator/decide.js';
import { InputError, operatorLoader, readInput } from './inputs.js';
import { readRequestOf, type ReadingOptions, type WrongUsage } from './reading-options.js';

const words = wordsIn('en');

export interface ReplayResult {
  alert: boolean;
  reason: string;
  isFailure: boolean;
  /** What the alert says has changed. */
  diff?: Hunk[];
}

function explain(
  { outbox, noise, trouble: streak }: State,
  isFirst: boolean,
  since: number,
): ReplayResult {
  if (streak)
    return { alert: false, reason: plainText(words.cause(streak.failure)), isFailure: true };
  const reasons = outbox.flatMap(({ news }) => {
    if (news.type === 'repaired') return [`found again as ${news.selector}`];
    if (news.type !== 'change') return [];
    const lines = (news.diff ?? []).flatMap(({ removed, added, item }) =>
      item && item.status !== 'changed'
        ? `${item.status === 'removed' ? '−' : '+'} ${item.title}`
        : [...removed.map((line) => `− ${line}`), ...added.map((line) => `+ ${line}`)],
    );
    return [
      `changed: ${lines
        .slice(0, 4)
        .map((line) => clip(line, 100))
        .join(' ')}${lines.length > 4 ? ' …' : ''}`,
    ];
  });
  const held = noise.held
    .filter(({ at }) => at > since)
    .map((one) => `held back: ${plainText(words.why.held(one))}`);
  const alert = outbox.some(({ news }) => news.type === 'change');
  const reason =
    [...reasons, ...(alert ? [] : held)].join('; ') || (isFirst ? 'baseline' : 'unchanged');
  const diff = outbox.flatMap(({ news }) => (news.type === 'change' && news.diff) || []);
  return { alert, reason, isFailure: false, diff };
}

/** Runs successive versions of a page through the comparator's `decide`, without any services. */
export class Replay {
  private state = newState('replay');

  constructor(private selection: Selection) {}

  /** Processes one version. It is used for both the check and its confirmation. */
  async next(read: (task: Task) => Promise<Result>): Promise<ReplayResult> {
    const { order: since, baseline } = this.state;
    this.state = { ...this.state, outbox: [] };
    let result = await read(this.selection);
    this.check(result);
    const signature = signatureToRelocate(this.state);
    if (signature && result.type === 'failure')
      this.check((result = await read({ ...this.selection, landmark: signature })));
    if (this.state.wantsSecondLook && result.type === 'reading') this.check(result);

    const selector = this.state.baseline?.repairedSelector;
    if (selector) this.selection = { ...this.selection, selector };
    return explain(this.state, baseline === null, since);
  }

  private check(result: Result): void {
    const order = this.state.order + 1;
    const check = { checkId: '', url: '', revision: 1, order, look: 0, result };
    const context = {
      now: order,
      lastingAfter: Infinity,
      outageSince: null,
      filters: NO_FILTERS,
      confirms: true,
      when: [],
      subject: '',
      isReplay: true,
    };
    this.state = decide(this.state, check, context) ?? this.state;
  }
}

/** `pagebell replay`: which of a page's successive versions would alert, and why. */
export async function replay(
  inputs: string[],
  options: ReadingOptions,
  wrongUsage: WrongUsage,
): Promise<void> {
  const request = readRequestOf(options, wrongUsage);
  const loader = operatorLoader();
  const watch = new Replay(request.selection);

  for (const given of inputs) {
    const {
      alert,
      reason,
      isFailure,
      diff = [],
    } = await watch
      .next((selection) => readInput(loader, given, { ...request, selection }))
      .catch((error: unknown): ReplayResult => {
        if (error instanceof InputError)
          return { alert: false, reason: error.message, isFailure: true };
        throw error;
      });
    if (isFailure) process.exitCode = 1;
    const input = withoutLogins(given);
    const verdict = alert ? 'ALERT ' : isFailure ? 'failed' : 'quiet ';
    console.log(
      options.json
        ? JSON.stringify({ input, alert, reason, items: itemListsOf(diff) })
        : `${verdict}  ${input}  ${reason}`,
    );
  }
  await loader.close();
}
