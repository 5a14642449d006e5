/** What the app does as a Telegram Mini App. It works without Telegram's script too. */

import { setDark } from './theme.js';

interface WebApp {
  colorScheme: string;
  ready(): void;
  expand(): void;
  onEvent(name: 'themeChanged', handler: () => void): void;
  BackButton: { show(): void; hide(): void; onClick(handler: () => void): void };
}

declare global {
  interface Window {
    Telegram?: { WebApp: WebApp };
  }
}

const SCRIPT_MS = 3000;

function connect(app: WebApp): void {
  const followTheme = () => setDark(app.colorScheme === 'dark');
  const followScreen = () =>
    location.hash.startsWith('#/w') ? app.BackButton.show() : app.BackButton.hide();
  app.onEvent('themeChanged', followTheme);
  app.BackButton.onClick(() => (location.hash = '#/'));
  addEventListener('hashchange', followScreen);
  followTheme();
  app.ready();
  app.expand();
}

/** Telegram's script reads the address's fragment, so keep the fragment until this resolves. */
export const startMiniApp = (): Promise<void> =>
  new Promise((resolve) => {
    const script = document.createElement('script');
    script.src = 'https://telegram.org/js/telegram-web-app.js';
    script.onload = script.onerror = () => {
      if (window.Telegram) connect(window.Telegram.WebApp);
      resolve();
    };
    document.head.append(script);
    setTimeout(resolve, SCRIPT_MS);
  });
