/** One watch: its heading, and a tab for each of its screens. */

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { WatchView } from '../../bot/api/schemas.js';
import { send } from '../api.js';
import { useApp, useLoaded } from '../app-context.js';
import { OutsideLink, Status, Waiting } from '../controls.js';
import { ago, hostOf } from '../format.js';
import { Compare } from './compare.js';
import { History } from './history.js';
import { Now } from './now.js';
import { Picker } from './picker.js';
import { Settings } from './settings.js';

const TABS = { history: History, now: Now, compare: Compare, pick: Picker, settings: Settings };
const NAMES = ['history', 'now', 'compare', 'pick', 'settings'] as const;

export function WatchScreen({
  number,
  tab,
  seq,
}: {
  number: number;
  tab: string;
  seq: number;
}): VNode {
  const { words, act } = useApp();
  const { data: watch, error } = useLoaded<WatchView>(`watches/${number}`, {
    isPending: ({ isChecking, health }) => isChecking || health === 'new',
  });
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [watch === undefined]);
  const back = (
    <a class="back" href="#/">
      ‹ {words.allWatches}
    </a>
  );
  if (!watch)
    return (
      <>
        {back}
        <Waiting error={error} />
      </>
    );

  const name = NAMES.find((one) => one === tab) ?? 'history';
  const Tab = TABS[name];
  const request = (method: string, path: string, body?: object) =>
    void act(() => send(method, `v1/watches/${number}${path}`, body).then(() => undefined));
  return (
    <>
      <header>
        <div class="top">
          {back}
          <div class="buttons">
            <button onClick={() => request('POST', '/check')}>{words.check}</button>
            <button onClick={() => request('PATCH', '', { paused: !watch.paused })}>
              {watch.paused ? words.resume : words.pause}
            </button>
          </div>
        </div>
        <h1 ref={heading} tabIndex={-1}>
          {watch.title}
        </h1>
        <p class="facts">
          <Status watch={watch} />
          <span>{watch.schedule}</span>
          {watch.checkedAt && (
            <span>
              {words.checked} {ago(watch.checkedAt)}
            </span>
          )}
          <OutsideLink href={watch.link}>{hostOf(watch.url)} ↗</OutsideLink>
        </p>
        {watch.failure && <p class="failure">{watch.failure.message}</p>}
      </header>
      <nav class="tabs">
        {NAMES.map((one) => (
          <a href={`#/w${number}/${one}`} aria-current={one === name && 'page'}>
            {words[one]}
          </a>
        ))}
      </nav>
      <Tab watch={watch} seq={seq} />
    </>
  );
}
