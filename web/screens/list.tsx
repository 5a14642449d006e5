/** The chat's watches, with search, tags and actions on many at once. */

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ActionResult, WatchList, WatchView } from '../../bot/api/schemas.js';
import { call, signOut } from '../api.js';
import { useApp, useLoaded } from '../app-context.js';
import { OneField, Status, Waiting } from '../controls.js';
import { ago, hostOf } from '../format.js';

const [PAGE_SIZE, TYPING_MS] = [50, 200];
/** The search outlasts a visit to a watch. */
let lastQuery = '';

function Actions({ numbers, onDone }: { numbers: number[]; onDone: () => void }): VNode {
  const { words, act } = useApp();
  const [asking, setAsking] = useState<'tag' | 'every' | 'snooze'>();
  const labels = { tag: words.tag, every: words.interval, snooze: words.snooze };
  const hints = { tag: words.tag, every: words.intervalHint, snooze: '2h, 3d' };
  const run = (action: string, argument = '') =>
    act(async () => {
      const { reply, undo } = await call<ActionResult>('POST', 'v1/watches/actions', {
        action,
        numbers,
        argument,
      });
      onDone();
      return { text: reply.replace(/:?\n[^]*/, ''), undo: undo ? { undo } : undefined };
    });
  return (
    <section class="sheet" aria-label={words.selected}>
      <p>
        <b>
          {words.selected}: {numbers.length}
        </b>
        <button class="plain" onClick={onDone}>
          {words.close}
        </button>
      </p>
      {asking && (
        <OneField
          key={asking}
          label={labels[asking]}
          hint={hints[asking]}
          button={words.save}
          hasFocus
          onSend={(text) => run(asking, text)}
        />
      )}
      <div class="buttons">
        {(['check', 'pause', 'resume'] as const).map((action) => (
          <button onClick={() => void run(action)}>{words[action]}</button>
        ))}
        {(['tag', 'every', 'snooze'] as const).map((action) => (
          <button aria-pressed={asking === action} onClick={() => setAsking(action)}>
            {labels[action]}
          </button>
        ))}
        <button class="danger" onClick={() => void run('remove')}>
          {words.remove}
        </button>
      </div>
    </section>
  );
}

interface RowProps {
  watch: WatchView;
  isSelected: boolean;
  onToggle: () => void;
}

function Row({ watch, isSelected, onToggle }: RowProps): VNode {
  const { words } = useApp();
  const { number, title, url, tags, changedAt } = watch;
  return (
    <li class="watch">
      <label>
        <input
          type="checkbox"
          aria-label={`${words.select}: ${title}`}
          checked={isSelected}
          onChange={onToggle}
        />
      </label>
      <a href={`#/w${number}`}>
        <strong>{title}</strong>
        <span class="facts">
          <Status watch={watch} />
          {changedAt && (
            <span>
              {words.changed} {ago(changedAt)}
            </span>
          )}
        </span>
        <span class="facts">
          {!title.includes(hostOf(url)) && <span>{hostOf(url)}</span>}
          {tags.map((tag) => (
            <span class="tag">#{tag}</span>
          ))}
        </span>
      </a>
    </li>
  );
}

export function ListScreen(): VNode {
  const { words, act } = useApp();
  const [typed, setTyped] = useState(lastQuery);
  const [{ query, page }, setShown] = useState({ query: lastQuery, page: 1 });
  const [selected, setSelected] = useState<number[]>([]);
  useEffect(() => {
    if (typed === query) return undefined;
    const timer = setTimeout(() => {
      setShown({ query: (lastQuery = typed), page: 1 });
      setSelected([]);
    }, TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const { data, error } = useLoaded<WatchList>(
    `watches?limit=${PAGE_SIZE}&page=${page}&q=${encodeURIComponent(query.trim())}`,
    {
      isPending: ({ watches }) => watches.some(({ isChecking }) => isChecking),
    },
  );
  const add = (url: string) =>
    act(async () => {
      const { number } = await call<WatchView>('POST', 'v1/watches', { url });
      location.hash = `#/w${number}/now`;
      return undefined;
    });
  const toggle = (number: number) =>
    setSelected(
      selected.includes(number) ? selected.filter((one) => one !== number) : [...selected, number],
    );
  const pages = Array.from(
    { length: Math.ceil((data?.total ?? 0) / PAGE_SIZE) },
    (_, at) => at + 1,
  );
  // The last watch of a page may have been removed.
  useEffect(() => {
    if (data && page > Math.max(pages.length, 1)) setShown({ query, page: 1 });
  }, [data]);

  return (
    <>
      <header class="top">
        <h1>🔔 Pagebell</h1>
        {!window.Telegram && (
          <button class="plain" onClick={() => void act(() => signOut().then(() => undefined))}>
            {words.signOut}
          </button>
        )}
      </header>
      <OneField label={words.newLink} button={words.add} onSend={add} />
      {!data ? (
        <Waiting error={error} />
      ) : data.total === 0 && !query && !typed ? (
        <p class="empty">{words.noWatches}</p>
      ) : (
        <>
          <div class="field-row">
            <input
              type="search"
              maxLength={200}
              aria-label={words.search}
              placeholder={words.search}
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
            <button disabled={data.total === 0} onClick={() => setSelected(data.numbers)}>
              {words.selectAll}
            </button>
          </div>
          {Boolean(error) && <Waiting error={error} />}
          <div class="chips">
            {data.tags.map((tag) => (
              <button
                aria-pressed={typed === `#${tag}`}
                onClick={() => setTyped(typed === `#${tag}` ? '' : `#${tag}`)}
              >
                #{tag}
              </button>
            ))}
          </div>
          {data.total === 0 ? (
            <p class="empty">{words.noMatch}</p>
          ) : (
            <ul class="card rows">
              {data.watches.map((watch) => (
                <Row
                  key={watch.number}
                  watch={watch}
                  isSelected={selected.includes(watch.number)}
                  onToggle={() => toggle(watch.number)}
                />
              ))}
            </ul>
          )}
          {pages.length > 1 && (
            <div class="chips">
              {pages.map((one) => (
                <button
                  aria-pressed={one === page}
                  onClick={() => {
                    setShown({ query, page: one });
                    scrollTo(0, 0);
                  }}
                >
                  {one}
                </button>
              ))}
            </div>
          )}
        </>
      )}
      {selected.length > 0 && <Actions numbers={selected} onDone={() => setSelected([])} />}
    </>
  );
}
