import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, rm, statfs, writeFile } from 'node:fs/promises';
import { createConnection } from 'node:net';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { ModelClient } from '../bot/model/client.js';
import { promptFor } from '../bot/model/prompt.js';
import { BotApi, type ApiError } from '../bot/telegram/api.js';
import { SELF_HOSTED_FILES } from '../bot/telegram/download.js';
import { SECOND } from '../common/domain/time/duration.js';
import { crawl, crawlBrowser, regionPrefix } from '../common/infra/bus/topology.js';
import { destinationOf } from '../common/infra/net/address-guard.js';
import { withTimeout } from '../common/infra/runtime/deadline.js';
import { createLogger, scrub } from '../common/infra/runtime/logger.js';
import { messageOf } from '../common/infra/runtime/operator-error.js';
import { secretsOf, type Settings } from '../common/infra/settings/settings.js';
import type { StoreAdapter } from '../common/infra/store/adapter.js';
import { readFormat } from '../common/infra/store/open.js';
import { FORMAT_VERSION } from '../common/models/format.js';
import { findChromium } from '../crawler/browser/find-chromium.js';
import { connectAdapter, databaseFile, operatorSetup } from './connect.js';
import { MONGODB_NEEDS, processorAdvice, thisMachine } from './processor.js';

/** `note` marks something that works or is optional, but may not be what the operator intended. */
type Finding = [verdict: 'ok' | 'note' | 'FAIL', text: string];
type Diagnostic = (settings: Settings) => Promise<Finding>;

const TIMEOUT_MS = 8 * SECOND;
const LOW_DISK_BYTES = 200 * 1024 * 1024;
const silent = createLogger('silent', []);

const failure = (cause: string, remedy = ''): Finding => [
  'FAIL',
  `${cause.replace(/\.?\s*$/, '.')} ${remedy}`.trim(),
];

function report(settings: Settings, name: string, [verdict, text]: Finding): void {
  console.log(`${verdict.padEnd(4)}  ${name}: ${scrub(text, secretsOf(settings))}`);
  if (verdict === 'FAIL') process.exitCode = 1;
}

const telegram: Diagnostic = async (settings) => {
  const {
    TELEGRAM_BOT_TOKEN: token,
    TELEGRAM_API_ROOT: root,
    TELEGRAM_WEBHOOK_URL: webhookUrl,
  } = settings;
  if (!token)
    return [
      'note',
      'No token, so pagebell opens a terminal chat. Send /newbot to @BotFather, and set TELEGRAM_BOT_TOKEN in .env.',
    ];
  const api = new BotApi(token, root, settings);
  const me = await api.call('getMe', {});
  if (!me.ok && me.apiError.kind === 'bad-token')
    return ['FAIL', 'The token is wrong or was revoked. Get it again with /token at @BotFather.'];
  if (!me.ok) throw new Error(me.apiError.description);
  const hook = webhookUrl ? await api.call('getWebhookInfo', {}) : undefined;
  const error = hook?.ok && hook.result.pending_update_count > 0 && hook.result.last_error_message;
  if (error)
    return [
      'FAIL',
      `Telegram cannot post to the webhook (${error}). Have TELEGRAM_WEBHOOK_URL lead to port ${settings.TELEGRAM_WEBHOOK_PORT} of a running bot.`,
    ];
  const found = `The token is that of @${me.result.username}.`;
  return ['ok', api.isSelfHosted ? `${found} ${SELF_HOSTED_FILES}` : found];
};

const broker: Diagnostic = async ({ AMQP_URL }) => {
  if (!AMQP_URL) return ['ok', 'Not used: the queues are in the process.'];
  const { connect } = await import('amqplib');
  const versions = AMQP_URL.map(async (node) => {
    const connection = await connect(node, { timeout: TIMEOUT_MS / 2 }).catch((error: unknown) => {
      throw new Error(`${new URL(node).host}: ${messageOf(error)}`);
    });
    const { version } = connection.connection.serverProperties;
    await connection.close();
    return version;
  });
  const all = await Promise.all(versions);
  const old = all.find((version) => /^([12]\.|3\.\d\.)/.test(version));
  return old
    ? ['FAIL', `It is version ${old}. Upgrade it to 3.10 or later.`]
    : ['ok', `Version ${all.join(', ')}.`];
};

const region =
  (name: string, address: string | null): Diagnostic =>
  async ({ AMQP_URL, AMQP_PREFIX }) => {
    const { connect } = await import('amqplib');
    const node = address ?? AMQP_URL?.[0] ?? '';
    const connection = await connect(node, { timeout: TIMEOUT_MS / 2 });
    connection.on('error', () => undefined);
    const isConsumed = async (queue: string): Promise<boolean> => {
      // Asking for a queue that nobody has declared yet closes the channel.
      const channel = (await connection.createChannel()).on('error', () => undefined);
      const found = await channel
        .checkQueue(AMQP_PREFIX + regionPrefix(name) + queue)
        .catch(() => undefined);
      return (found?.consumerCount ?? 0) > 0;
    };
    const [hasCrawlers, hasBrowser] = await Promise.all([
      isConsumed(crawl.name),
      isConsumed(crawlBrowser.name),
    ]);
    await connection.close();
    return hasCrawlers
      ? ['ok', `Its broker answers, and has crawlers ${hasBrowser ? 'with' : 'without'} Chromium.`]
      : [
          'FAIL',
          `Its broker answers, but has no crawler. Start one with CRAWLER_REGION=${name} and the same AMQP_PREFIX.`,
        ];
  };

const proxy =
  (address: string): Diagnostic =>
  async () => {
    const socket = createConnection(destinationOf(new URL(address)));
    await once(socket, 'connect').finally(() => socket.destroy());
    return ['ok', 'It takes connections. pagebell check --via tries a page through it.'];
  };

async function checkFormat(adapter: StoreAdapter): Promise<Finding> {
  const { format = FORMAT_VERSION, isRestoring } = (await readFormat(adapter)) ?? {};
  await adapter.close();
  if (format > FORMAT_VERSION)
    return [
      'FAIL',
      `It has format ${format}, which is newer than this Pagebell. Upgrade Pagebell.`,
    ];
  if (isRestoring) return ['FAIL', 'A restore was cut short. Run pagebell restore again.'];
  return format < FORMAT_VERSION
    ? [
        'note',
        `It has format ${format}, and is migrated at the next start. Keep a copy of it first.`,
      ]
    : ['ok', `It answers, and has format ${format}.`];
}

const store: Diagnostic = async (settings) =>
  settings.MONGODB_URL || existsSync(databaseFile(settings))
    ? checkFormat(await connectAdapter(settings, silent))
    : ['ok', `There is none yet. It will be ${resolve(databaseFile(settings))}.`];

const dataFolder: Diagnostic = async ({ DATA_DIR }) => {
  const probe = join(DATA_DIR, `.doctor-${process.pid}`);
  await mkdir(DATA_DIR, { recursive: true, mode: 0o700 });
  await writeFile(probe, '');
  await rm(probe);
  const { bavail, bsize } = await statfs(DATA_DIR);
  const free = `${resolve(DATA_DIR)} has ${Math.round((bavail * bsize) / 2 ** 20)} MiB free.`;
  return bavail * bsize < LOW_DISK_BYTES
    ? ['FAIL', `${free} Make room, or move DATA_DIR.`]
    : ['ok', free];
};

const chromium: Diagnostic = async ({ CHROMIUM_PATH }) => {
  const path = findChromium(CHROMIUM_PATH);
  if (!path)
    return [
      'note',
      'Not found, so /browser and /screenshot are off. Install it (apt install chromium), or set CHROMIUM_PATH.',
    ];
  const { stdout } = await promisify(execFile)(path, ['--version'], { timeout: TIMEOUT_MS });
  if (!/\d+\.\d+/.test(stdout)) throw new Error(`${path} gives no version`);
  return ['ok', stdout.trim()];
};

const languageModel: Diagnostic = async (settings) => {
  if (!settings.LLM_URL) return ['ok', 'Not used: LLM_URL is not set.'];
  const client = new ModelClient(settings.LLM_URL, settings);
  const diff = [{ above: null, removed: ['Closed'], added: ['Open'] }];
  const prompt = promptFor({
    title: 'Shop',
    diff,
    wishes: ['it opens'],
    wantsSummary: false,
    language: 'en',
  });
  const result =
    prompt &&
    (await client.ask(prompt, AbortSignal.timeout(TIMEOUT_MS)).finally(() => client.close()));
  return result?.answer
    ? ['ok', 'It answers in the right form. npm run bench:llm scores its verdicts.']
    : ['FAIL', 'Its answer is not the JSON that was asked for. Try another LLM_MODEL.'];
};

type Row = [name: string, Diagnostic, remedy: string];

const DIAGNOSTICS: Row[] = [
  ['Telegram', telegram, 'Check the network, HTTPS_PROXY and TELEGRAM_API_ROOT.'],
  [
    'RabbitMQ',
    broker,
    'Start it, or mend the host, user and password in AMQP_URL. Under Compose, RABBITMQ_PASSWORD must be the one of its first start.',
  ],
  [
    'Store',
    store,
    `For MongoDB, start it or mend MONGODB_URL. ${MONGODB_NEEDS}. If the SQLite file is damaged, move it away and restore a backup.`,
  ],
  [
    'Data folder',
    dataFolder,
    'Give this user the folder (chown), or set DATA_DIR to one that it can write to.',
  ],
  [
    'Language model',
    languageModel,
    'Start it, or check LLM_URL (it ends in /v1), LLM_MODEL and LLM_API_KEY. A model that is still loading may need another try.',
  ],
  ['Chromium', chromium, 'Install it anew, or mend CHROMIUM_PATH.'],
];

const routeDiagnostics = ({ REGIONS, PROXIES }: Settings): Row[] => [
  ...[...REGIONS].map(([name, address]): Row => [
    `Region ${name}`,
    region(name, address),
    'Start its broker, or mend its address in REGIONS.',
  ]),
  ...[...PROXIES].map(([name, address]): Row => [
    `Proxy ${name}`,
    proxy(address),
    'Start it, or mend its address in PROXIES.',
  ]),
];

const SEND_REMEDIES: Partial<Record<ApiError['kind'], string>> = {
  gone: 'Check the id, and send /start to the bot in that chat first.',
  'no-rights': 'Let the bot post this kind of message there.',
  'no-topic': 'Reopen the general topic of that chat.',
  moved: 'Use the group’s new id, which /settings shows.',
  wait: 'Try again later.',
  transient: 'Check the network, and try again.',
};

async function checkMessages(settings: Settings, chatId: number): Promise<void> {
  const { TELEGRAM_BOT_TOKEN: token, TELEGRAM_API_ROOT: root } = settings;
  if (!token) return report(settings, 'Messages', ['FAIL', '--chat needs TELEGRAM_BOT_TOKEN.']);
  const { sendSamples } = await import('./sample-messages.js');
  for await (const [kind, sent] of sendSamples(new BotApi(token, root, settings), chatId, silent)) {
    const finding: Finding = sent.ok
      ? ['ok', 'Telegram accepted it.']
      : failure(sent.apiError.description, SEND_REMEDIES[sent.apiError.kind]);
    report(settings, kind, finding);
  }
}

/** `pagebell doctor`. Invalid settings are all listed, and end it before any other diagnostic. */
export async function doctor(chatId?: number): Promise<void> {
  const { settings } = operatorSetup();
  const rows = [...DIAGNOSTICS, ...routeDiagnostics(settings)];
  const findings = rows.map(([, diagnostic, remedy]) =>
    withTimeout(TIMEOUT_MS, diagnostic(settings)).catch((error: unknown) =>
      failure(messageOf(error), remedy),
    ),
  );
  for (const [at, finding] of (await Promise.all(findings)).entries())
    report(settings, rows[at]?.[0] ?? '', finding);
  const advice = processorAdvice(await thisMachine());
  if (advice) report(settings, 'Processor', ['note', advice]);
  if (chatId !== undefined) await checkMessages(settings, chatId);
}
