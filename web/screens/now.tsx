/** What a watch saw at its last check. */

import type { VNode } from 'preact';
import type { ReadingView, WatchView } from '../../bot/api/schemas.js';
import { useApp, useLoaded } from '../app-context.js';
import { OutsideLink, Waiting } from '../controls.js';

const MAX_ITEMS = 200;

export function Now({ watch }: { watch: WatchView }): VNode | null {
  const { words } = useApp();
  const { data, error } = useLoaded<ReadingView>(`watches/${watch.number}/reading`, {
    key: `${watch.checkedAt} ${watch.isChecking}`,
  });
  if (!data) return <Waiting error={error} />;
  if (!data.text && watch.health === 'new') return <Waiting text={words.readingPage} />;
  return (
    <>
      {data.items.length > 0 && (
        <section class="card">
          <h2>
            {words.items}: {data.items.length}
          </h2>
          <ul class="rows">
            {data.items.slice(0, MAX_ITEMS).map(({ title, link, details }) => (
              <li class="item">
                <OutsideLink href={link}>{title}</OutsideLink>
                <span class="muted">{details.join(' · ')}</span>
              </li>
            ))}
          </ul>
        </section>
      )}
      {data.text && (
        <section class="card">
          <h2>{words.watchedText}</h2>
          <p class="text">{data.text}</p>
        </section>
      )}
    </>
  );
}
