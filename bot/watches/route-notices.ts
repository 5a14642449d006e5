/** Every watch of a route reports that it is offline, has left the settings, or is back. A chat is told once. */

import { isRouteDown } from '../../common/domain/reading/failure.js';
import { DAY } from '../../common/domain/time/duration.js';
import type { Alert } from '../../common/models/alert.js';
import type { Chat } from '../../common/models/chat.js';

type Notices = Chat['routeNotices'];

/** The chat's notices after this alert. Undefined if the alert repeats what the chat was told. */
export function afterRouteNotice(notices: Notices, { at, news }: Alert): Notices | undefined {
  const route =
    news.type === 'failing' && isRouteDown(news.failure)
      ? news.failure.detail
      : news.type === 'back' && news.route;
  if (!route) return notices;
  const last = notices.find((one) => one.route === route);
  const isRepeat =
    news.type === 'back'
      ? last && !last.isDown && at - news.downMs <= last.at
      : // The watches that were down may all have been moved since, and so never reported its return.
        last && at <= last.at + (last.isDown ? DAY : 0);
  if (isRepeat) return undefined;
  return [...notices.filter((one) => one !== last), { route, at, isDown: news.type !== 'back' }];
}
