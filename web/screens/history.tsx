/** A watch's timeline: the chart of its value, its changes, and what was held back. */

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type {
  ChangeList,
  ChangeView,
  ReadingView,
  Values,
  WatchView,
} from '../../bot/api/schemas.js';
import { send } from '../api.js';
import { useApp, useLoaded } from '../app-context.js';
import { OutsideLink, Waiting } from '../controls.js';
import { moment } from '../format.js';
import { Chart } from './chart.js';

const STYLES = { b: 'b', i: 'i', s: 'del', code: 'code' } as const;

/** An `img` cannot send the session's token, so the picture is fetched first. */
function Picture({ path }: { path: string }): VNode | null {
  const { words } = useApp();
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    const loading = send('GET', path)
      .then(async (response) => URL.createObjectURL(await response.blob()))
      .catch(() => undefined);
    void loading.then(setAddress);
    return () => void loading.then((made) => made && URL.revokeObjectURL(made));
  }, [path]);
  return address ? <img src={address} alt={words.beforeAndAfter} /> : null;
}

function Change({ change }: { change: ChangeView }): VNode {
  const { words } = useApp();
  const { watch, seq, timestamp, lines, items, isCut, hasVersions, hasPicture } = change;
  return (
    <article class="card">
      <div class="top">
        <h2>
          {moment(timestamp)}
          {items && items.added.length > 0 && (
            <span class="count added">+{items.added.length}</span>
          )}
          {items && items.removed.length > 0 && (
            <span class="count removed">−{items.removed.length}</span>
          )}
        </h2>
        {hasVersions && <a href={`#/w${watch.number}/compare/${seq}`}>{words.sideBySide}</a>}
      </div>
      {lines.map(({ kind, text }) => (
        <p class={`line ${kind}`}>
          {text.map(({ text: part, style, href }) => {
            const Tag = style ? STYLES[style] : 'span';
            return (
              <OutsideLink href={href}>
                <Tag>{part}</Tag>
              </OutsideLink>
            );
          })}
        </p>
      ))}
      {hasPicture && <Picture path={`v1/watches/${watch.number}/changes/${seq}/picture`} />}
      {isCut && <p class="muted">{words.isCut}</p>}
    </article>
  );
}

/** One page of changes, and after a tap the next one. */
function Changes({ watch, before }: { watch: WatchView; before?: number }): VNode {
  const { words } = useApp();
  const { data, error } = useLoaded<ChangeList>(
    `watches/${watch.number}/changes${before ? `?before=${before}` : ''}`,
    { key: watch.checkedAt },
  );
  const [hasMore, setMore] = useState(false);
  if (!data) return <Waiting error={error} />;
  return (
    <>
      {data.changes.length === 0 && <p class="empty">{words.noChanges}</p>}
      {data.changes.map((change) => (
        <Change key={change.seq} change={change} />
      ))}
      {data.next !== null &&
        (hasMore ? (
          <Changes watch={watch} before={data.next} />
        ) : (
          <button onClick={() => setMore(true)}>{words.showMore}</button>
        ))}
    </>
  );
}

export function History({ watch }: { watch: WatchView }): VNode {
  const { words } = useApp();
  const values = useLoaded<Values>(`watches/${watch.number}/values`, { key: watch.checkedAt }).data;
  const held =
    useLoaded<ReadingView>(`watches/${watch.number}/reading`, { key: watch.checkedAt }).data
      ?.held ?? [];
  return (
    <>
      {values && <Chart {...values} />}
      {held.length > 0 && (
        <details class="card">
          <summary>
            {words.heldBack}: {held.length}
          </summary>
          {held.map(({ at, text }) => (
            <p class="line">
              <span class="muted">{moment(at)}</span>
              <br />
              {text}
            </p>
          ))}
        </details>
      )}
      <Changes watch={watch} />
    </>
  );
}
