import type { Update } from 'telegraf/types';
import { HOUR, SECOND } from '../common/domain/time/duration.js';
import { criticalAlerts, notify } from '../common/infra/bus/topology.js';
import { Network } from '../common/infra/net/network.js';
import { waitAtMost } from '../common/infra/runtime/deadline.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import {
  sharedAbortController,
  stopTogether,
  type Stoppable,
} from '../common/infra/runtime/stopping.js';
import { notifyAdmins } from './admin/notices.js';
import { telegramTransport } from './delivery/deliver.js';
import { DeliveryWorker } from './delivery/worker.js';
import { Leases } from './leases.js';
import { Reviewer } from './model/reviewer.js';
import { loadKey, serveKey, serveRegionKeys } from './secrets/key.js';
import { BotApi } from './telegram/api.js';
import { publishMenus } from './telegram/menus.js';
import { Pacer, TELEGRAM_RATES, type Rates } from './telegram/pacer.js';
import { poll } from './telegram/poller.js';
import { receive } from './telegram/receiver.js';
import { retryUntilAnswered } from './telegram/retry.js';
import { Sender } from './telegram/sender.js';
import { Dispatcher } from './updates/dispatcher.js';
import { createHandlers } from './updates/handlers.js';
import { Inbox } from './updates/inbox.js';
import { emptyBin } from './watches/bin.js';
import { startConfigPublisher } from './watches/config-publisher.js';
import { overdueNotifier } from './watches/overdue.js';
import { Registry } from './watches/registry.js';
import { webhookTransport } from './webhook/transport.js';

export interface BotDependencies extends Dependencies {
  /**
   * Called on a fatal error, such as a wrong token or another process polling with the same token.
   */
  fail: (error: unknown) => void;
  rates?: Rates;
}

/** How long running handlers may keep sending replies after a stop. */
const GRACE_MS = 3000;

/** Starts the bot service, which handles commands and buttons and delivers alerts. */
export function startBot(deps: BotDependencies): Stoppable {
  const { bus, clock, log, settings } = deps;
  const [stopping, sendingStopped] = [sharedAbortController(), sharedAbortController()];

  const key = loadKey(settings);
  const api = new BotApi(settings.TELEGRAM_BOT_TOKEN ?? '', settings.TELEGRAM_API_ROOT, settings);
  const pacer = new Pacer(deps.rates ?? TELEGRAM_RATES, clock);
  const sender = new Sender(api, pacer, log, sendingStopped.signal);
  const configPublisher = startConfigPublisher(deps);
  const registry = new Registry(deps, () => configPublisher.wake());
  const inbox = new Inbox(deps, key);
  const leases = new Leases(deps, stopping.signal);
  const parts = { ...deps, leases, api, sender, registry, key, inbox, stopping: stopping.signal };
  const network = new Network(settings);
  const wake = (chatId: number): void => delivery.wake(chatId);
  const reviewer = settings.LLM_URL ? new Reviewer(settings.LLM_URL, parts, wake) : undefined;
  const delivery: DeliveryWorker = new DeliveryWorker(
    parts,
    telegramTransport(parts, wake, reviewer),
  );
  const posting = new DeliveryWorker(parts, webhookTransport({ ...parts, network }));

  let dispatcher: Dispatcher | undefined;
  let web: Stoppable | undefined;
  async function listen(): Promise<void> {
    const { signal } = stopping;
    const me = await retryUntilAnswered(parts, () => api.call('getMe', {}, { signal }));
    void publishMenus(api, log, signal);
    const { WEB_PORT } = settings;
    if (WEB_PORT) web = await (await import('./api/server.js')).serveWeb(parts, me, WEB_PORT);
    const ready = (dispatcher = new Dispatcher(parts, me, createHandlers()));
    await ready.sweep(0).catch((err: unknown) => {
      log.error({ err }, 'the inbox is out of reach; its sweep tries again');
    });
    log.info({ bot: `@${me.username}` }, 'the bot is listening');
    const accept = (update: Update): Promise<void> => ready.accept(update);
    const url = settings.TELEGRAM_WEBHOOK_URL;
    await (url ? receive(parts, url, accept) : poll(parts, accept));
  }
  const listening = listen().catch((error: unknown) => {
    if (!stopping.signal.aborted) deps.fail(error);
  });

  const notices = startLoop('telling admins', deps, () => notifyAdmins(parts));
  const background = stopTogether(
    configPublisher,
    notices,
    bus.consume(criticalAlerts, 1, () => Promise.resolve(notices.wake())),
    startLoop('inbox sweep', deps, async () => (await dispatcher?.sweep()) ?? SECOND),
    serveKey(deps, key),
    serveRegionKeys(deps, key),
    startLoop('overdue checks', deps, overdueNotifier(parts)),
    startLoop('the bin', deps, () => emptyBin(deps, registry)),
    startLoop('pruning', deps, () =>
      Promise.all([
        inbox.prune(),
        leases.prune(),
        deps.store.tokens.removeWhere({ expiresAt: { lte: clock.now() } }),
      ]).then(() => HOUR),
    ),
    // The alert stays in its outbox, so the bus message can be acknowledged as soon as the worker
    // is woken.
    bus.consume(notify, 1, ({ chatId }) => Promise.resolve(delivery.wake(chatId))),
  );

  return {
    async stop() {
      stopping.abort();
      const inFlight = Promise.all([
        listening.then(() => web?.stop()),
        dispatcher?.drained(),
        delivery.stop(),
        posting.stop(),
      ]);
      await waitAtMost(GRACE_MS, inFlight);
      sendingStopped.abort();
      await Promise.all([inFlight, background.stop()]);
      await Promise.all([network.close(), reviewer?.stop()]);
    },
  };
}
