import { withoutLogins } from '../bot/secrets/logins.js';
import { InputError, operatorLoader, readInput } from './inputs.js';
import { wantedBy, type ReadingOptions, type WrongUsage } from './reading-options.js';
import { Replay, type Replayed } from './replaying.js';

/** `pagebell replay`: which of a page's successive versions would alert, and why. */
export async function replay(
  inputs: string[],
  options: ReadingOptions,
  wrongUsage: WrongUsage,
): Promise<void> {
  const wanted = wantedBy(options, wrongUsage);
  const loader = operatorLoader();
  const watch = new Replay(wanted.selection);

  for (const given of inputs) {
    const { alert, reason, isFailure } = await watch
      .next((selection) => readInput(loader, given, { ...wanted, selection }))
      .catch((error: unknown): Replayed => {
        if (error instanceof InputError)
          return { alert: false, reason: error.message, isFailure: true };
        throw error;
      });
    if (isFailure) process.exitCode = 1;
    const input = withoutLogins(given);
    const verdict = alert ? 'ALERT ' : isFailure ? 'failed' : 'quiet ';
    console.log(
      options.json ? JSON.stringify({ input, alert, reason }) : `${verdict}  ${input}  ${reason}`,
    );
  }
  await loader.close();
}
