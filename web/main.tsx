/** Signs in, loads the words, and shows the screen that the address's fragment names. */

import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { WebAppWords } from '../bot/wording/web-app.js';
import { ApiError, call, hasSession, signIn } from './api.js';
import { AppContext, errorText, type App, type Notice } from './app-context.js';
import { ListScreen } from './screens/list.js';
import { WatchScreen } from './screens/watch.js';
import { startMiniApp } from './telegram.js';
import { followSystemTheme } from './theme.js';

const NOTICE_MS = 10_000;

function Screens({ words }: { words: WebAppWords }): VNode {
  const [hash, setHash] = useState(location.hash);
  const [version, setVersion] = useState(0);
  const [notice, setNotice] = useState<Notice>();
  const reload = () => setVersion((last) => last + 1);
  useEffect(() => {
    addEventListener('hashchange', () => setHash(location.hash));
    document.addEventListener('visibilitychange', () => !document.hidden && reload());
  }, []);
  useEffect(() => {
    const isKept = notice?.isError ?? notice?.undo;
    const timer = isKept ? 0 : window.setTimeout(() => setNotice(undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  const act: App['act'] = async (action) => {
    try {
      setNotice(await action());
      reload();
      return true;
    } catch (error) {
      setNotice({ text: errorText(error, words), isError: true });
      return false;
    }
  };
  const undo = () =>
    void act(() =>
      call<{ reply: string }>('POST', 'v1/undo', notice?.undo).then(({ reply }) => ({
        text: reply,
      })),
    );
  const [, number, tab = '', seq] = /^#\/w(\d+)(?:\/(\w+))?(?:\/(\d+))?/.exec(hash) ?? [];
  return (
    <AppContext.Provider value={{ words, version, act }}>
      <main>
        <div role="status" class="notices">
          {notice && (
            <div class={notice.isError ? 'notice error' : 'notice'}>
              <p>{notice.text}</p>
              {notice.undo && <button onClick={undo}>{words.undo}</button>}
              <button aria-label={words.close} onClick={() => setNotice(undefined)}>
                ×
              </button>
            </div>
          )}
        </div>
        {number ? (
          <WatchScreen key={number} number={Number(number)} tab={tab} seq={Number(seq)} />
        ) : (
          <ListScreen />
        )}
      </main>
    </AppContext.Provider>
  );
}

async function start(): Promise<void> {
  followSystemTheme();
  const given = new URLSearchParams(location.hash.slice(1));
  const [link, initData] = [given.get('login'), given.get('tgWebAppData')];
  if (initData) await startMiniApp();
  const login = initData ? { initData } : link && { link };
  if (login) history.replaceState(null, '', '#/');
  addEventListener('hashchange', () => location.hash.startsWith('#login=') && location.reload());
  const failure = login && (await signIn(login).catch((error: unknown) => error));

  const { language, words } = await call<{ language: string; words: WebAppWords }>('GET', 'words');
  document.documentElement.lang = language;
  if (hasSession() && !failure) return render(<Screens words={words} />, document.body);
  const isRefused = failure instanceof ApiError && failure.status === 401;
  render(
    <main class="signed-out">
      <h1>🔔 Pagebell</h1>
      {Boolean(failure) && <p>{isRefused ? words.linkUsed : errorText(failure, words)}</p>}
      <p>{hasSession() ? <a href="./">{words.allWatches}</a> : words.signedOut}</p>
    </main>,
    document.body,
  );
}

// The translations come from the bot too, so this message is always in English.
start().catch(() =>
  document.body.append('Pagebell does not answer. Reload the page to try again.'),
);
