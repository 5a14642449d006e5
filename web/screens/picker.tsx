/** Picks a part of the page. The page comes as a picture and as plain text, and never as its own markup. */

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Outline, Patch, WatchView } from '../../bot/api/schemas.js';
import { ApiError, send } from '../api.js';
import { changeWatch, useApp, useLoaded } from '../app-context.js';
import { Waiting } from '../controls.js';

interface PageProps {
  parts: Outline['parts'];
  /** How the part with this index is marked. */
  classOf: (at: number) => string;
  onPick: (at: number) => void;
}

/** Smaller boxes are drawn last, so that they lie on top and get the tap. */
function Boxes({
  picture,
  parts,
  classOf,
  onPick,
}: PageProps & { picture: NonNullable<Outline['picture']> }): VNode {
  const { words } = useApp();
  const boxes = parts.flatMap((_, at) => {
    const box = picture.boxes[at];
    return box ? { at, box } : [];
  });
  boxes.sort((a, b) => b.box.width * b.box.height - a.box.width * a.box.height);
  return (
    <svg
      class="card page"
      viewBox={`0 0 ${picture.width} ${picture.height}`}
      role="img"
      aria-label={words.tapAPart}
    >
      <image
        href={`data:image/jpeg;base64,${picture.jpeg}`}
        width={picture.width}
        height={picture.height}
      />
      {boxes.map(({ at, box }) => (
        <rect key={at} {...box} class={classOf(at)} onClick={() => onPick(at)} />
      ))}
    </svg>
  );
}

function Blocks({ parent, ...page }: PageProps & { parent: number }): VNode {
  const { words } = useApp();
  const { parts, classOf, onPick } = page;
  return (
    <ul class="blocks">
      {parts.map(({ parent: above, text, lines }, at) => {
        if (above !== parent) return null;
        const hasParts = parts.some((one) => one.parent === at);
        return (
          <li key={at} class={classOf(at)}>
            <button
              class={hasParts ? 'group' : undefined}
              aria-pressed={classOf(at).includes('picked')}
              onClick={() => onPick(at)}
            >
              {hasParts || !text
                ? `${words.lines}: ${lines} · ${text.split('\n', 1).join()}`
                : text}
            </button>
            {hasParts && <Blocks {...page} parent={at} />}
          </li>
        );
      })}
    </ul>
  );
}

function Page({ watch, onExpired }: { watch: WatchView; onExpired: () => void }): VNode {
  const { words, act } = useApp();
  const { data, error } = useLoaded<Outline>(`watches/${watch.number}/outline`, {
    isPending: ({ status, isPictureComing }) => status === 'reading' || isPictureComing,
  });
  /** The picked part is first. Those after it are where *Narrower* goes back to. */
  const [trail, setTrail] = useState<number[]>([]);
  const [view, setView] = useState<'picture' | 'outline'>('picture');
  useEffect(() => {
    if (data?.status === 'none') onExpired();
  }, [data?.status]);
  if (data?.status === 'failed')
    return <Waiting error={new ApiError(422, data.message ?? '')} onRetry={onExpired} />;
  if (data?.status !== 'ready') return <Waiting error={error} text={words.readingPage} />;

  const { parts, picture, isPictureComing } = data;
  const [at = -1, ...narrower] = trail;
  const part = parts[at];
  const largestInside = parts.reduce(
    (best, one, index) =>
      one.parent === at && one.lines > (parts[best]?.lines ?? -1) ? index : best,
    -1,
  );
  const isLeftOut = part !== undefined && watch.exclude.includes(part.selector);
  const page: PageProps = {
    parts,
    onPick: (index) => setTrail([index]),
    classOf(index) {
      const selector = parts[index]?.selector ?? '';
      return [
        index === at && 'picked',
        selector === watch.selector && 'watched',
        watch.exclude.includes(selector) && 'left-out',
      ]
        .filter(Boolean)
        .join(' ');
    },
  };
  const change = (patch: Patch) =>
    void act(async () => {
      const notice = await changeWatch(watch.number, patch, words);
      if ('selector' in patch) location.hash = `#/w${watch.number}/now`;
      return notice;
    });

  return (
    <div class="picker">
      <div>
        <div class="chips">
          {picture &&
            (['picture', 'outline'] as const).map((one) => (
              <button aria-pressed={view === one} onClick={() => setView(one)}>
                {words[one]}
              </button>
            ))}
          {isPictureComing && (
            <span class="muted" role="status">
              {words.takingPicture}
            </span>
          )}
          {watch.selector !== null && (
            <button onClick={() => change({ selector: null })}>{words.mainContent}</button>
          )}
        </div>
        {picture && view === 'picture' ? (
          <Boxes {...page} picture={picture} />
        ) : (
          <div class="card">
            <Blocks
              {...page}
              onPick={(index) => {
                setView('outline');
                setTrail([index]);
              }}
              parent={-1}
            />
          </div>
        )}
      </div>
      <section class="sheet" aria-label={words.watchedText} aria-live="polite">
        {!part ? (
          <p>{words.tapAPart}</p>
        ) : (
          <>
            <p class="muted">
              {words.lines}: {part.lines}
            </p>
            <p class="text preview" tabIndex={0}>
              {part.text}
            </p>
            <div class="columns">
              <button disabled={part.parent < 0} onClick={() => setTrail([part.parent, ...trail])}>
                {words.wider}
              </button>
              <button
                disabled={largestInside < 0}
                onClick={() => setTrail(narrower.length > 0 ? narrower : [largestInside])}
              >
                {words.narrower}
              </button>
              <button
                disabled={part.parent < 0}
                onClick={() =>
                  change({
                    exclude: isLeftOut
                      ? watch.exclude.filter((one) => one !== part.selector)
                      : [...watch.exclude, part.selector],
                  })
                }
              >
                {isLeftOut ? words.putBack : words.leaveOut}
              </button>
              <button
                class="primary"
                disabled={isLeftOut}
                onClick={() => change({ selector: part.selector })}
              >
                {words.watchThis}
              </button>
            </div>
          </>
        )}
      </section>
    </div>
  );
}

export function Picker({ watch }: { watch: WatchView }): VNode {
  const { words } = useApp();
  const [attempt, setAttempt] = useState(0);
  const [started, setStarted] = useState<{ attempt: number; error?: unknown }>();
  useEffect(() => {
    send('POST', `v1/watches/${watch.number}/outline`).then(
      () => setStarted({ attempt }),
      (error: unknown) => setStarted({ attempt, error }),
    );
  }, [attempt]);
  const again = () => setAttempt(attempt + 1);
  if (started?.attempt !== attempt) return <Waiting text={words.readingPage} />;
  return started.error ? (
    <Waiting error={started.error} onRetry={again} />
  ) : (
    <Page watch={watch} onExpired={again} />
  );
}
