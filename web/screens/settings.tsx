import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Patch, WatchView } from '../../bot/api/schemas.js';
import { call, send } from '../api.js';
import { changeWatch, useApp } from '../app-context.js';
import { OneField } from '../controls.js';
import { moment } from '../format.js';

const TEXTS = ['name', 'url', 'every', 'selector', 'tags'] as const;
const SWITCHES = ['urgent', 'browser', 'visual'] as const;

interface ListProps {
  title: string;
  hint?: string;
  entries: WatchView['rules'];
  onAdd?: (text: string) => Promise<boolean>;
  onRemove: (id: string) => Promise<boolean>;
}

function EditableList({ title, hint, entries, onAdd, onRemove }: ListProps): VNode {
  const { words } = useApp();
  return (
    <section class="card">
      <h2>{title}</h2>
      {entries.map(({ id, text }) => (
        <p class="top" key={id}>
          <span>{text}</span>
          <button aria-label={`${words.remove}: ${text}`} onClick={() => void onRemove(id)}>
            ×
          </button>
        </p>
      ))}
      {onAdd && <OneField label={title} hint={hint} button={words.add} onSend={onAdd} />}
    </section>
  );
}

export function Settings({ watch }: { watch: WatchView }): VNode {
  const { words, act } = useApp();
  const [edits, setEdits] = useState<Partial<Record<(typeof TEXTS)[number], string>>>({});
  const [feed, setFeed] = useState<string>();
  const routes = [...new Set([...watch.routes, ...(watch.via ? [watch.via] : [])])];
  const path = `v1/watches/${watch.number}`;
  const patch = (body: Patch) => act(() => changeWatch(watch.number, body, words));
  const command = (name: string) => (argument: string) =>
    act(async () => ({
      text:
        (await call<{ reply: string }>('POST', `${path}/commands`, { command: name, argument }))
          .reply || words.saved,
    }));
  const remove = () =>
    act(async () => {
      await send('DELETE', path);
      location.hash = '#/';
      return { text: words.removed, undo: { number: watch.number } };
    });
  const addFeed = () =>
    act(() =>
      call<{ url: string }>('POST', 'v1/feeds', { watches: `w${watch.number}` }).then(({ url }) => {
        setFeed(url);
        return undefined;
      }),
    );

  async function save(): Promise<void> {
    const { name, url, every, selector, tags } = edits;
    const orNull = (text?: string) => (text?.trim() === '' ? null : text);
    if (
      await patch({
        url,
        every,
        name: orNull(name),
        selector: orNull(selector),
        tags: tags?.split(/[\s,#]+/).filter(Boolean),
      })
    )
      setEdits({});
  }
  const fields = {
    name: { label: words.name, value: watch.name ?? '', placeholder: watch.title },
    url: { label: words.address, value: watch.url, required: true },
    every: {
      label: words.interval,
      value: watch.every,
      placeholder: words.intervalHint,
      required: true,
    },
    selector: {
      label: words.selector,
      value: watch.selector ?? '',
      placeholder: words.mainContent,
    },
    tags: { label: words.tags, value: watch.tags.join(' ') },
  };

  return (
    <div class="settings">
      <form
        class="card"
        onSubmit={(event) => {
          event.preventDefault();
          void save();
        }}
      >
        {TEXTS.map((name) => {
          const { label, value, ...rest } = fields[name];
          return (
            <label>
              {label}
              <input
                {...rest}
                autocapitalize="off"
                value={edits[name] ?? value}
                onInput={(event) => setEdits({ ...edits, [name]: event.currentTarget.value })}
              />
            </label>
          );
        })}
        <button class="primary" disabled={Object.keys(edits).length === 0}>
          {words.save}
        </button>
      </form>
      <div>
        <EditableList
          title={words.rules}
          hint={words.rulesHint}
          entries={watch.rules}
          onAdd={command('when')}
          onRemove={command('unwhen')}
        />
        <EditableList
          title={words.ignored}
          hint={words.ignoredHint}
          entries={watch.ignored}
          onAdd={command('ignore')}
          onRemove={command('unignore')}
        />
        {watch.exclude.length > 0 && (
          <EditableList
            title={words.excluded}
            entries={watch.exclude.map((id) => ({ id, text: id }))}
            onRemove={(id) => patch({ exclude: watch.exclude.filter((one) => one !== id) })}
          />
        )}
        <div class="card">
          {SWITCHES.map((name) => (
            <label class="check">
              <input
                type="checkbox"
                checked={watch[name]}
                onChange={() => void patch({ [name]: !watch[name] })}
              />
              {words[name]}
            </label>
          ))}
          {routes.length > 0 && (
            <label>
              {words.via}
              <select
                value={watch.via ?? ''}
                onChange={(event) => void patch({ via: event.currentTarget.value || null })}
              >
                <option value="">{words.direct}</option>
                {routes.map((name) => (
                  <option value={name}>{name}</option>
                ))}
              </select>
            </label>
          )}
        </div>
        <div class="buttons">
          {watch.snoozedUntil && (
            <button onClick={() => void patch({ snooze: null })}>
              {words.wake} ({moment(watch.snoozedUntil)})
            </button>
          )}
          {!feed && <button onClick={() => void addFeed()}>{words.atom}</button>}
          <button class="danger" onClick={() => void remove()}>
            {words.remove}
          </button>
        </div>
        {feed && (
          <input
            readOnly
            aria-label="Atom"
            value={feed}
            onFocus={(event) => event.currentTarget.select()}
          />
        )}
      </div>
    </div>
  );
}
