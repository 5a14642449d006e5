import { join } from 'node:path';
import { createLogger } from '../../../common/infra/runtime/logger.js';
import { openStore } from '../../../common/infra/store/open.js';
import { sqliteAdapter } from '../../../common/infra/store/sqlite.js';
import { TelegramDouble } from '../../../test/support/telegram.js';
import { Pagebell } from '../pagebell-process.js';
import { measure, storeBaselines } from './long-lived.js';
import { listed, type Tool } from './tool.js';

const NAME = 'pagebell';
/** Small enough to store the baselines quickly. In `slow`, each watch has its own host. */
const WATCHES = { noisy: 250, identical: 250, changing: 180, live: 250, tls: 250, slow: 950 };
const INTERVAL_MS = 50;
const DEFAULT_HOST_DELAY_MS = 1000;
/** V8 keeps optimising for the first few thousand checks. */
const WARM_UP_MS = 60_000;
/** Enough chats that Telegram's global rate limit applies before its per-chat limit. */
const ALERTED_CHATS = 32;

/** The total number of alerts enqueued. Throws if any watch is failing or has no baseline. */
async function audit(folder: string, watches: number) {
  const log = createLogger('warn', [], process.stderr);
  const store = await openStore(sqliteAdapter(join(folder, 'pagebell.db')), log);
  const states = await store.states.find({ where: {} }).finally(() => store.close());
  const failing = states.find(({ trouble: streak }) => streak);
  if (failing) throw new Error(`A check failed: ${JSON.stringify(failing.trouble)}`);
  if (states.length < watches) throw new Error(`${states.length} of ${watches} have a baseline`);
  return states.reduce((sum, { lastSeq }) => sum + lastSeq, 0);
}

export const pagebell: Tool = async (trial) => {
  const { workload, site, folder, profile } = trial;
  const addresses = site.addresses(NAME, WATCHES[workload.name]);
  const watches = addresses.length;
  const settings = {
    ALLOW_HOSTS: '127.0.0.1',
    MAX_WATCHES_PER_CHAT: String(watches),
    MIN_INTERVAL: `${INTERVAL_MS}ms`,
    // Shortened like the interval, or a watch could spend the whole run awaiting confirmation.
    CONFIRM_DELAY: workload.name === 'changing' ? '0' : `${INTERVAL_MS}ms`,
    ...(!workload.delayMs && { HOST_DELAY: '0' }),
  };
  const mostPerSecond =
    (1000 * watches) / (workload.delayMs ? workload.delayMs + DEFAULT_HOST_DELAY_MS : INTERVAL_MS);
  const chats = ['changing', 'live'].includes(workload.name) ? ALERTED_CHATS : 1;
  const telegram = await TelegramDouble.start();
  const product = new Pagebell(folder, telegram, {
    ...settings,
    ...(site.rootFile && { NODE_EXTRA_CA_CERTS: site.rootFile }),
  });
  await product.add(addresses, `${INTERVAL_MS}ms`, chats);
  const first = product.start();
  await storeBaselines(first, trial, NAME, watches);
  await first.stop();

  let enqueuedBefore = await audit(folder, 0);
  return {
    watches,
    setup: `${listed(settings)}; every ${INTERVAL_MS} ms; ${chats} chat${chats > 1 ? 's' : ''}${site.rootFile ? '; verifies certificates, and reuses connections' : ''}`,
    async run() {
      const sentBefore = telegram.messages.length;
      // Restarted for each run, because its claims and queued checks would expire during a pause.
      const child = product.start(profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : []);
      const run = await measure(child, trial, NAME, WARM_UP_MS);
      await child.stop();
      const enqueued = (await audit(folder, watches)) - enqueuedBefore;
      enqueuedBefore += enqueued;
      const sent = telegram.messages.length - sentBefore;
      if (workload.name === 'changing' && sent === 0) throw new Error('No alert reached Telegram');
      const remarks = [
        enqueued + sent > 0 && `${enqueued} alerts enqueued, ${sent} messages reached the double`,
        run.checks / run.seconds > 0.8 * mostPerSecond && 'NOT SATURATED: too few watches',
      ];
      const remark = remarks.filter(Boolean).join('; ');
      return { ...run, changed: Math.min(1, enqueued / run.checksWithWarmUp), remark };
    },
    close: () => telegram.stop(),
  };
};
