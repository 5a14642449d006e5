import { notify } from '../common/bus/topology.js';
import { startLoop } from '../common/runtime/loop.js';
import { stopSwitch, together } from '../common/runtime/service.js';
import type { Dependencies, Stoppable } from '../common/runtime/service.js';
import { orderStamper } from '../common/time/clock.js';
import { waitAtMost } from '../common/time/deadline.js';
import { HOUR } from '../common/time/duration.js';
import { Courier } from './delivery/courier.js';
import { lendKey, loadKey } from './secrets/key.js';
import { BotApi } from './telegram/api.js';
import { Pacer, TELEGRAM_RATES, type Rates } from './telegram/pacer.js';
import { Poller } from './telegram/poller.js';
import { Sender } from './telegram/sender.js';
import { Dispatcher } from './updates/dispatcher.js';
import { createHandlers } from './updates/handlers.js';
import { Inbox } from './updates/inbox.js';
import { startAnnouncer } from './watches/announcer.js';
import { emptyBin } from './watches/bin.js';
import { Registry } from './watches/registry.js';
import { startPoster } from './webhook/poster.js';

export interface BotDependencies extends Dependencies {
  /** Called when the bot cannot go on: a wrong token, or a second poller. */
  fail: (error: unknown) => void;
  rates?: Rates;
}

/** How long the handlers in hand may still send their replies after a stop. */
const GRACE_MS = 3000;

/** Talks to people: commands, buttons, wording and delivery. */
export function startBot(deps: BotDependencies): Stoppable {
  const { bus, clock, log, settings } = deps;
  const [stopping, silenced] = [stopSwitch(), stopSwitch()];

  const key = loadKey(settings);
  const api = new BotApi(settings.TELEGRAM_BOT_TOKEN ?? '', settings.TELEGRAM_API_ROOT, settings);
  const pacer = new Pacer(deps.rates ?? TELEGRAM_RATES, clock);
  const sender = new Sender(api, pacer, log, silenced.signal);
  const announcer = startAnnouncer(deps);
  const registry = new Registry(deps, () => announcer.wake());
  const inbox = new Inbox(deps, key);
  const parts = { ...deps, api, sender, registry, key, inbox, stopping: stopping.signal };
  const courier = new Courier({ ...parts, nextOrder: orderStamper(clock) });

  let dispatcher: Dispatcher | undefined;
  async function listen(): Promise<void> {
    const poller = new Poller(api, deps, stopping.signal);
    const me = await poller.signIn();
    const ready = (dispatcher = new Dispatcher(parts, me, createHandlers()));
    await ready.resume();
    log.info({ bot: `@${me.username}` }, 'the bot is listening');
    await poller.run((update) => ready.accept(update));
  }
  const listening = listen().catch((error: unknown) => {
    if (!stopping.signal.aborted) deps.fail(error);
  });

  const background = together(
    announcer,
    lendKey(deps, key),
    startPoster(parts),
    startLoop('letters', deps, () => courier.wakeForLetters()),
    startLoop('the bin', deps, () => emptyBin(deps, registry)),
    startLoop('inbox pruning', deps, () => inbox.prune().then(() => HOUR)),
    // The alert itself stays in its outbox, so the message is done with once the chat is woken.
    bus.consume(notify, 1, ({ chatId }) => Promise.resolve(courier.wake(chatId))),
  );

  return {
    async stop() {
      stopping.abort();
      const inHand = Promise.all([listening, dispatcher?.drained(), courier.drained()]);
      await waitAtMost(GRACE_MS, inHand);
      silenced.abort();
      await Promise.all([inHand, background.stop()]);
    },
  };
}
