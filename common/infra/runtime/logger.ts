import { pino, type DestinationStream, type Logger } from 'pino';

export type { Logger };

const BOT_TOKEN = /\d{5,}(?::|%3A)[\w-]{30,}/gi;
const URL_CREDENTIALS = /(\b[a-z][a-z+]{1,15}:\/\/)[^\s/"]+@/gi;

/** Removes the given secrets, anything that resembles a bot token, and credentials in URLs. */
export function scrub(text: string, secrets: string[]): string {
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, '[secret]'), text)
    .replace(BOT_TOKEN, '[secret]')
    .replace(URL_CREDENTIALS, '$1[secret]@');
}

/** Libraries attach whole requests to their errors, so only these fields are logged. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const code = 'code' in error ? error.code : undefined;
  return { type: error.name, message: error.message, code, stack: error.stack };
}

export function createLogger(
  level: string,
  secrets: string[],
  destination?: DestinationStream,
): Logger {
  return pino(
    {
      level,
      serializers: { err: describeError },
      hooks: { streamWrite: (line) => scrub(line, secrets) },
    },
    destination,
  );
}
