import { z } from 'zod';
import { parseDuration } from '../../domain/time/duration.js';
import { OperatorError } from '../runtime/operator-error.js';
import { readTextFile, type Environment } from './environment.js';
import * as value from './values.js';

export const settingsSchema = z.object({
  TELEGRAM_BOT_TOKEN: value.botToken.optional(),
  TELEGRAM_BOT_TOKEN_FILE: z.string().optional(),
  TELEGRAM_API_ROOT: value.webAddress.prefault('https://api.telegram.org'),
  TELEGRAM_WEBHOOK_URL: value.webAddress.optional(),
  TELEGRAM_WEBHOOK_PORT: value.count(65_535).prefault('8081'),
  TELEGRAM_WEBHOOK_SECRET: value.secretToken.optional(),
  DATA_DIR: z.string().default('./data'),
  AMQP_URL: value.amqpAddresses.optional(),
  AMQP_PREFIX: value.namePrefix.default(''),
  RABBITMQ_PASSWORD: z.string().optional(),
  MONGODB_URL: value.mongoAddress.optional(),
  DEFAULT_INTERVAL: value.interval.prefault('15m'),
  MIN_INTERVAL: value.interval.prefault('1m'),
  CONFIRM_DELAY: value.delay.prefault('10s'),
  RETRY_DELAYS: value.delays.prefault('5s,30s,5m'),
  HOST_DELAY: value.delay.prefault('1s'),
  HOST_CONCURRENCY: value.count(1000).prefault('2'),
  CRAWLER_LANES: value.count(1000).prefault('128'),
  ALLOW_HOSTS: value.allowedHosts.default([]),
  HTTP_PROXY: value.proxyAddress.optional(),
  HTTPS_PROXY: value.proxyAddress.optional(),
  NO_PROXY: z.string().default(''),
  PROXIES: value.proxies.prefault(''),
  REGIONS: value.regions.prefault(''),
  CRAWLER_REGION: value.routeName.optional(),
  CHROMIUM_PATH: z.string().optional(),
  BROWSER_LANES: value.count(100).prefault('2'),
  SECRET_KEY: value.passphrase.optional(),
  ALLOWED_USERS: value.userIds.optional(),
  ADMIN_USERS: value.userIds.default([]),
  MAX_WATCHES_PER_CHAT: value.count(1_000_000).prefault('200'),
  HISTORY_COUNT: value.count(1_000_000).prefault('100'),
  HISTORY_AGE: value.age.prefault('180d'),
  WEB_PORT: value.count(65_535).optional(),
  WEB_HOST: z.string().default('127.0.0.1'),
  PUBLIC_URL: value.webAddress.optional(),
  LLM_URL: value.webAddress.optional(),
  LLM_MODEL: z.string().optional(),
  LLM_API_KEY: value.headerValue.optional(),
  LLM_DAILY_TOKENS: value.count(1e12).prefault('1000000'),
  LLM_TIMEOUT: value.interval.prefault('30s'),
  HTTP_PORT: value.count(65_535).optional(),
  LOG_LEVEL: value.logLevel.prefault('info'),
});

export type Settings = z.infer<typeof settingsSchema>;

/** An error never quotes the value of these. */
const SECRET = /_(TOKEN|ROOT|URL|PROXY|KEY|SECRET|PASSWORD)$|^(PROXIES|REGIONS)$/;

/** Settings that the caller cannot do without, each with what to tell the operator. */
export type Needs = Partial<Record<keyof Settings, string>>;

/** Reads the settings, or throws with every problem listed. An empty value counts as unset. */
export function parseSettings(environment: Environment, needs: Needs = {}): Settings {
  const given: Environment = {};
  for (const name of Object.keys(settingsSchema.shape)) {
    // By convention the proxy variables may also be in lower case, which takes precedence.
    const lowerCase = name.endsWith('_PROXY') ? environment[name.toLowerCase()] : undefined;
    given[name] = lowerCase?.trim() || environment[name]?.trim() || undefined;
  }
  // Not trimmed, because the broker's own copy of the password keeps any spaces around it.
  given.RABBITMQ_PASSWORD = environment.RABBITMQ_PASSWORD || undefined;
  const problems = [...loadTokenFile(given), ...addBrokerPassword(given)];

  const result = settingsSchema.safeParse(given);
  for (const { path, message } of result.error?.issues ?? []) {
    const name = String(path[0]);
    const quoted = SECRET.test(name) ? '' : `, not ${JSON.stringify(given[name])}`;
    problems.push(`${name} must be ${message}${quoted}.`);
  }
  for (const [name, advice] of Object.entries(needs)) {
    if (!given[name]) problems.push(`${name} is not set. ${advice}`);
  }
  problems.push(...intervalProblems(given), ...(result.data ? routeProblems(result.data) : []));

  if (!result.success || problems.length > 0) {
    throw new OperatorError(['The settings need mending:', ...problems].join('\n  - '));
  }
  const { DEFAULT_INTERVAL, MIN_INTERVAL } = result.data;
  return { ...result.data, DEFAULT_INTERVAL: Math.max(DEFAULT_INTERVAL, MIN_INTERVAL) };
}

function loadTokenFile(given: Environment): string[] {
  const path = given.TELEGRAM_BOT_TOKEN_FILE;
  if (!path || given.TELEGRAM_BOT_TOKEN) return [];
  try {
    given.TELEGRAM_BOT_TOKEN = readTextFile(path).trim() || undefined;
    return given.TELEGRAM_BOT_TOKEN ? [] : [`TELEGRAM_BOT_TOKEN_FILE: ${path} is empty.`];
  } catch (error) {
    if (error instanceof OperatorError) return [`TELEGRAM_BOT_TOKEN_FILE: ${error.message}`];
    throw error;
  }
}

/** Compose cannot escape a password for an address, so it passes the two apart. */
function addBrokerPassword(given: Environment): string[] {
  const password = given.RABBITMQ_PASSWORD;
  const nodes = value.amqpAddresses.safeParse(given.AMQP_URL).data ?? [];
  const lacksPassword = (node: string): boolean => {
    const url = new URL(node);
    return url.username !== '' && url.password === '';
  };
  if (!password || !nodes.some(lacksPassword)) return [];
  // The client and the broker encode other characters differently, so no login would succeed.
  if (/[^ -~]/.test(password))
    return ['RABBITMQ_PASSWORD must be ASCII letters, digits, punctuation and spaces.'];
  const withPassword = (node: string): string =>
    Object.assign(new URL(node), { password: encodeURIComponent(password) }).href;
  given.AMQP_URL = nodes.map((node) => (lacksPassword(node) ? withPassword(node) : node)).join();
  return [];
}

function intervalProblems({ DEFAULT_INTERVAL, MIN_INTERVAL }: Environment): string[] {
  const usual = parseDuration(DEFAULT_INTERVAL ?? '');
  const shortest = settingsSchema.shape.MIN_INTERVAL.safeParse(MIN_INTERVAL).data;
  return usual && shortest && usual < shortest
    ? ['DEFAULT_INTERVAL is shorter than MIN_INTERVAL. Raise the first, or lower the second.']
    : [];
}

function routeProblems({ REGIONS, PROXIES, CRAWLER_REGION, AMQP_URL }: Settings): string[] {
  return [...REGIONS]
    .flatMap(([name, broker]) => [
      PROXIES.has(name) ? `"${name}" is in both REGIONS and PROXIES. Rename one.` : [],
      (broker ?? AMQP_URL)
        ? []
        : `REGIONS: "${name}" has no broker. Write ${name}=amqp://…, or set AMQP_URL.`,
    ])
    .concat(
      CRAWLER_REGION && !AMQP_URL ? "CRAWLER_REGION needs AMQP_URL, its region's broker." : [],
    )
    .flat();
}

/** What `/via` offers. Users see only these names, and never an address. */
export const routeNames = ({
  REGIONS,
  PROXIES,
}: Pick<Settings, 'REGIONS' | 'PROXIES'>): string[] => [...REGIONS.keys(), ...PROXIES.keys()];

/** Strings that must never appear in a log or an error. */
export function secretsOf({
  TELEGRAM_BOT_TOKEN,
  TELEGRAM_WEBHOOK_SECRET,
  SECRET_KEY,
  LLM_API_KEY,
}: Settings): string[] {
  return [TELEGRAM_BOT_TOKEN, TELEGRAM_WEBHOOK_SECRET, SECRET_KEY, LLM_API_KEY].filter(
    (secret) => secret !== undefined,
  );
}
