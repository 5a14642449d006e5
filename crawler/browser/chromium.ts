import { readFile } from 'node:fs/promises';
import { chromium, type Browser, type CDPSession } from 'playwright-core';
import { waitAtMost } from '../../common/infra/runtime/deadline.js';
import type { Logger } from '../../common/infra/runtime/logger.js';

const ARGUMENTS = [
  // DNS, WebRTC and QUIC are disabled so that no traffic can bypass the guard proxy.
  '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--disable-quic',
  '--disable-gpu',
  '--disable-sync',
];

/** Untrusted pages run in Chromium, so it inherits only these environment variables. */
const INHERITED_ENV = /^(PATH|HOME|LANG|TZ|TMPDIR|TEMP|SystemRoot|XDG_\w+|FONTCONFIG_\w+)$/i;
const LAUNCH_MS = 20_000;
const CLOSE_MS = 2000;

async function launch(executablePath: string, log: Logger): Promise<Browser> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => INHERITED_ENV.test(name)),
  );
  const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  const options = { executablePath, args: ARGUMENTS, env, timeout: LAUNCH_MS, ...signals };
  // Chromium's sandbox refuses to run as root, and most containers do not permit it.
  if (process.getuid?.() === 0) return chromium.launch(options);
  return chromium.launch({ ...options, chromiumSandbox: true }).catch(() => {
    log.warn('Chromium cannot use its sandbox here, and runs without it');
    return chromium.launch(options);
  });
}

/** One running Chromium. */
export class Chromium {
  private constructor(
    readonly browser: Browser,
    private readonly session: CDPSession,
    readonly pid: number | undefined,
  ) {}

  static async start(path: string, log: Logger): Promise<Chromium> {
    const browser = await launch(path, log);
    const session = await browser.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const pid = processInfo.find(({ type }) => type === 'browser')?.id;
    log.info({ browserPid: pid }, 'Chromium started');
    return new Chromium(browser, session, pid);
  }

  /** The anonymous resident memory of all its processes. Always 0 outside Linux. */
  async memoryMib(): Promise<number> {
    const { processInfo } = await this.session.send('SystemInfo.getProcessInfo');
    const sizes = processInfo.map(async ({ id }) => {
      const status = await readFile(`/proc/${id}/status`, 'utf8').catch(() => '');
      return Number(/RssAnon:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024;
    });
    return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
  }

  /** Closes the browser, and kills it if it does not close in time. */
  async end(): Promise<void> {
    await waitAtMost(CLOSE_MS, this.browser.close());
    if (this.browser.isConnected() && this.pid) process.kill(this.pid, 'SIGKILL');
  }
}
